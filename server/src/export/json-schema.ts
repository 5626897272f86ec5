/** Whole documents: the JSON Schema of one validator or of a project, and OpenAPI components. */
import { PARTS, SOURCES, type Part } from '../language/definition';
import type { JsonSchema } from '../language/json-schema';
import type { Plan } from '../language/plan';
import { isObject, own } from '../language/values';
import { binding } from './binding';
import type { Definitions } from './definitions';
import { allOf } from './keywords';
import { SchemaWriter } from './shape-schema';

const DIALECT = 'https://json-schema.org/draft/2020-12/schema';

/** Shares nothing with the rules, so that a caller may change it. */
const copy = <T>(value: T): T => JSON.parse(JSON.stringify(value)) as T;

/** Adds each part of each validator to the definitions, and gives the name that it has there. */
export function defineParts(plans: Iterable<Plan>, into: Definitions): { plan: Plan; part: Part; name: string }[] {
  return [...plans].flatMap((plan) =>
    PARTS.flatMap((part) => {
      const shape = binding(plan)[part]?.shape;
      if (!shape) return [];
      if (part === 'body') return { plan, part, name: into.add(plan.id ?? '', shape) };
      // A reference means a validator's body, never its query.
      return { plan, part, name: into.add(`${plan.id}.${part}`, { ...shape, reference: undefined }) };
    }),
  );
}

export function toJsonSchema(plan: Plan, part: Part = 'body'): JsonSchema {
  const writer = new SchemaWriter('#/$defs/');
  const shape = binding(plan)[part]?.shape;
  const root = shape ? writer.inPlace(shape) : { type: 'object' as const };
  const $defs = writer.writeDefinitions();
  const description = part === 'body' ? plan.description : undefined;
  return copy({ $schema: DIALECT, description, ...root, ...(Object.keys($defs).length > 0 && { $defs }) });
}

/** For a document that has no place for `$defs`. Where a validator recurs, all that is said is its type. */
export function withoutReferences({ $defs = {}, ...root }: JsonSchema): JsonSchema {
  delete root.$schema;
  function expand(value: unknown, open: readonly string[]): unknown {
    if (Array.isArray(value)) return value.map((item) => expand(item, open));
    if (!isObject(value)) return value;
    const name = typeof value.$ref === 'string' ? value.$ref.replace('#/$defs/', '') : '';
    const target = own($defs, name) as JsonSchema | undefined;
    const entries = Object.entries(value).filter(([key]) => !(target && key === '$ref'));
    const rest = Object.fromEntries(entries.map(([key, inner]) => [key, expand(inner, open)]));
    if (!target) return rest;
    return allOf([open.includes(name) ? { type: target.type } : (expand(target, [...open, name]) as JsonSchema), rest]);
  }
  return expand(root, []) as JsonSchema;
}

function writeAll(plans: Iterable<Plan>, home: string) {
  const writer = new SchemaWriter(home);
  const parts = defineParts(plans, writer.definitions);
  const schemas = writer.writeDefinitions();
  for (const { plan, part, name } of parts) {
    if (part === 'body') schemas[name] = { description: plan.description, ...schemas[name] };
  }
  return { parts, schemas };
}

/** One document with each validator under `$defs`. */
export const projectSchema = (plans: Iterable<Plan>): JsonSchema =>
  copy({ $schema: DIALECT, $defs: writeAll(plans, '#/$defs/').schemas });

const LOCATIONS = { query: 'query', params: 'path', headers: 'header' } as const;

/** An OpenAPI 3.1 document of components, for an API's own description to refer to. */
export function openApiComponents(plans: Iterable<Plan>, info: { title: string; version: string }): object {
  const { parts, schemas } = writeAll(plans, '#/components/schemas/');
  const parameters = parts.flatMap(({ part, name }) => {
    const source = SOURCES.find((known) => known === part);
    const { properties = {}, required = [] } = schemas[name] ?? {};
    if (!source) return [];
    return Object.entries(properties).map(([key, schema]) => {
      const isNested = source === 'query' && [schema.type].flat().includes('object');
      const parameter = {
        name: key,
        in: LOCATIONS[source],
        required: source === 'params' || required.includes(key),
        ...(isNested && { style: 'deepObject', explode: true }),
        schema,
      };
      return [
        `${name}.${key.replace(/[^\w.-]/g, (char) => `_${char.charCodeAt(0).toString(16)}`)}`,
        parameter,
      ] as const;
    });
  });
  const components = { schemas, ...(parameters.length > 0 && { parameters: Object.fromEntries(parameters) }) };
  return copy({ openapi: '3.1.0', info, components });
}
