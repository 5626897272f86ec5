import { readFlags, readOptions, variantOf, type Options } from '../../engine/options';
import type { Program } from '../../engine/program';
import type { HttpContext, Middleware, ParsedRequest } from '../../http/context';
import { createGuard } from '../../http/guard';
import { readErrorFormat, type ErrorFormat } from '../../http/respond';
import type { ValidatorDefinition } from '../../language/definition';
import { knowsKey, type VariantFlags } from '../../language/plan';
import { NOWHERE, Problems } from '../../language/problems';
import type { ValidatorPath } from '../../library/paths';
import { projectFolders } from '../../loader/folders';
import type { RouteValidation } from '../../loader/route-config';
import { openWorkspace } from '../../loader/validator-files';
import { addRoutes, type RouteEntry, type Router } from './routes';

export interface KoaOptions extends Options {
  /** The folder that holds `api/` or `src/api/`. Without it, only inline validators can be used. */
  root?: string;
  /** Default `classic`. */
  errorFormat?: ErrorFormat;
}

export interface KoaContext extends HttpContext {
  app: { emit(event: string, ...args: unknown[]): unknown };
  req: { readableEnded: boolean };
  /** Set by `@koa/router`. */
  _matchedRoute?: unknown;
}

export interface Validate {
  /** The middleware for a dot path or an inline validator. Put it after the body parser. Throws a `ConfigError`. */
  (validator: ValidatorPath | ValidatorDefinition, flags?: VariantFlags): Middleware<KoaContext>;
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

  function guard({ source, flags, root = 'body', spot }: RouteValidation): Middleware<KoaContext> {
    const program = workspace.program(source, variantOf(options, flags), spot);
    // Models may be defined after the routes, but a missing store is certain now.
    if (!setup.store) program.checkModels();
    programs.add(program);

    const ownsData = knowsKey(program.plan.body, 'data');
    const validate = createGuard<KoaContext>(program, {
      root,
      entry: ownsData ? 'never' : 'alone',
      plainOutput: true,
      errorFormat,
      path: (ctx) => (typeof ctx._matchedRoute === 'string' ? ctx._matchedRoute : undefined),
      log: (cause, ctx) => ctx.app.emit('error', cause instanceof Error ? cause : new Error(String(cause)), ctx),
    });
    return (ctx, next) => (isUnparsed(ctx) ? Promise.reject(new Error(NO_PARSER)) : validate(ctx, next));
  }

  async function checkModels(): Promise<void> {
    // Lets the rest of the module that asked define its models and routes first.
    await new Promise(setImmediate);
    const found = new Problems();
    if (setup.store) workspace.checkModels(found);
    for (const program of programs) found.attempt(NOWHERE, () => program.checkModels());
    found.throwIfAny();
  }

  const validate = (source: unknown, flags: VariantFlags = {}): Middleware<KoaContext> =>
    guard({ source, flags: readFlags(flags), spot: NOWHERE });
  const routes: Validate['routes'] = (router, entries, controllers) => addRoutes(router, entries, controllers, guard);
  return Object.defineProperty(Object.assign(validate, { routes }), 'ready', { get: checkModels }) as Validate;
}

const NO_PARSER =
  'The request has a body that nothing has parsed. Put a body parser, such as koa-body, before validate().';

/** A parser that came after us would hand the controller a body that was never checked. */
const isUnparsed = (ctx: KoaContext): boolean =>
  (ctx.request as ParsedRequest).body === undefined &&
  ['POST', 'PUT', 'PATCH'].includes(ctx.method) &&
  !ctx.req.readableEnded &&
  (ctx.request as { length?: number }).length !== 0 &&
  Boolean(ctx.is('json', 'urlencoded'));
