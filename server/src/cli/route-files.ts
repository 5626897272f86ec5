import { existsSync } from 'fs';
import { join } from 'path';
import type { RouteFacts } from '../lint/routes';
import { inside, type Problems } from '../language/problems';
import { own } from '../language/values';
import { entriesOf, type Folder } from '../loader/folders';
import { readRouteConfig, readRouteFile, type RouteValidation } from '../loader/route-config';

/** The JSON files of routes in one API, plugin or extension. Those written in code are checked when the app starts. */
export const routeFilesOf = ({ path }: Folder): string[] =>
  [join(path, 'config', 'routes.json'), ...entriesOf(join(path, 'routes')).map((entry) => entry.path)].filter(
    (file) => file.endsWith('.json') && existsSync(file),
  );

/** Where a Koa app may keep one list of all its routes. */
export const topRouteFiles = (root: string): string[] =>
  ['', 'config', 'src', join('src', 'config')].map((folder) => join(root, folder, 'routes.json')).filter(existsSync);

export function readRoutes(file: string, isOurs: boolean, problems: Problems): (RouteValidation & RouteFacts)[] {
  return readRouteFile(file, problems, isOurs).flatMap(({ route, spot }) => {
    const validation = readRouteConfig(own(route, 'config'), inside(spot, 'config'), problems);
    return validation ? { ...validation, method: String(own(route, 'method')), path: String(own(route, 'path')) } : [];
  });
}
