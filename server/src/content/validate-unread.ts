/**
 * Many updates set a few columns whose rules read nothing else. If those pass as they are sent, and no transform changes
 * them, no stored entry could alter the verdict, so none is read. Only an acceptance can be given this way: a value that
 * fails may be the stored one sent back, which a write does not answer for.
 */
import type { Filter, RequestContext } from '../engine/context';
import { fieldsUnder, withBlocks, type Field, type Shape } from '../language/plan';
import { needsContext, requiresField, runsLast, takesAbsent } from '../language/rule';
import { own, type Fields } from '../language/values';
import { attributeOf, hasDrafts, isColumn, isLocalized, type Schema } from './schema';
import { fieldsOf } from './setup/dependencies';
import type { EntryValidator } from './setup/entry-validator';
import { validateWrite, type WriteCall, type WriteResult } from './validate-write';
import { PUBLISHED_CREATE, type Write } from './write';

/** A call that updates one row, and is not told to publish it. */
export interface UnreadCall extends Pick<Write, 'ids' | 'locale'>, Pick<WriteCall, 'passedRoute'> {
  data: Fields;
  context(write: Write): RequestContext;
}

/** Gives nothing if the entry has to be read. */
export type ValidateUnread = (call: UnreadCall) => Promise<WriteResult | undefined>;

/** Whether a field, as a finding names it, is in an attribute that none of this data sends. */
export function isLeftOut(schema: Schema, field: string, ...sent: (Fields | undefined)[]): boolean {
  const [key = ''] = field.split('.', 1);
  return attributeOf(schema, key) !== undefined && sent.every((data) => own(data, key) === undefined);
}

function alwaysReads({ behavior, dependencies, permits, schema }: EntryValidator, { variants }: Shape): boolean {
  // An update may add a locale, whose other fields are then new too, and which is published at once if it has no draft.
  const judgesNewLocale =
    behavior.documents && isLocalized(schema) && (!hasDrafts(schema) || dependencies.groups.length > 0);
  // With `variants` the stored entry picks the case, and with it the transforms and the keys that are known.
  return dependencies.readsAnything || dependencies.readsPrevious || judgesNewLocale || Boolean(permits ?? variants);
}

/** Its rules need the stored value: a lookup is spared where that is sent back, and a custom transform is told it. */
const asksForStored = (field: Field): boolean =>
  [field, ...fieldsUnder([field])].some(
    ({ checks, transforms }) =>
      checks.some(({ rule }) => rule.async || runsLast(rule)) || transforms.some(needsContext),
  );

/** The attributes that an update can send without its entry being read. */
function independentKeys({ dependencies, schema, sees }: EntryValidator, fields: readonly Field[]): Set<string> {
  const asking = fields.filter(asksForStored).map(({ key }) => key);
  // Strapi 4 publishes by a write of `publishedAt`.
  const dependent = new Set([...dependencies.groups.flat(), ...asking, 'publishedAt']);
  return new Set(
    Object.entries(schema.attributes).flatMap(([key, attribute]) =>
      dependent.has(key) || (!isColumn(attribute) && sees(key, attribute)) ? [] : key,
    ),
  );
}

export function unreadValidation(validator: EntryValidator): ValidateUnread {
  const { cleaning, schema } = validator;
  const { shape } = cleaning.programFor(PUBLISHED_CREATE).plan.body;
  if (!shape || alwaysReads(validator, shape)) return async () => undefined;
  const fields = withBlocks(shape).flatMap(fieldsOf);
  const independent = independentKeys(validator, fields);
  // Whether a default is filled in depends on the row.
  const defaulted = fields.filter(({ transforms }) => transforms.some(takesAbsent));

  return async ({ data, context, passedRoute, ids, locale }) => {
    const isSent = (key: string): boolean => own(data, key) !== undefined;
    if (!Object.keys(data).every((key) => independent.has(key) || !isSent(key))) return undefined;
    if (!defaulted.every(({ key }) => isSent(key))) return undefined;

    // The entry is taken for an empty draft, which is what Strapi 5 makes of an update whose row is missing.
    // No failure counts, so nothing is looked up or claimed.
    let hasDoubts = false;
    const ruleFilter: Filter = (field, { check, field: standing }) => {
      const isSpared = check !== undefined && requiresField(check.rule) && !standing?.always;
      hasDoubts ||= !isSpared || !isLeftOut(schema, field, data);
      return false;
    };
    const result = await validateWrite(validator, {
      data,
      read: () => [{ ids, locale, stored: {}, draft: true, whole: false }],
      context: (write) => ({ ...context(write), ruleFilter }),
      passedRoute,
    });
    return hasDoubts || result.errors.length > 0 || result.data !== data ? undefined : result;
  };
}
