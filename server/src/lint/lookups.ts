/** Lookups that do not suit their model, their route or the entry that they are enforced on. */
import { lookupOf } from '../engine/models';
import { idMayBeOf, namesModel, namesUserInPath } from '../engine/settle/own-record';
import type { Store, StoreModel } from '../engine/store';
import { withCases, type BoundRule, type Plan } from '../language/plan';
import type { Problems } from '../language/problems';
import { isUserName } from '../rules/lookup-arguments';
import { nameOf, parametersOf, type RouteFacts } from './routes';

export function lintLookups(
  lookups: readonly BoundRule[],
  store: Store | undefined,
  problems: Problems,
  route?: RouteFacts,
): void {
  for (const check of lookups) {
    const { model: name, plugin, column, published, ignoreCase, self, scope, total } = lookupOf(check);
    const model = store?.model(name, plugin);
    const idle = (message: string): void => problems.warn(check.spot, 'lookup-option', message);
    if (published && model?.drafts === false)
      idle(`"published=true" does nothing, since the model "${name}" has no drafts.`);
    if (ignoreCase && total && scope.every((one) => model?.column?.(one)?.text === false))
      idle('"ignore_case=true" does nothing, since no scope holds free text.');
    if (ignoreCase && !total && model?.columns.includes(column) && model.column?.(column)?.text === false)
      idle(`"ignore_case=true" does nothing, since the column "${column}" does not hold free text.`);
    if (check.rule.lookup === 'others' && model?.kind === 'single' && self === undefined) {
      const message = total
        ? `"${total.rule}" finds no other record, since "${name}" has one entry.`
        : `"available" cannot fail, since "${name}" has one entry, which it leaves out. Use "unexists".`;
      problems.warn(check.spot, 'never-fails', message);
    }
    const flaw = route && flawOnRoute(check, model && (model.kind ?? 'collection'), route, store);
    if (flaw) problems.warn(check.spot, 'own-record', flaw);
  }
}

/** An entry that is judged whole, as when it is published, is already stored, with each value in its field's column. */
export function lintEnforcedLookups({ enforce: uid, body }: Plan, problems: Problems): void {
  if (uid === undefined || !body.shape) return;
  for (const { key, checks } of withCases(body.shape).flatMap(({ fields }) => fields)) {
    for (const check of checks.filter(({ rule }) => rule.lookup === 'absent')) {
      const { model, plugin, column } = lookupOf(check);
      const owner = plugin === undefined ? 'api::' : `plugin::${plugin}.`;
      const isOwn = model === uid || (uid.startsWith(owner) && uid.toLowerCase().endsWith(`.${model.toLowerCase()}`));
      const message = `"unexists" finds the entry's own value, as when its draft is published. Use "available".`;
      if (isOwn && column === key) problems.warn(check.spot, 'own-record', message);
    }
  }
}

/** Why the route does not name the record that the rule takes for the one being updated. */
function flawOnRoute(check: BoundRule, kind: StoreModel['kind'], facts: RouteFacts, store?: Store): string | undefined {
  const { rule } = check;
  const { model, self, selfColumn, scope, total } = lookupOf(check);
  if (rule.lookup !== 'others' && scope.length === 0) return undefined;
  const { method, path, mayHavePrefix } = facts;
  const route = nameOf(facts);
  const params = parametersOf(facts);
  const last = params[params.length - 1];

  if (self !== undefined) {
    const name = self.slice('params.'.length);
    const isMissing = self.startsWith('params.') && !params.includes(name) && !mayHavePrefix;
    const written = selfColumn ? `${selfColumn}:${self}` : self;
    // One validator may serve both the route that creates a record and the one that updates it.
    return isMissing && isUpdate(method) && last ? `"self=${written}" names no parameter of ${route}.` : undefined;
  }
  if (rule.lookup !== 'others' || last === undefined || kind === 'single') return undefined;

  const ask = `Say which record it updates, as in self=params.${last}`;
  const id = params.find((name) => name === 'id' || name === 'documentId');
  const isUser = kind === 'user' || (kind === undefined && isUserName(model));
  if (total) {
    const isNamed = isUser ? namesUserInPath(path) : id === undefined ? mayHavePrefix : idMayBeOf(model, path, store);
    if (isNamed || !isUpdate(method)) return undefined;
    return `On ${route}, "${total.rule}" takes the record for a new one, and counts it twice. ${ask}.`;
  }
  if (isUser) {
    if (namesUserInPath(path)) return undefined;
    return `On ${route}, "available" leaves out the signed-in user, whoever the path names. ${ask} or self=user.`;
  }
  if (id === undefined) {
    if (!isUpdate(method) || mayHavePrefix) return undefined;
    return `${route} has no :id, so "available" takes the record's own value for another's. ${ask}.`;
  }
  // In /posts/:id/comments, the id is a post's.
  const name = model.replace(/^.*[.:]/, '').toLowerCase();
  const [before = '', after = ''] = path.toLowerCase().split(`:${id.toLowerCase()}`);
  if (!namesModel(after, model) || namesModel(before, model)) return undefined;
  const remedy = id === last ? 'Use "unexists" where the route creates one' : ask;
  return `On ${route}, "available" leaves out the ${name} whose id is :${id}, which seems to be another model's. ${remedy}.`;
}

const isUpdate = (method: string): boolean => /^(?:PUT|PATCH)$/i.test(method);
