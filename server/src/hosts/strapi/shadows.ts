/** Routes that no request reaches. Of those that match a path, Strapi's router calls the first. */
import type { Problems } from '../../language/problems';
import { patternOf, spotOfRoute } from '../../loader/route-config';
import type { KnownRoute } from './route-table';
import { samplePaths } from './sample-paths';
import type { Layer, Strapi } from './types';

/** The route that answers in place of another. One that was added straight to the Koa router is not `known`. */
export interface EarlierRoute {
  method: string;
  path: string;
  handler?: string;
  known?: KnownRoute;
}

const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** The server's own routes come first, since it mounts its two APIs only as it starts to listen. */
const layersOf = ({ server }: Strapi): Layer[] =>
  [server, server.api('content-api'), server.api('admin')].flatMap((sink) => sink.listRoutes());

/** Gives a function that asks the router, as it is now, whether earlier routes take all the requests of a route. */
export function shadowsIn(
  strapi: Strapi,
  routes: readonly KnownRoute[],
): (hidden: KnownRoute) => EarlierRoute | undefined {
  const layers = layersOf(strapi);
  return ({ route, layer: own }) => {
    if (!own) return undefined;
    const paths = samplePaths(own);
    const answering = (method: string): (Layer | undefined)[] => {
      const candidates = layers.filter(({ methods }) => methods.includes(method));
      if (paths.length > 0) return paths.map((path) => candidates.find((layer) => layer.match(path)));
      return [candidates.find(({ path }) => patternOf(String(path)) === patternOf(String(own.path)))];
    };
    const answers = (route.method === 'ALL' ? METHODS : [route.method]).flatMap(answering);
    // Mounting copies a layer, and the copy has the same `stack`.
    const [first] = answers;
    if (!first || answers.some((layer) => layer?.stack === own.stack)) return undefined;
    const known = routes.find(({ layer }) => layer?.stack === first.stack);
    const { method = route.method, handler } = known?.route ?? {};
    const path = known?.path ?? String(first.path);
    return { method, path, handler: typeof handler === 'string' ? handler : undefined, known };
  };
}

/** Reports each validator that an earlier route keeps from running. */
export function reportShadowed(strapi: Strapi, routes: readonly KnownRoute[], problems: Problems): void {
  const earlierThan = shadowsIn(strapi, routes);
  for (const hidden of routes) {
    const earlier = hidden.validation && earlierThan(hidden);
    if (!earlier) continue;
    const { method, path, known } = earlier;
    const spot = spotOfRoute(hidden.route.method, hidden.path);
    const handler = earlier.handler === undefined ? '' : ` (handler "${earlier.handler}")`;
    // Only this case has always stopped the start, and an app that loads must go on loading.
    const isOpenTwin =
      known &&
      !known.validation &&
      patternOf(path) === patternOf(hidden.path) &&
      [hidden.route.method, 'ALL'].includes(method) &&
      routes.indexOf(known) < routes.indexOf(hidden);
    if (isOpenTwin) {
      const message = `An earlier route with this method and path${handler} answers first, and has no "validate".`;
      problems.add(spot, `${message} Put it there.`);
    } else {
      const message = `${method} ${path}${handler} answers first, so this route's validator never runs.`;
      problems.warn(spot, 'hidden-route', `${message} Declare this route before it, or change a path.`);
    }
  }
}
