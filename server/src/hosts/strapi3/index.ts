/** The plugin on Strapi 3.6, called from `config/functions/`. */
import type { Middleware } from '../../http/context';
import { Problems } from '../../language/problems';
import { hasOwn } from '../../language/values';
import { validatorService } from '../strapi/service';
import { PLUGIN, type Module, type RouteEntry, type Strapi3 } from './app';
import { createGuards, policiesOf } from './guards';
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
  beforeRouting(strapi, () => guardRoutes(strapi, project()));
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

function guardRoutes(strapi: Strapi3, project: Project): void {
  project.workspace.checkModels(project.problems);
  const guards = createGuards(strapi, project);
  project.problems.throwIfAny();
  project.workspace.presume((api) => attributesIn(api, project.workspace.setup.store));
  project.workspace.logWarnings();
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
