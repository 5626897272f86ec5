import type { Program } from '../../engine/program';
import type { HttpContext, Middleware, ParsedRequest } from '../../http/context';
import { createGuard } from '../../http/guard';
import { holderOf } from '../../http/payload';
import type { ErrorFormat } from '../../http/respond';
import type { Route } from '../../http/route';
import { Unread } from '../../http/unread';
import { knowsKey, type Variant } from '../../language/plan';
import { Problems } from '../../language/problems';
import { isObject, own, toText } from '../../language/values';
import type { Root, RouteValidation } from '../../loader/route-config';
import type { Enforcement } from './enforcement';
import { entryRoute } from './entry-route';
import { layoutOf } from './entry-write';
import type { KnownRoute } from './route-table';
import type { Strapi } from './types';
import type { Version } from './version';

/** What all the routes of one instance share. */
interface Surroundings {
  strapi: Strapi;
  version: Version;
  errorFormat: ErrorFormat;
  enforcement: Enforcement;
  /** Compiles a route's validator. With the `uid` of a content type, the attributes give its fields their types. */
  program(validation: RouteValidation, flags: Variant, uid?: string): Program;
}

/** How users-permissions, and Strapi's check of a `unique` attribute, refuse a value that is in use. */
const TAKEN = /already taken|must be unique/;

const describeCause = (cause: unknown): string => (cause instanceof Error && cause.stack) || String(cause);

/** Builds one route's middleware. */
export function guardRoute(host: Surroundings, known: KnownRoute, validation: RouteValidation): KnownRoute['guard'] {
  const { strapi, version, errorFormat } = host;
  const { route, path } = known;
  const name = `${route.method} ${path}`;
  const { write, root, schema } = layoutOf(strapi, known);
  const { root: stated, envelope } = validation;
  if (write?.stock && envelope !== undefined && root !== 'data') {
    const problems = new Problems();
    problems.add(
      validation.spot,
      `Strapi's own ${write.action} reads "data", which the envelope would leave unchecked.`,
    );
    problems.throwIfAny();
  }
  const compile = (flags: Variant = {}): Program =>
    host.program(validation, { ...validation.flags, ...flags }, schema?.uid);
  const program = compile();
  const declares = (key: string): boolean => knowsKey(program.plan.body, key);
  // A file that Strapi drops must not count as a value. An action that reads files itself says so by stating its root.
  const dropsFiles = write && root === 'data' && (write.stock || !stated);

  const guarded: Route = {
    root,
    envelope,
    entry: declares('data') ? 'never' : 'always',
    plainOutput: false,
    takesFile: dropsFiles ? (input) => version.storesUpload(input, strapi, write) : undefined,
    errorFormat,
    live: validation.live,
    previous: validation.previous ?? known.readDeleted,
    path: () => path,
    ...(write && schema && entryRoute(host, schema, write, program, compile)),
    contentLocale: (_ctx, request) => version.contentLocale(request, strapi, write),
    log: (cause) =>
      cause instanceof Unread
        ? strapi.log.warn(`[validator] ${name} was answered with ${cause.status}: ${cause.message}`)
        : strapi.log.error(`[validator] ${name} was answered with 503: ${describeCause(cause)}`),
    foundTaken: (_ctx, error) => TAKEN.test(String((error as Error | undefined)?.message)),
    tell(ctx, event) {
      const id = version.major === 5 ? (own(ctx.params, 'id') ?? own(ctx.params, 'documentId')) : undefined;
      const entry = write && { uid: write.uid, action: write.action, documentId: toText(id) };
      host.enforcement.checkpoint.events.add(program.setup, 'ofRoutes', ctx.state, { ...event, ...entry });
    },
    passed: (ctx, run, output) => host.enforcement.passed(ctx.state, program, run, output),
  };
  const validate = createGuard(program, guarded);

  const other = root === 'data' ? 'body' : 'data';
  const warn = (): void =>
    strapi.log.warn(
      `[validator] ${name} validates ${PLACES[root]}, but a request had its fields in ${PLACES[other]}. ` +
        `If the controller reads them there, add "validate_root": "${other}" to the route's config.`,
    );
  const middleware = stated ? validate : watchingRoot(validate, root, declares, warn);
  return { program, key: holderOf({ root, envelope }), middleware, route: guarded };
}

const PLACES = { data: '"data"', body: 'the body itself' };

/** Warns once of a request whose fields are in the other place. The verdict never depends on it. */
function watchingRoot(
  validate: Middleware,
  root: Root,
  declares: (key: string) => boolean,
  warn: () => void,
): Middleware {
  const holdsFields = (value: unknown): boolean => isObject(value) && Object.keys(value).some(declares);
  function isMisplaced(ctx: HttpContext): boolean {
    const { body } = ctx.request as ParsedRequest;
    const data = own(body, 'data');
    return root === 'data' ? data === undefined && holdsFields(body) : !declares('data') && holdsFields(data);
  }

  let warned = false;
  return (ctx, next) => {
    if (!warned && isMisplaced(ctx)) {
      warned = true;
      warn();
    }
    return validate(ctx, next);
  };
}
