import type { RouteFacts } from '../../lint/routes';
import { OPTIONS_SPOT, readFlags, readOptions, variantOf, type Options } from '../../engine/options';
import type { Program } from '../../engine/program';
import type { Workspace } from '../../engine/workspace';
import type { Middleware } from '../../http/context';
import { readErrorFormat, type ErrorFormat } from '../../http/respond';
import type { ValidatorDefinition } from '../../language/definition';
import type { VariantFlags } from '../../language/plan';
import { NOWHERE, Problems } from '../../language/problems';
import { own } from '../../language/values';
import { originOf } from '../../library/origins';
import type { Listed, Naming, ValidatorPath } from '../../library/paths';
import type { Validator } from '../../library/validator';
import { projectFolders } from '../../loader/folders';
import { ENVELOPE_FORM, isEnvelope, isPreviousFlag, type RouteValidation } from '../../loader/route-config';
import { openWorkspace } from '../../loader/validator-files';
import { koaGuard, type KoaContext } from './guard';
import { addRoutes, type RouteEntry, type Router } from './routes';
import type { MiddlewareFor, MiddlewareOf } from './types';

export interface KoaOptions extends Options {
  /** The folder that holds `api/` or `src/api/`. Without it, no files are read. */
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
  /** The key of the body that the fields are under, as in `{ user: { … } }`. */
  envelope?: string;
  /** Gives the record that the request changes, and may be async. It is `false` on a route that only creates. */
  previous?: false | PreviousReader['read'];
}

/** `Name` is those of the option `validators`. */
export interface Validate<Name extends string = never> {
  /** The middleware for a dot path, a definition or a compiled validator. Put it after the body parser. Throws a `ConfigError`. */
  <Path extends ValidatorPath, Flags extends KoaFlags = Record<never, never>>(
    validator: Path,
    flags?: Flags & Record<Exclude<keyof Flags, keyof KoaFlags>, never>,
  ): MiddlewareOf<Path, Flags>;
  <Output, Input, Flags extends KoaFlags = Record<never, never>>(
    validator: Validator<Output, Input>,
    flags?: Flags & Record<Exclude<keyof Flags, keyof KoaFlags>, never>,
  ): MiddlewareFor<Output, Flags>;
  (validator: ValidatorPath | Name | ValidatorDefinition, flags?: KoaFlags): Middleware<KoaContext>;
  /** Adds the entries of a `routes.json` to a router. `"handler": "user.create"` is `controllers.user.create`. */
  routes(router: Router, routes: readonly RouteEntry[], controllers: object): void;
  /** Rejects with a `ConfigError` if a rule names an unknown model or column. Await it once the models are defined. */
  readonly ready: Promise<void>;
}

/** Reads a project's validators, and gives the factory of their middleware. Throws a `ConfigError`. */
export function createValidate<Name extends string = never>(
  options: KoaOptions & Naming<Name> = {},
): Validate<Listed<Name>> {
  const setup = readOptions(options, ['root', 'errorFormat']);
  const errorFormat = readErrorFormat(options.errorFormat, 'classic');
  const problems = new Problems();
  const workspace = openWorkspace(options.root === undefined ? [] : projectFolders(options.root), setup, problems);
  problems.throwIfAny();
  workspace.logWarnings();

  const programs = new Map<Program, Workspace>();

  function guard(validation: RouteValidation, route?: RouteFacts): Middleware<KoaContext> {
    const { spot } = validation;
    // A compiled validator keeps the options that it was compiled with.
    const origin = originOf(validation.source) ?? { workspace, source: validation.source, flags: options };
    const { workspace: home, source } = origin;
    const program = home.program(source, variantOf(origin.flags, validation.flags), spot);
    // Models may be defined after the routes, but a missing store is certain now.
    if (!home.setup.store) program.checkModels();
    home.checkRoute(program.plan, { previous: validation.previous !== undefined }, spot);
    programs.set(program, home);
    const review = (facts: RouteFacts): void => home.review(program.plan, facts);
    if (route) review(route);
    return koaGuard(program, validation, errorFormat, review);
  }

  async function checkModels(): Promise<void> {
    // Lets the rest of the module that asked define its models and routes first.
    await new Promise(setImmediate);
    const found = new Problems();
    if (setup.store) workspace.checkModels(found);
    for (const program of programs.keys()) found.attempt(NOWHERE, () => program.checkModels());
    found.throwIfAny();
    for (const plan of workspace.plans.values()) workspace.review(plan);
    for (const [{ plan }, home] of programs) home.review(plan);
    if (setup.claims === 'database') await setup.store?.prepareClaims?.();
  }

  function validate(source: unknown, given: KoaFlags = {}): Middleware<KoaContext> {
    const { live = false, previous, envelope, ...flags } = given;
    const found = new Problems();
    const expect = (isRight: boolean, message: string): unknown => isRight || found.add(OPTIONS_SPOT, message);
    expect(typeof live === 'boolean', '"live" is true or false.');
    expect(previous === undefined || isPreviousFlag(previous), '"previous" is a function of the context, or false.');
    expect(envelope === undefined || isEnvelope(envelope), `"envelope" ${ENVELOPE_FORM}.`);
    expect(
      own(source, '~standard') === undefined || originOf(source) !== undefined,
      'A route takes a validator of a whole body that this package has compiled, and not one of a single value.',
    );
    found.throwIfAny();
    return guard({ source, flags: readFlags(flags), live, previous, envelope, spot: NOWHERE });
  }
  const routes: Validate['routes'] = (router, entries, controllers) => {
    addRoutes(router, entries, controllers, guard, problems.apart());
    workspace.logWarnings();
  };
  return Object.defineProperty(Object.assign(validate, { routes }), 'ready', { get: checkModels }) as Validate<
    Listed<Name>
  >;
}
