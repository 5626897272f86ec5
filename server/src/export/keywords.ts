/** Combines the schemas of single rules into one that a person can read. */
import { intersect, typeOfValue, type JsonSchema, type JsonType, type Types } from '../language/json-schema';

const NUMBER_KEYWORDS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf'];

/** The keywords that a value of any other type ignores. */
const OWN_KEYWORDS: Partial<Record<JsonType, readonly string[]>> = {
  string: ['pattern', 'minLength', 'maxLength', 'format', 'contentMediaType'],
  number: NUMBER_KEYWORDS,
  integer: NUMBER_KEYWORDS,
  array: ['items', 'prefixItems', 'minItems', 'maxItems', 'uniqueItems'],
  object: ['properties', 'required', 'additionalProperties', 'minProperties', 'maxProperties', 'x-unknown'],
};
const TYPED_KEYWORDS = Object.values(OWN_KEYWORDS).flat();

const concerns = (keyword: string, type: JsonType): boolean =>
  !TYPED_KEYWORDS.includes(keyword) || Boolean(OWN_KEYWORDS[type]?.includes(keyword));

/** Whether the schema asks more of a value of this type than to be of it. */
export const constrains = (schema: JsonSchema, type: JsonType): boolean =>
  Object.keys(schema).some((keyword) => keyword !== 'type' && concerns(keyword, type));

/** The schema without `type`, and without what says nothing of a value of these types. */
export function prune(schema: JsonSchema, types: Types): JsonSchema {
  const matters = (keyword: string): boolean =>
    keyword !== 'type' && (types?.some((type) => concerns(keyword, type)) ?? true);
  const pruned: JsonSchema = Object.fromEntries(Object.entries(schema).filter(([keyword]) => matters(keyword)));
  const fitting = (values: readonly unknown[]): unknown[] =>
    values.filter((value) => intersect([typeOfValue(value)], types)?.length);

  if (pruned.enum) pruned.enum = fitting(pruned.enum);
  if (pruned.not?.enum) pruned.not = { ...pruned.not, enum: fitting(pruned.not.enum) };
  // An empty `enum` is not a valid schema.
  if (pruned.not?.enum?.length === 0) delete pruned.not;
  return pruned.enum?.length === 0 ? { not: {} } : pruned;
}

/** Holds when all of the schemas do. One that would overwrite a keyword goes under `allOf`. */
export function allOf(schemas: readonly JsonSchema[]): JsonSchema {
  const merged: JsonSchema = {};
  const apart: JsonSchema[] = [];
  for (const schema of schemas) {
    const keywords = Object.keys(schema);
    const clashes = keywords.some(
      (keyword) => keyword === 'allOf' || (keyword in merged && merged[keyword] !== schema[keyword]),
    );
    // `additionalProperties` and `items` change their meaning beside another schema's list of children.
    const mixes = describesChildren(schema) && describesChildren(merged);
    if (clashes || mixes) apart.push(schema);
    else Object.assign(merged, schema);
  }
  return apart.length > 0 ? { ...merged, allOf: apart } : merged;
}

const describesChildren = (schema: JsonSchema): boolean =>
  ['properties', 'additionalProperties', 'items', 'prefixItems'].some((keyword) => keyword in schema);

export const anyOf = (schemas: readonly JsonSchema[]): JsonSchema =>
  schemas.length === 1 ? (schemas[0] as JsonSchema) : { anyOf: schemas };

export const ofTypes = (types: Types): JsonSchema => (types ? { type: types.length === 1 ? types[0] : types } : {});
