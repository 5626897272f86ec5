/** Finds the routes of an app, and the place where each was written. */
import { join } from 'path';
import { Problems, type Spot } from '../../language/problems';
import { hasOwn, isObject } from '../../language/values';
import type { Folder } from '../../loader/folders';
import { patternOf, readRouteFile } from '../../loader/route-config';
import type { RouteEntry, Strapi3 } from './app';

/** The routes that share a router: those of all APIs, of one plugin, or of the admin panel. */
export interface RouteTable {
  routes: RouteEntry[];
  owns(folder: Folder): boolean;
}

const entriesOf = (routes: unknown): RouteEntry[] =>
  typeof routes === 'object' && routes !== null ? Object.values(routes).filter(isObject) : [];

export const routeTables = ({ config, admin, plugins }: Strapi3): RouteTable[] => [
  { routes: entriesOf(config.routes), owns: ({ kind }) => kind === 'api' },
  { routes: entriesOf(admin.config?.routes), owns: () => false },
  ...Object.entries(plugins).map(([plugin, { config }]) => ({
    routes: entriesOf(config?.routes),
    owns: ({ kind, name }: Folder) => kind !== 'api' && name === plugin,
  })),
];

const nameOf = ({ method = '', path = '' }: RouteEntry): string => `${method.trim().toUpperCase()} ${path.trim()}`;

const handlerOf = ({ handler = '' }: RouteEntry): string => handler.trim().toLowerCase();
const hasPrefix = ({ config }: RouteEntry): boolean => hasOwn(config ?? {}, 'prefix');

/**
 * Whether two routes of one table are one to a client, so that a validator on either must guard both. Of two with one
 * address the first answers. And an extension's route does not replace the plugin's: if only one of them has `prefix`,
 * the controller is served at two addresses.
 */
export const areTwins = (a: RouteEntry, b: RouteEntry): boolean =>
  patternOf(nameOf(a)) === patternOf(nameOf(b)) && (hasPrefix(a) === hasPrefix(b) || handlerOf(a) === handlerOf(b));

/** Strapi keeps no record of a route's file, so the files are searched for an entry with the same `config` keys. */
export function createLocator(folders: readonly Folder[]): (route: RouteEntry) => Spot {
  // Strapi has read these files already; what is wrong with them is not ours to report.
  const written = folders.flatMap(({ path }) => readRouteFile(join(path, 'config', 'routes.json'), new Problems()));
  const keysOf = ({ config }: RouteEntry): string => Object.keys(config ?? {}).join();
  return (route) =>
    written.find(
      ({ route: entry }) => isObject(entry) && nameOf(entry) === nameOf(route) && keysOf(entry) === keysOf(route),
    )?.spot ?? spotOfName(route);
}

export const spotOfName = (route: RouteEntry): Spot => ({ origin: { file: `route ${nameOf(route)}` }, path: [] });
