/** The `delete` route of a content type knows its stored entry, as `create` and `update` do. */
import { defaultLocale } from '../../content/app';
import { same } from '../../content/merge/same';
import type { Selection } from '../../content/read/populate';
import { hasDrafts, isColumn, isLocalized, targetOf, type Schema } from '../../content/schema';
import { MOST_LINKS } from '../../content/schema/typing';
import { dependenciesOf } from '../../content/setup/dependencies';
import type { Setup } from '../../engine/options';
import { readInTime } from '../../engine/time-limit';
import type { HttpContext } from '../../http/context';
import type { Plan } from '../../language/plan';
import { isObject, own, type Fields } from '../../language/values';
import type { Strapi, StrapiRoute } from './types';
import { strapiUtilsOf } from './utils-package';
import type { Version } from './version';

/** The links and components that the rules name, and of each row only the columns that they name. */
function selectionOf(strapi: Strapi, schema: Schema, names: ReadonlySet<string>, depth: number): Selection {
  const named = Object.entries(schema.attributes).filter(([key]) => names.has(key) || key === 'documentId');
  const held = named.flatMap(([key, attribute]): [string, Selection][] => {
    if (isColumn(attribute) || depth === 0) return [];
    const inner = strapi.contentType(targetOf(attribute) ?? '') ?? strapi.components[attribute.component ?? ''];
    return [[key, inner ? selectionOf(strapi, inner, names, depth - 1) : {}]];
  });
  const columns = named.flatMap(([key, one]) => (isColumn(one) && one.type !== 'password' ? key : []));
  return { select: [...new Set(['id', ...columns])], populate: Object.fromEntries(held) };
}

/** What the flag `previous` would be for this route; `undefined` unless it is such a route, with rules that need it. */
export function deletedEntryOf(
  { strapi, version }: { strapi: Strapi; version: Version },
  { handler, info = {} }: StrapiRoute,
  plan: Plan,
  setup: Setup,
): ((ctx: HttpContext) => Promise<unknown>) | undefined {
  const [, name] = (typeof handler === 'string' && /^(.+)\.delete$/.exec(handler.trim())) || [];
  const schema = name && strapi.contentType(name.includes('::') ? name : `api::${info.apiName}.${name}`);
  const { names, readsPrevious } = dependenciesOf(plan);
  if (!schema || !readsPrevious) return undefined;
  const { documents } = version.behavior(strapi);
  const isSingle = schema.kind === 'singleType';

  async function read({ params, query }: HttpContext, type: Schema): Promise<Fields[]> {
    const id = String(own(params, 'id') ?? own(params, 'documentId'));
    const locale = own(query, 'locale') || undefined;
    const where: Fields = isSingle ? {} : documents ? { documentId: id } : { id };
    if (documents && hasDrafts(type)) where.publishedAt = { $null: true };
    // Strapi puts a filter on the locale in place of the locale that is asked for.
    const isOne =
      locale !== '*' &&
      !isObject(locale) &&
      !Array.isArray(locale) &&
      own(own(query, 'filters'), 'locale') === undefined;
    if ((documents || isSingle) && isLocalized(type) && isOne) where.locale = locale ?? (await defaultLocale(strapi));
    return strapi.db.query(type.uid).findMany({ ...selectionOf(strapi, type, names, MOST_LINKS), where });
  }

  return async (ctx) => {
    const [first, ...others] = await readInTime(setup, read(ctx, schema));
    // One record can answer for several locales only if the rules would see the same in each.
    if (others.every((row) => same({ ...row, id: first?.id }, first))) return first;
    throw new (strapiUtilsOf(strapi).errors.ValidationError)('Its locales differ, so delete one at a time.', {});
  };
}
