/** The ways in which a lookup can load and yet not do its job, that show only beside its model or its route. */
import type { BoundRule } from '../language/plan';
import type { Lookup } from '../language/rule';
import { isUserName } from '../rules/lookup-arguments';
import { nameOf, parametersOf, type RouteFacts } from './route-warnings';
import { namesUserInPath } from './settle/own-record';
import type { StoreModel } from './store';

export function warningsOfModel({ rule }: BoundRule, lookup: Lookup, model: StoreModel): string[] {
  const warnings: string[] = [];
  const { column, published, ignoreCase, self } = lookup;
  if (published && model.drafts === false) {
    warnings.push(`"published=true" does nothing, since the model "${lookup.model}" has no drafts.`);
  }
  if (ignoreCase && model.column?.(column)?.text === false) {
    warnings.push(`"ignore_case=true" does nothing, since the column "${column}" does not hold free text.`);
  }
  if (rule.lookup === 'others' && model.kind === 'single' && self === undefined) {
    warnings.push(
      `"available" cannot fail, since "${lookup.model}" has one entry, which it leaves out. Use "unexists".`,
    );
  }
  return warnings;
}

/** An entry that is judged whole, as when it is published, is already stored. `uid` is what the validator enforces. */
export function warningOfEnforce({ rule }: BoundRule, { model, plugin }: Lookup, uid: string): string | undefined {
  const owner = plugin === undefined ? 'api::' : `plugin::${plugin}.`;
  const isOwn = model === uid || (uid.startsWith(owner) && uid.toLowerCase().endsWith(`.${model.toLowerCase()}`));
  if (!isOwn || rule.lookup !== 'absent') return undefined;
  return `"unexists" finds the entry's own value, as when its draft is published. Use "available".`;
}

/** Why the route does not name the record that the rule takes for the one being updated. */
export function warningOfRoute(
  { rule }: BoundRule,
  { model, self, scope }: Lookup,
  kind: StoreModel['kind'],
  facts: RouteFacts,
): string | undefined {
  if (rule.lookup !== 'others' && scope.length === 0) return undefined;
  const { method, path, mayHavePrefix } = facts;
  const route = nameOf(facts);
  const params = parametersOf(facts);
  const last = params[params.length - 1];

  if (self !== undefined) {
    const name = self.slice('params.'.length);
    const isMissing = self !== 'user' && !params.includes(name) && !mayHavePrefix;
    // One validator may serve both the route that creates a record and the one that updates it.
    return isMissing && isUpdate(method) && last ? `"self=${self}" names no parameter of ${route}.` : undefined;
  }
  if (rule.lookup !== 'others' || last === undefined || kind === 'single') return undefined;

  const ask = `Say which record it updates, as in self=params.${last}`;
  if (kind === 'user' || (kind === undefined && isUserName(model))) {
    if (namesUserInPath(path)) return undefined;
    return `On ${route}, "available" leaves out the signed-in user, whoever the path names. ${ask} or self=user.`;
  }
  const id = params.find((name) => name === 'id' || name === 'documentId');
  if (id === undefined) {
    if (!isUpdate(method) || mayHavePrefix) return undefined;
    return `${route} has no :id, so "available" takes the record's own value for another's. ${ask}.`;
  }
  // In /posts/:id/comments, the id is a post's.
  const name = model.replace(/^.*[.:]/, '').toLowerCase();
  const [before = '', after = ''] = path.toLowerCase().split(`:${id.toLowerCase()}`);
  const isNamedIn = (part: string): boolean => part.includes(`/${name.replace(/[ys]$/, '')}`);
  if (!isNamedIn(after) || isNamedIn(before)) return undefined;
  const remedy = id === last ? 'Use "unexists" where the route creates one' : ask;
  return `On ${route}, "available" leaves out the ${name} whose id is :${id}, which seems to be another model's. ${remedy}.`;
}

const isUpdate = (method: string): boolean => /^(?:PUT|PATCH)$/i.test(method);
