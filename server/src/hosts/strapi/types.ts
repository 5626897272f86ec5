/** As much of Strapi 4 and 5 as we use. Their own types differ, and are not installed with this package. */
import type { Transformed } from '../../http/guard';
import type { Fields } from '../../language/values';
import type { KnownRoute } from './route-table';
import type { WritePath } from '../enforce';

export interface StrapiRoute {
  method: string;
  path: string;
  handler: unknown;
  config?: Fields;
  /** Strapi 5's Zod schemas of the request. */
  request?: { body?: Fields };
  info?: { apiName?: string; pluginName?: string };
}

export interface StrapiRouter {
  type?: string;
  prefix?: string;
  routes?: StrapiRoute[];
}

export interface RouteSink {
  routes(routes: StrapiRouter | StrapiRoute[]): unknown;
}

/** An API or a plugin. */
export interface StrapiModule {
  routes?: StrapiRoute[] | Record<string, StrapiRouter>;
  service(name: string): unknown;
}

export interface Schema {
  kind?: string;
  attributes: Record<string, { type: string; component?: string; components?: string[] } | undefined>;
}

export interface Strapi {
  config: { get(path: string, fallback?: unknown): unknown };
  dirs: Record<'app' | 'dist', Record<'root' | 'api' | 'extensions', string>>;
  log: Record<'warn' | 'error', (message: string) => void>;
  server: RouteSink & { api(type: string): RouteSink };
  plugins: Record<string, StrapiModule>;
  contentTypes: Record<string, Schema | undefined>;
  components: Record<string, Schema | undefined>;
  controller(uid: string): Fields | undefined;
}

/** A route that creates or updates an entry of a content type, and so takes `{ data }`. */
export interface EntryWrite {
  action: 'create' | 'update';
  /** Unknown for a core controller that is not named after its content type. */
  uid?: string;
  /** The action is Strapi's own, not the app's. */
  stock: boolean;
}

/** What differs between Strapi 4 and 5. */
export interface Version {
  major: 4 | 5;
  hasAdminPage: boolean;
  /** Where `strapi.config` keeps the plugin's settings. */
  settingsKey: string;
  writes: WritePath;
  apis(strapi: Strapi): Record<string, StrapiModule>;
  /** The locale that the request writes. `undefined` is the default one. */
  contentLocale(request: Transformed, strapi: Strapi, write?: EntryWrite): string | undefined;
  /** Describes routes, once they are guarded, to Strapi's own API documentation. */
  documentRoutes?(strapi: Strapi, routes: readonly KnownRoute[]): void;
  /** Whether Strapi's own `create` and `update` store the file of the form input with this name. */
  storesUpload(name: string, strapi: Strapi, write: EntryWrite): boolean;
}
