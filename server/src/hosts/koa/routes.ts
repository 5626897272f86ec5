import { METHODS } from 'http';
import type { RouteFacts } from '../../lint/routes';
import { Mistake, unknownName, type Problems } from '../../language/problems';
import { isObject, own, type Fields } from '../../language/values';
import { lintRouteKeys } from '../../lint/route-keys';
import { readRouteConfig, spotOfRoute, type RouteValidation } from '../../loader/route-config';

/** One entry of a `routes.json`. */
export interface RouteEntry {
  method: string;
  path: string;
  /** A dot path into the controllers. */
  handler: string;
  config?: object;
}

/** Anything with `get`, `post` and the like, as `@koa/router` has. */
export type Router = object;

/** Adds no route unless all are right. Throws a `ConfigError`. */
export function addRoutes(
  router: Router,
  entries: readonly RouteEntry[],
  controllers: object,
  guard: (validation: RouteValidation, route: RouteFacts) => unknown,
  problems: Problems,
): void {
  const additions = entries.map((entry) => {
    const { method, path, handler, config } = entry;
    const spot = spotOfRoute(method, path);
    lintRouteKeys(entry, spot, problems);
    const validation = readRouteConfig(config, spot, problems);
    const guards = validation
      ? [problems.attempt(spot, () => guard(validation, { method, path, mayHavePrefix: true }))]
      : [];
    problems.attempt(spot, () => refusePolicies(config));
    const add = problems.attempt(spot, () => adderOf(router, String(method)));
    const action = problems.attempt(spot, () => findAction(controllers, String(handler)));
    return () => add?.(path, ...guards, action);
  });
  problems.throwIfAny();
  for (const add of additions) add();
}

/** Running a route without the policies that guard it on Strapi would open it to anyone. */
function refusePolicies(config: unknown): void {
  for (const key of ['policies', 'middlewares']) {
    const listed = own(config, key);
    if (Array.isArray(listed) && listed.length > 0) {
      throw new Mistake(`Koa does not run "${key}". Add them with router.use(), and remove them from the route.`);
    }
  }
}

function adderOf(router: Router, method: string): (...args: unknown[]) => unknown {
  const known = [...METHODS, 'ALL'];
  const add = known.includes(method.toUpperCase()) && (router as Fields)[method.toLowerCase()];
  if (typeof add !== 'function') throw unknownName('method', method, known);
  return (...args) => add.apply(router, args) as unknown;
}

function findAction(controllers: object, handler: string): unknown {
  const keys = handler.split('.');
  // Controllers may be instances of classes, so inherited methods count, other than those of every object.
  const member = (holder: unknown, key: string): unknown =>
    holder && !(key in Object.prototype) ? (holder as Fields)[key] : undefined;
  const controller = keys.slice(0, -1).reduce(member, controllers);
  const action = member(controller, keys[keys.length - 1] ?? '');
  if (typeof action === 'function') return action.bind(controller);

  const known = Object.entries(controllers).flatMap(([name, actions]) =>
    isObject(actions) ? Object.keys(actions).map((key) => `${name}.${key}`) : name,
  );
  throw unknownName('handler', handler, known);
}
