/** What `@koa/router` has left on the context about the request's way through it. */
import type { Fields } from '../../language/values';

/** A route, or with no `methods` a `router.use()`. */
export interface Layer {
  path: unknown;
  methods: string[];
  stack: unknown[];
  paramNames: unknown[];
  match(path: string): boolean;
  captures(path: string): string[];
  params(path: string, captures: string[], existing: object): Fields;
}

export interface RouterContext {
  method: string;
  path: string;
  params?: object;
  /** Every layer whose path matches, whatever its methods. */
  matched?: unknown;
  /** A new array each time that the request enters a layer. */
  captures?: unknown;
  newRouterPath?: unknown;
  _matchedRoute?: unknown;
}

export const isRoute = ({ methods }: Layer): boolean => methods.length > 0;

/** The layers that this request goes through, in order, unless one of them answers. */
export const layersOf = ({ matched, method }: RouterContext): Layer[] =>
  Array.isArray(matched)
    ? (matched as Partial<Layer>[]).filter(
        (layer): layer is Layer => layer.methods?.length === 0 || layer.methods?.includes(method) === true,
      )
    : [];

/** The middleware after this one, up to the end of the first route that the request meets from here. */
export function middlewareAfter(ctx: RouterContext, middleware: unknown): unknown[] {
  const layers = layersOf(ctx);
  const places = layers.flatMap(({ stack }) => stack.filter((one) => one === middleware));
  // Wrapped in another function, or there twice, it cannot tell where it is.
  if (places.length !== 1) return [];
  const rest = layers.slice(layers.findIndex(({ stack }) => stack.includes(middleware)));
  const chain = rest.slice(0, rest.findIndex(isRoute) + 1).flatMap(({ stack }) => stack);
  return chain.slice(chain.indexOf(middleware) + 1);
}

/**
 * The routes whose parameters a middleware of `router.use()` is ahead of. A route with a fixed path, such as
 * `/posts/new` before `/posts/:id`, is taken to answer; one with parameters, such as a catch-all, may pass on.
 */
export function routesAhead(ctx: RouterContext, middleware: unknown): Layer[] {
  const routes = layersOf(ctx).filter(isRoute);
  if (routes.length === 0 || routes.some(({ stack }) => stack.includes(middleware))) return [];
  const fixed = routes.findIndex(({ paramNames }) => paramNames.length === 0);
  return fixed === -1 ? routes : routes.slice(0, fixed + 1);
}

export function paramsOf(ctx: RouterContext, route: Layer): Fields {
  const path = typeof ctx.newRouterPath === 'string' ? ctx.newRouterPath : ctx.path;
  return route.match(path) ? route.params(path, route.captures(path), {}) : {};
}
