import type { Schema } from '../../content/schema';
import type { Fields } from '../../language/values';
import type { Root } from '../../loader/route-config';
import type { KnownRoute } from './route-table';
import type { Strapi, StrapiRoute } from './types';

/** A route that creates or updates an entry of a content type, and so takes `{ data }`. */
export interface EntryWrite {
  action: 'create' | 'update';
  /** Unknown for a core controller that is not named after its content type. */
  uid?: string;
  /** The action is Strapi's own, not the app's. */
  stock: boolean;
}

/** Says whether a route's handler is a content type's `create` or `update`. */
export function entryWriteOf(strapi: Strapi, { handler, info = {} }: StrapiRoute): EntryWrite | undefined {
  const [, name, action] = (typeof handler === 'string' && /^(.+)\.(create|update)$/.exec(handler.trim())) || [];
  if (name === undefined || (action !== 'create' && action !== 'update')) return undefined;

  const namespace = info.pluginName ? `plugin::${info.pluginName}` : `api::${info.apiName}`;
  const uid = name.includes('::') ? name : `${namespace}.${name}`;
  const controller = strapi.controller(uid);
  const base = Object.getPrototypeOf(controller ?? {}) as Fields | null;
  const isCore = typeof base?.transformResponse === 'function';
  const hasType = strapi.contentType(uid) !== undefined;

  // A plugin's own controller may be named after a content type and still take flat fields, as users-permissions' does.
  if (!isCore && !(hasType && uid.startsWith('api::'))) return undefined;
  return { action, uid: hasType ? uid : undefined, stock: isCore && controller?.[action] === base?.[action] };
}

/** Where a route's fields are, and the `schema` of the content type if they are one of its entries. */
export function layoutOf(
  strapi: Strapi,
  { route, validation }: KnownRoute,
): { write?: EntryWrite; root: Root; schema?: Schema } {
  const write = entryWriteOf(strapi, route);
  const root = validation?.root ?? (write ? 'data' : 'body');
  return { write, root, schema: root === 'data' ? strapi.contentType(write?.uid ?? '') : undefined };
}
