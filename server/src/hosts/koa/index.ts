import type { RouteFacts } from '../../lint/routes';
import { readFlags, readOptions, variantOf, type Options } from '../../engine/options';
import type { Program } from '../../engine/program';
import type { Middleware } from '../../http/context';
import { readErrorFormat, type ErrorFormat } from '../../http/respond';
import { ConfigError } from '../../language/config-error';
import type { ValidatorDefinition } from '../../language/definition';
import type { VariantFlags } from '../../language/plan';
import { NOWHERE, Problems } from '../../language/problems';
import type { ValidatorPath } from '../../library/paths';
import { projectFolders } from '../../loader/folders';
import { isPreviousFlag, type RouteValidation } from '../../loader/route-config';
import { openWorkspace } from '../../loader/validator-files';
import { koaGuard, type KoaContext } from './guard';
import { addRoutes, type RouteEntry, type Router } from './routes';
import type { MiddlewareOf } from './types';

export interface KoaOptions extends Options {
  /** The folder that holds `api/` or `src/api/`. Without it, only inline validators can be used. */
  root?: string;
  /** Default `classic`. */
  errorFormat?: ErrorFormat;
}

/** Declared as a method, so that a caller may give `ctx` a type of their own. */
interface PreviousReader {
  read(ctx: KoaContext & { params: Record<string, string> }): unknown;
}

export interface KoaFlags extends VariantFlags {
  /** Answers live forms, through the Precognition protocol. */
  live?: boolean;
  /** Gives the record that the request changes, and may be async. It is `false` on a route that only creates. */
  previous?: false | PreviousReader['read'];
}

export interface Validate {
  /** The middleware for a dot path or an inline validator. Put it after the body parser. Throws a `ConfigError`. */
  <Path extends ValidatorPath, Flags extends KoaFlags = Record<never, never>>(
    validator: Path,
    flags?: Flags & Record<Exclude<keyof Flags, keyof KoaFlags>, never>,
  ): MiddlewareOf<Path, Flags>;
  (validator: ValidatorPath | ValidatorDefinition, flags?: KoaFlags): Middleware<KoaContext>;
  /** Adds the entries of a `routes.json` to a router. `"handler": "user.create"` is `controllers.user.create`. */
  routes(router: Router, routes: readonly RouteEntry[], controllers: object): void;
  /** Rejects with a `ConfigError` if a rule names an unknown model or column. Await it once the models are defined. */
  readonly ready: Promise<void>;
}

/** Reads a project's validators, and gives the factory of their middleware. Throws a `ConfigError`. */
export function createValidate(options: KoaOptions = {}): Validate {
  const setup = readOptions(options, ['root', 'errorFormat']);
  const errorFormat = readErrorFormat(options.errorFormat, 'classic');
  const problems = new Problems();
  const workspace = openWorkspace(options.root === undefined ? [] : projectFolders(options.root), setup, problems);
  problems.throwIfAny();
  workspace.logWarnings();

  const programs = new Set<Program>();

  function guard(validation: RouteValidation, route?: RouteFacts): Middleware<KoaContext> {
    const { source, flags, spot } = validation;
    const program = workspace.program(source, variantOf(options, flags), spot);
    // Models may be defined after the routes, but a missing store is certain now.
    if (!setup.store) program.checkModels();
    workspace.checkRoute(program.plan, { previous: validation.previous !== undefined }, spot);
    programs.add(program);
    const review = (facts: RouteFacts): void => workspace.review(program.plan, facts);
    if (route) review(route);
    return koaGuard(program, validation, errorFormat, review);
  }

  async function checkModels(): Promise<void> {
    // Lets the rest of the module that asked define its models and routes first.
    await new Promise(setImmediate);
    const found = new Problems();
    if (setup.store) workspace.checkModels(found);
    for (const program of programs) found.attempt(NOWHERE, () => program.checkModels());
    found.throwIfAny();
    for (const plan of [...workspace.plans.values(), ...[...programs].map((one) => one.plan)]) workspace.review(plan);
    if (setup.claims === 'database') await setup.store?.prepareClaims?.();
  }

  function validate(source: unknown, { live = false, previous, ...flags }: KoaFlags = {}): Middleware<KoaContext> {
    if (typeof live !== 'boolean') throw new ConfigError([{ file: 'options', message: '"live" is true or false.' }]);
    if (previous !== undefined && !isPreviousFlag(previous)) {
      throw new ConfigError([{ file: 'options', message: '"previous" is a function of the context, or false.' }]);
    }
    return guard({ source, flags: readFlags(flags), live, previous, spot: NOWHERE });
  }
  const routes: Validate['routes'] = (router, entries, controllers) => {
    addRoutes(router, entries, controllers, guard, problems.apart());
    workspace.logWarnings();
  };
  return Object.defineProperty(Object.assign(validate, { routes }), 'ready', { get: checkModels }) as Validate;
}
