/** What a validator expects of a request. A form cannot say all that JSON can, and this fills in the rest. */
import { FieldPath } from '../language/field-path';
import { expectsList, expectsObject, fieldsUnder, type Field, type Shape } from '../language/plan';
import { reads } from '../language/rule';
import { listOf } from '../language/values';

const shapesOf = ({ shape }: Field): Shape[] => (shape ? [shape, ...(shape.variants?.cases.values() ?? [])] : []);

const answersTo = (field: Field, key: string): boolean =>
  !field.fromContext && (field.key === key || field.confirmation === key || field.aliases.includes(key));

/** The fields that may judge the value under `key`, in any variant. */
export const fieldsAt = (parents: readonly Field[], key: string): Field[] =>
  parents.flatMap(shapesOf).flatMap(({ fields, each }) => fields.find((field) => answersTo(field, key)) ?? each ?? []);

export const containerOf = (fields: readonly Field[]): 'list' | 'object' | undefined =>
  fields.some(expectsList) ? 'list' : fields.some(expectsObject) ? 'object' : undefined;

/** Whether a value under this key of the root can fail. */
export const judgesKey = (root: Field, key: string): boolean =>
  fieldsAt([root], key).length > 0 || shapesOf(root).some(({ unknown }) => unknown === 'reject');

/**
 * Whether the rules want an object with children at this path. An upload has a `name`, a `type` and a `size` of its
 * own, which must not answer for an object that the controller never gets.
 */
export function wantsObject(root: Field, keys: readonly string[]): boolean {
  const fields = keys.reduce(fieldsAt, [root]);
  const hasChildren = ({ shape }: Field): boolean => shape?.type === 'object' || shape?.each?.shape?.type === 'object';
  return fields.length > 0 && fields.every(hasChildren);
}

/** The rules of a body that has the fields under `data`. */
export const underData = (root: Field): Field => ({
  ...root,
  shape: { type: 'object', fields: [{ ...root, key: 'data' }], unknown: 'allow', known: new Set(['data']) },
});

const readsBody = ({ checks }: Field): boolean =>
  checks.some(
    ({ rule, params }) =>
      reads(rule, 'context') || listOf(params).some((param) => param instanceof FieldPath && param.from !== 'context'),
  );

/** False for a validator of the query, the parameters, the headers or `_ctx` alone. */
export function hasBodyRules(root: Field): boolean {
  const { shape } = root;
  if (!shape) return false;
  if (shape.each || shape.variants || shape.blocks || shape.unknown !== 'allow') return true;
  return shape.fields.some((field) => !field.fromContext) || fieldsUnder([root]).some(readsBody);
}
