/**
 * Puts guarded routes' bodies into the OpenAPI document of Strapi 5, which is made from each `route.request`.
 *
 * Strapi reads that at run time too: the keys in a body schema's `shape` are let past its check for unknown keys, and
 * so are those of `request.query`. So our schema has exactly the `shape` of the one it replaces, and the query is left alone.
 */
import { createRequire } from 'module';
import { join } from 'path';
import { schemas } from '../../export/on-demand';
import type { JsonSchema } from '../../language/json-schema';
import { childrenOf, type Shape } from '../../language/plan';
import { own } from '../../language/values';
import type { KnownRoute } from './route-table';
import type { Strapi } from './types';

type ZodShape = Record<string, ZodType>;

interface ZodType {
  shape?: ZodShape;
  meta(data: object): ZodType;
  optional(): ZodType;
}

interface Zod {
  any(): ZodType;
  lazy(create: () => ZodType): ZodType;
  looseObject(shape: ZodShape): ZodType;
}

type Guard = NonNullable<KnownRoute['guard']>;

const JSON_TYPE = 'application/json';

/** The copy that Strapi has loaded. The first releases of Strapi 5 have neither Zod 4 nor an OpenAPI document. */
function zodOf({ dirs }: Strapi): Zod | undefined {
  try {
    const from = (file: string, name: string): string => createRequire(file).resolve(`${name}/package.json`);
    const core = from(from(join(dirs.app.api, 'index.js'), '@strapi/strapi'), '@strapi/core');
    return createRequire(core)('zod/v4') as Zod;
  } catch {
    return undefined;
  }
}

/** The validator's fields, and those that Strapi describes and the validator lets through unchecked. */
function fieldsOf(z: Zod, schema: JsonSchema, shape: Shape, strapis: ZodShape = {}): ZodType {
  if (shape.type === 'array') return z.any().meta(schema);
  const { properties = {}, required = [], ...rest } = schema;
  const passesOthers = shape.unknown === 'allow' && !shape.each && !shape.variants;
  const ours = Object.entries(properties).map(([key, field]) => {
    const type = z.any().meta(field);
    return [key, required.includes(key) ? type : type.optional()] as const;
  });
  return z.looseObject({ ...(passesOthers && strapis), ...Object.fromEntries(ours) }).meta(rest);
}

function bodyOf(z: Zod, { program: { plan }, key }: Guard, shape: Shape, strapis: ZodShape | undefined): ZodType {
  const schema = schemas().withoutReferences(schemas().toJsonSchema(plan));
  if (key === undefined) return fieldsOf(z, schema, shape, strapis);
  return z.looseObject({ ...strapis, [key]: fieldsOf(z, schema, shape, strapis?.[key]?.shape) });
}

export function documentRoutes(strapi: Strapi, routes: readonly KnownRoute[]): void {
  const z = routes.length > 0 ? zodOf(strapi) : undefined;
  for (const { route, guard } of routes) {
    const shape = guard?.program.plan.body.shape;
    if (!z || !guard || !shape || ['GET', 'HEAD'].includes(route.method)) continue;
    if (!shape.variants && childrenOf(shape).every((field) => field.fromContext)) continue;

    const replaced = own(route.request?.body, JSON_TYPE) as ZodType | undefined;
    // Lazy, so that nothing is built until a document is asked for.
    const body = z.lazy(() => bodyOf(z, guard, shape, replaced?.shape));
    if (replaced && 'shape' in replaced) Object.defineProperty(body, 'shape', { get: () => replaced.shape });
    route.request = { ...route.request, body: { ...route.request?.body, [JSON_TYPE]: body } };
  }
}
