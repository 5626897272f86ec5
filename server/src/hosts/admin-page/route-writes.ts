/** What a route does to a content type, as far as can be told without running it. */
import { existsSync } from 'fs';
import { join } from 'path';
import { MEDIA, USER, type Schema } from '../../content/schema';
import { own, type Fields } from '../../language/values';
import { entryWriteOf } from '../strapi/entry-write';
import type { Strapi, StrapiRoute } from '../strapi/types';

export interface RouteWrite {
  schema: Schema;
  action: 'create' | 'update' | 'delete';
  /** Only Strapi's own code is on the way, which writes where `enforce` sees it. */
  stock: boolean;
}

/** The handlers of Strapi's own plugins that write what a request sends. */
const OF_PLUGINS: Record<string, [uid: string, actions: Record<string, RouteWrite['action']>]> = {
  upload: [MEDIA, { 'content-api.upload': 'create', 'content-api.destroy': 'delete' }],
  'users-permissions': [
    USER,
    {
      'auth.register': 'create',
      'auth.changePassword': 'update',
      'auth.resetPassword': 'update',
      'user.create': 'create',
      'user.update': 'update',
      'user.destroy': 'delete',
    },
  ],
};

interface Services {
  service(uid: string): Fields | undefined;
}

/** Strapi's factories put their own methods on the prototype of what the app writes. */
function isInherited(holder: Fields | undefined, method: string): boolean {
  const base = Object.getPrototypeOf(holder ?? {}) as Fields | null;
  return typeof base?.[method] === 'function' && holder?.[method] === base[method];
}

/** An extension may replace any controller or service of its plugin, and leaves no trace of which. */
const isExtended = ({ dirs }: Strapi, plugin: string): boolean =>
  existsSync(join(dirs.dist.extensions, plugin, 'strapi-server.js'));

function deletionOf(strapi: Strapi, { handler, info = {} }: StrapiRoute): Partial<RouteWrite> & { uid?: string } {
  const [, name] = /^(.+)\.delete$/.exec(typeof handler === 'string' ? handler.trim() : '') ?? [];
  if (name === undefined) return {};
  const namespace = info.pluginName ? `plugin::${info.pluginName}` : `api::${info.apiName}`;
  const uid = name.includes('::') ? name : `${namespace}.${name}`;
  return { uid, action: 'delete', stock: isInherited(strapi.controller(uid), 'delete') };
}

export function routeWriteOf(strapi: Strapi, route: StrapiRoute): RouteWrite | undefined {
  const { pluginName = '' } = route.info ?? {};
  const [pluginType = '', actions] = (own(OF_PLUGINS, pluginName) ?? []) as Partial<(typeof OF_PLUGINS)[string]>;
  const pluginAction = own(actions, String(route.handler)) as RouteWrite['action'] | undefined;
  const written = pluginAction && strapi.contentType(pluginType);
  if (written) return { schema: written, action: pluginAction, stock: !isExtended(strapi, pluginName) };

  const { uid = '', action, stock = false } = entryWriteOf(strapi, route) ?? deletionOf(strapi, route);
  const schema = action && strapi.contentType(uid);
  if (!schema) return undefined;
  const method = schema.kind === 'singleType' && action === 'update' ? 'createOrUpdate' : action;
  return { schema, action, stock: stock && isInherited((strapi as Strapi & Services).service(uid), method) };
}
