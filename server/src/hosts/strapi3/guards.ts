import type { HttpContext, Middleware } from '../../http/context';
import { createGuard } from '../../http/guard';
import { inside } from '../../language/problems';
import { own } from '../../language/values';
import { isNearRouteKey } from '../../lint/route-keys';
import { readRouteConfig, refuseStrayKeys, type RouteValidation } from '../../loader/route-config';
import type { RouteEntry, Strapi3 } from './app';
import { refuseEnforce, type Project } from './project';
import { storesUpload } from './media';
import { areTwins, createLocator, routeTables, type RouteTable } from './routes';

/** How a route could call strapi-plugin-validator by hand. */
const FORMER_POLICY = 'plugins::validator.validate';

/** Strapi takes one policy without an array around it. */
const listedPolicies = ({ config }: RouteEntry): unknown[] => [config?.policies || []].flat();

/** An app's own plugin may be called `validator`, and its policy then is no leftover. */
const isLeftover = (strapi: Strapi3, policy: unknown): boolean => policy === FORMER_POLICY && !strapi.plugins.validator;

/** The policies that run before a route's guard. */
export const policiesOf = (strapi: Strapi3, route: RouteEntry): unknown[] =>
  listedPolicies(route).filter((policy) => !isLeftover(strapi, policy));

const hasLeftover = (strapi: Strapi3, route: RouteEntry): boolean =>
  listedPolicies(route).some((one) => isLeftover(strapi, one));

const isOurs = (strapi: Strapi3, route: RouteEntry): boolean =>
  Object.keys({ ...route, ...route.config }).some(isNearRouteKey) || hasLeftover(strapi, route);

/** The routes that have a key of ours, however it is spelt, and their twins. */
export const validatedRoutes = (strapi: Strapi3): RouteEntry[] =>
  routeTables(strapi).flatMap(({ routes }) => {
    const ours = routes.filter((route) => isOurs(strapi, route));
    return routes.filter((route) => ours.some((other) => other === route || areTwins(route, other)));
  });

/** The guard of each route that needs one. Mistakes go to the project's `problems`. */
export const createGuards = (strapi: Strapi3, project: Project): Map<RouteEntry, Middleware> =>
  new Map(routeTables(strapi).flatMap((table) => guardsOf(strapi, project, table)));

function guardsOf(strapi: Strapi3, project: Project, { routes, owns }: RouteTable): [RouteEntry, Middleware][] {
  const { folders, problems } = project;
  const ours = routes.filter((route) => isOurs(strapi, route));
  if (ours.length === 0) return [];

  const locate = createLocator(folders.filter(owns));
  const guards = new Map<RouteEntry, Middleware>();
  for (const route of ours) {
    const spot = locate(route);
    refuseStrayKeys(route, spot, problems);
    const validation = readRouteConfig(route.config, inside(spot, 'config'), problems);
    const guard = validation && problems.attempt(spot, () => guardOf(strapi, project, route, validation));
    if (guard) guards.set(route, guard);
    if (!validation && hasLeftover(strapi, route)) {
      problems.add(
        inside(spot, 'config', 'policies'),
        `The route has no "validate". Add it, or remove "${FORMER_POLICY}".`,
      );
    }
  }

  return routes.flatMap((route): [RouteEntry, Middleware][] => {
    const guard = guards.get(route) ?? [...guards].find(([other]) => areTwins(route, other))?.[1];
    return guard ? [[route, guard]] : [];
  });
}

function guardOf(strapi: Strapi3, project: Project, route: RouteEntry, validation: RouteValidation): Middleware {
  const { source, flags, root = 'body', envelope, live, previous, spot } = validation;
  const program = project.workspace.program(source, project.variant(flags), spot);
  refuseEnforce(program.plan, project.problems);
  program.checkModels();
  project.workspace.checkRoute(program.plan, { previous: previous !== undefined }, spot);
  const path = route.path?.trim();
  project.workspace.review(program.plan, { method: route.method ?? '', path: path ?? '' });
  return createGuard(program, {
    root,
    envelope,
    entry: 'always',
    plainOutput: false,
    takesFile: (name) => storesUpload(strapi, route, name),
    errorFormat: project.errorFormat,
    live,
    previous,
    path: () => path,
    log: (cause) => strapi.log.error(cause instanceof Error ? cause : String(cause)),
    foundTaken,
  });
}

/** The controllers of users-permissions catch a unique index's error, and answer with a message id of their own. */
function foundTaken({ status, body }: HttpContext): boolean {
  const id = status === 400 && ['data', 0, 'messages', 0, 'id'].reduce<unknown>(own, body);
  return id === 'Auth.form.error.email.taken' || id === 'Auth.form.error.username.taken';
}
