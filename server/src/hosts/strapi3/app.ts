import type { Fields } from '../../language/values';
import type { Strapi3StoreHost } from '../../stores/strapi3';

/** Strapi 3 names a plugin after its package. */
export const PLUGIN = 'request-validator';

export interface RouteEntry {
  method?: string;
  path?: string;
  /** `controller.action` */
  handler?: string;
  config?: Fields;
}

/** An API, a plugin or the admin panel. */
export interface Module {
  models?: Strapi3StoreHost['models'];
  config?: { routes?: unknown; policies?: Fields };
  services?: Fields;
}

/** As much of Strapi 3.6 as we use. It ships no types. */
export interface Strapi3 extends Strapi3StoreHost {
  dir: string;
  plugins: Record<string, Module>;
  admin: Module;
  middleware: { router: { load: { initialize(): unknown } } };
  config: { get(path: string | string[]): unknown; routes: unknown; installedPlugins: string[] };
  log: { error(error: unknown): void; warn(message: string): void };
}
