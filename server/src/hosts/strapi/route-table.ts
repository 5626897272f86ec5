import type { Program } from '../../engine/program';
import type { Middleware } from '../../http/context';
import type { Route } from '../../http/route';
import type { Problems } from '../../language/problems';
import { own } from '../../language/values';
import { readRouteConfig, refuseStrayKeys, spotOfRoute, type RouteValidation } from '../../loader/route-config';
import type { Overlays } from './overlays';
import type { Layer, RouteSink, Strapi, StrapiModule, StrapiRoute, StrapiRouter } from './types';

/** A route as Strapi was given it. */
export interface KnownRoute {
  /** Strapi's own object. */
  route: StrapiRoute;
  /** `content-api` or `admin`. A route added straight to the server has neither. */
  type?: string;
  /** The whole path pattern, such as `/api/articles/:id`. */
  path: string;
  validation?: RouteValidation;
  /** On a content type's `delete`, it stands in for a `validate_previous` that the app has not given. */
  readDeleted?: RouteValidation['previous'];
  /** What the router has made of it. */
  layer?: Layer;
  /** Strapi has asked for the route's middleware. */
  attached?: boolean;
  /** There from `bootstrap()` on, for every route with a `validation`. `key` is the one that the fields are under, if any. */
  guard?: { program: Program; key?: string; middleware: Middleware; route: Route };
  /** Under `strapi develop`, it takes the place of a guard that has a mistake. */
  closed?: Middleware;
}

export const MIDDLEWARE = 'route-guard';

/** The factory of `plugin::validator.route-guard`, whose config is the route. */
export function routeGuard(known: KnownRoute): Middleware {
  if (!known.validation) throw new Error('It adds itself to each route that has "validate" in its config.');
  known.attached = true;
  return (ctx, next) =>
    (known.closed ?? known.guard?.middleware)?.(ctx, next) ?? Promise.reject(new Error('The validator is not ready.'));
}

/**
 * Sees each route on its way to Strapi's router, and appends the middleware to those with `validate`. No lifecycle
 * would do: in `register()` the routes are not final, and in `bootstrap()` they are already composed.
 */
export class RouteTable {
  /** In the order in which they were added. */
  readonly routes: KnownRoute[] = [];

  constructor(
    private readonly strapi: Strapi,
    private readonly overlays: Overlays,
    private readonly problems: Problems,
    private readonly onAdded: () => void,
  ) {
    this.intercept(strapi.server, undefined);
    for (const type of ['content-api', 'admin']) this.intercept(strapi.server.api(type), type);
  }

  /** Strapi does not promise to call what we wrap, so this checks that it did. */
  reportUnguarded(modules: readonly StrapiModule[]): void {
    const seen = new Set(this.routes.map(({ route }) => route));
    const declared = modules.flatMap(({ routes = [] }) =>
      Array.isArray(routes) ? routes : Object.values(routes).flatMap((router) => router.routes ?? []),
    );
    const missed = declared.filter((route) => !seen.has(route) && own(route.config, 'validate') !== undefined);
    for (const { route, path } of [
      ...missed.map((route) => ({ route, path: route.path })),
      ...this.routes.filter(({ validation, attached }) => validation && !attached),
    ]) {
      this.problems.add(
        spotOfRoute(route.method, path),
        'The route has "validate", but Strapi did not attach its middleware.',
      );
    }
  }

  private intercept(sink: RouteSink, type: string | undefined): void {
    const add = sink.routes.bind(sink);
    sink.routes = (given) => {
      const router: StrapiRouter = Array.isArray(given) ? { routes: given } : given;
      // The server hands such a router to one of its APIs, where we see it.
      if (type === undefined && router.type) return add(given);

      const known = (router.routes ?? []).map((route) => this.read(route, router, type));
      const restorers = known.filter(({ validation }) => validation).map(appendMiddleware);
      const before = sink.listRoutes().length;
      let result: unknown;
      try {
        result = add(given);
      } finally {
        restorers.reverse().forEach((restore) => restore());
      }
      noteLayers(Array.isArray(given) ? known : inRouterOrder(known), sink.listRoutes().slice(before));
      this.routes.push(...known);
      this.onAdded();
      return result;
    };
  }

  private read(route: StrapiRoute, router: StrapiRouter, type: string | undefined): KnownRoute {
    const base = type === 'content-api' ? String(this.strapi.config.get('api.rest.prefix', '/api')) : '';
    const prefix = leavesPrefix(route) ? '' : (router.prefix ?? '');
    const path = [base, prefix, String(route.path).trim()].map((part) => part.replace(/\/$/, '')).join('') || '/';

    const { keys, spot = spotOfRoute(route.method, path) } = this.overlays.over(route, type);
    refuseStrayKeys(route, spotOfRoute(route.method, path), this.problems);
    return { route, type, path, validation: readRouteConfig({ ...route.config, ...keys }, spot, this.problems) };
  }
}

/** Any `prefix` in a route's config, whatever its value, takes the route out of its router's. */
const leavesPrefix = ({ config }: StrapiRoute): boolean => Boolean(config && 'prefix' in config);

/** Strapi adds such routes at once, and the others together afterwards. */
const inRouterOrder = (routes: readonly KnownRoute[]): KnownRoute[] => [
  ...routes.filter(({ route }) => leavesPrefix(route)),
  ...routes.filter(({ route }) => !leavesPrefix(route)),
];

function noteLayers(routes: readonly KnownRoute[], added: readonly Layer[]): void {
  const layers = added.filter(({ methods }) => methods.length > 0);
  if (layers.length === routes.length) routes.forEach((known, index) => (known.layer = layers[index]));
}

/** For as long as Strapi reads the route: its config may be shared with other routes, and outlive this instance. */
function appendMiddleware(known: KnownRoute): () => void {
  const { route } = known;
  const { config } = route;
  const listed = config?.middlewares ?? [];
  const ours = { name: `plugin::validator.${MIDDLEWARE}`, config: known };
  // Last, so that nothing changes a request once it has passed. Strapi refuses what is not a list itself.
  route.config = { ...config, middlewares: Array.isArray(listed) ? [...(listed as unknown[]), ours] : listed };
  return () => (route.config = config ?? {});
}
