/** The plugin on Strapi 3.6, called from `config/functions/`. */
import { closedRoute, survived } from '../../http/closed';
import type { Middleware } from '../../http/context';
import { ConfigError } from '../../language/config-error';
import { Problems } from '../../language/problems';
import { hasOwn } from '../../language/values';
import { validatorService } from '../strapi/service';
import { PLUGIN, type Module, type RouteEntry, type Strapi3 } from './app';
import { createGuards, policiesOf, validatedRoutes } from './guards';
import { attributesIn, openProject, type Project } from './project';
import { routeTables, spotOfName } from './routes';

/** The routes whose guard Strapi's router has taken. */
const guarded = new WeakSet<RouteEntry>();

export function register(strapi: Strapi3): void {
  // Opened late, since the app's own `register` runs after ours and may add rules to Indicative.
  let opened: Project | undefined;
  const project = (): Project => (opened ??= openProject(strapi));

  const plugin = strapi.plugins[PLUGIN] as Module;
  plugin.services = { validator: validatorService(project) };
  plugin.config = { ...plugin.config, policies: { validate: takeGuard } };
  beforeRouting(strapi, () => guardRoutes(strapi, guardsOf(strapi, project)));
}

/** How guards get onto routes is not documented, so this makes sure that they did. Throws a `ConfigError`. */
export function bootstrap(strapi: Strapi3): void {
  const problems = new Problems();
  for (const route of routeTables(strapi).flatMap(({ routes }) => routes)) {
    if (!hasOwn(route.config ?? {}, 'validate') || guarded.has(route)) continue;
    problems.add(spotOfName(route), 'It has "validate" but is not guarded. Add it before Strapi\'s router is loaded.');
  }
  problems.throwIfAny();
}

/**
 * The one moment that suits, whatever the app's `load` order. The models are ready, other middlewares have edited the
 * routes, and users-permissions, which closes every route that has `policies`, has seen the lists as they were written.
 */
function beforeRouting({ middleware }: Strapi3, action: () => void): void {
  const { load } = middleware.router;
  const initialize = (): unknown => {
    action();
    return load.initialize();
  };
  middleware.router = { ...middleware.router, load: { ...load, initialize } };
}

function soundGuards(strapi: Strapi3, project: Project): Map<RouteEntry, Middleware> {
  project.workspace.checkModels(project.problems);
  const guards = createGuards(strapi, project);
  project.problems.throwIfAny();
  project.workspace.presume((api) => attributesIn(api, project.workspace.setup.store));
  project.workspace.logWarnings();
  return guards;
}

/** `strapi develop` survives a mistake, and refuses every route that has a validator or may have been meant to. */
function guardsOf(strapi: Strapi3, project: () => Project): Map<RouteEntry, Middleware> {
  try {
    return soundGuards(strapi, project());
  } catch (error) {
    if (!(error instanceof ConfigError) || strapi.config.get(['autoReload']) !== true) throw error;
    strapi.log.error(survived(error.problems, 'every route that is validated'));
    return new Map(validatedRoutes(strapi).map((route) => [route, closedRoute('classic')]));
  }
}

function guardRoutes(strapi: Strapi3, guards: Map<RouteEntry, Middleware>): void {
  for (const [route, guard] of guards) {
    const take = (): Middleware => {
      guarded.add(route);
      return guard;
    };
    const policy = [`plugins::${PLUGIN}.validate`, take];
    route.config = { ...route.config, policies: [...policiesOf(strapi, route), policy] };
  }
}

/** A policy written as an array is a factory and its arguments, which the router calls once. */
const takeGuard = (take: () => Middleware): Middleware => take();
