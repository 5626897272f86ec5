/** What a validator expects of a request. A form cannot say all that JSON can, and this fills in the rest. */
import { FieldPath } from '../language/field-path';
import { expectsList, expectsObject, fieldsUnder, type BoundRule, type Field, type Shape } from '../language/plan';
import { reads } from '../language/rule';
import { refuses } from '../language/tiers';
import { listOf } from '../language/values';

const withBlocks = (shape: Shape): Shape[] => [shape, ...(shape.blocks ?? []).map((block) => block.shape)];

const shapesOf = ({ shape }: Field): Shape[] =>
  shape ? [shape, ...(shape.variants?.cases.values() ?? [])].flatMap(withBlocks) : [];

const answersTo = (field: Field, key: string): boolean =>
  !field.fromContext && (field.key === key || field.confirmation === key || field.aliases.includes(key));

/** The fields that may judge the value under `key`, in any variant. */
export const fieldsAt = (parents: readonly Field[], key: string): Field[] =>
  parents.flatMap(shapesOf).flatMap(({ fields, each }) => fields.find((field) => answersTo(field, key)) ?? each ?? []);

export const containerOf = (fields: readonly Field[]): 'list' | 'object' | undefined =>
  fields.some(expectsList) ? 'list' : fields.some(expectsObject) ? 'object' : undefined;

/** Whether the rules expect an object or a list under this key of the root. */
export const hasChildren = (root: Field, key: string): boolean => containerOf(fieldsAt([root], key)) !== undefined;

/** A rule such as `accepted` has no type, and lists `true` among the values that pass. */
const takesTick = ({ rule, args, params }: BoundRule): boolean =>
  rule.type === 'boolean' || (args.length === 0 && rule.schema?.(params)?.enum?.includes(true) === true);

export const isCheckbox = (fields: readonly Field[]): boolean =>
  containerOf(fields) === undefined && fields.some(({ checks }) => checks.filter(refuses).some(takesTick));

/** Whether a value under this key of the root can fail. */
export const judgesKey = (root: Field, key: string): boolean =>
  fieldsAt([root], key).length > 0 || shapesOf(root).some(({ unknown }) => unknown === 'reject');

/**
 * Whether the rules want an object with children at this path. An upload has a `name`, a `type` and a `size` of its
 * own, which must not answer for an object that the controller never gets.
 */
export function wantsObject(root: Field, keys: readonly string[]): boolean {
  const fields = keys.reduce(fieldsAt, [root]);
  const holdsObject = ({ shape }: Field): boolean => shape?.type === 'object' || shape?.each?.shape?.type === 'object';
  return fields.length > 0 && fields.every(holdsObject);
}

/** The rules of the whole body, given those of the fields and the key that they are under, if any. */
export function underKey(root: Field, key: string | undefined): Field {
  if (key === undefined) return root;
  return { ...root, shape: { type: 'object', fields: [{ ...root, key }], unknown: 'allow', known: new Set([key]) } };
}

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
