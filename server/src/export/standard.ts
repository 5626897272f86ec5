/** Standard JSON Schema: the input and the output of a validator, in the draft that the caller asks for. */
import type { JsonSchema } from '../language/json-schema';
import type { Plan } from '../language/plan';
import { isObject } from '../language/values';
import { toJsonSchema } from './json-schema';
import { outputOf } from './output-plan';

const ONE_OR_LIST = ['items', 'prefixItems', 'contains', 'additionalProperties', 'propertyNames'].concat([
  'not',
  'if',
  'then',
  'else',
  'allOf',
  'anyOf',
  'oneOf',
]);
const BY_NAME = ['properties', 'patternProperties', '$defs'];

/** Changes each schema within this one, from the inside out. */
function mapSchemas(schema: JsonSchema, change: (schema: JsonSchema) => JsonSchema): JsonSchema {
  const map = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(map) : isObject(value) ? mapSchemas(value, change) : value;
  const mapValues = (object: object, each: (value: unknown, key: string) => unknown): JsonSchema =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [key, each(value, key)]));
  return change(
    mapValues(schema, (value, keyword) =>
      BY_NAME.includes(keyword) ? mapValues(value as object, map) : ONE_OR_LIST.includes(keyword) ? map(value) : value,
    ),
  );
}

function withDefaultsFilled(schema: JsonSchema): JsonSchema {
  const filled = Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => ('default' in inner ? key : []));
  return filled.length > 0 ? { ...schema, required: [...new Set([...(schema.required ?? []), ...filled])] } : schema;
}

function toDraft7({ $defs, $ref, prefixItems, minContains, maxContains, ...schema }: JsonSchema): JsonSchema {
  if ($defs) schema.definitions = $defs;
  if (schema.$schema) schema.$schema = 'http://json-schema.org/draft-07/schema#';
  if (prefixItems) Object.assign(schema, { items: prefixItems }, schema.items && { additionalItems: schema.items });
  // It cannot count what a list contains, and asks for at least one.
  if (minContains === 0) delete schema.contains;
  if ($ref === undefined) return schema;

  // It ignores whatever stands beside a reference.
  const reference = { $ref: $ref.replace('#/$defs/', '#/definitions/') };
  return Object.keys(schema).length === 0 ? reference : { ...schema, allOf: [reference, ...(schema.allOf ?? [])] };
}

export function standardJsonSchema(plan: Plan, side: 'input' | 'output', target: string): JsonSchema {
  if (target !== 'draft-2020-12' && target !== 'draft-07') {
    throw new TypeError(`The target "${target}" is not supported. Use "draft-2020-12" or "draft-07".`);
  }
  const schema =
    side === 'input'
      ? toJsonSchema(plan)
      : mapSchemas(toJsonSchema({ ...plan, body: outputOf(plan.body) }), withDefaultsFilled);
  return target === 'draft-07' ? mapSchemas(schema, toDraft7) : schema;
}
