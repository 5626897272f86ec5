import { explainConflict } from '../engine/conflict';
import type { Program } from '../engine/program';
import { StoreError, type Valid } from '../engine/result';
import { Run, type RequestContext } from '../engine/run';
import { Site } from '../engine/site';
import { own, type Fields } from '../language/values';
import type { HttpContext, Middleware, ParsedRequest, Validated } from './context';
import { discardFiles } from './file-inputs';
import { readPayload, writePayload, type Layout, type Payload, type Unreadable } from './payload';
import { respond, type ErrorFormat } from './respond';

/** A request's parts after the validator's transforms, as the controller will see them. */
export interface Transformed {
  fields: unknown;
  query: unknown;
}

/** What a host says of one route. */
export interface Route<Context extends HttpContext = HttpContext> extends Layout {
  errorFormat: ErrorFormat;
  /** Its path pattern. */
  path(ctx: Context): string | undefined;
  /** The locale of the content that the request writes. */
  contentLocale?(ctx: Context, request: Transformed): string | undefined;
  /** Records why a request was answered with 503. */
  log(cause: unknown, ctx: Context): void;
  /** Whether the controller, which threw `error` or answered, found a value taken without naming the column. */
  foundTaken?(ctx: Context, error?: unknown): boolean;
  /** Told of each request that passes, before its controller runs. */
  passed?(ctx: Context, run: Run, output: unknown): void;
}

/** The middleware of one route, on any host. */
export function createGuard<Context extends HttpContext>(program: Program, route: Route<Context>): Middleware<Context> {
  const { limits, messages } = program.setup;

  function refuse(ctx: Context, run: Run): void {
    const refusal = program.refusal(run);
    if (messages.locales.length > 1) ctx.vary('Accept-Language');
    respond(ctx, route.errorFormat, { ...refusal, status: program.statusOf(refusal) });
  }

  /** Someone else may have taken a value between its lookup and the write. */
  async function callWatchingForConflict(ctx: Context, next: () => Promise<unknown>, run: Run): Promise<void> {
    const explain = async (error?: unknown): Promise<boolean> => {
      const conflict = await explainConflict(run, error, route.foundTaken?.(ctx, error) ?? false);
      if (conflict) refuse(ctx, conflict);
      return conflict !== undefined;
    };
    try {
      await next();
    } catch (error) {
      if (await explain(error)) return;
      throw error;
    }
    if (route.foundTaken?.(ctx)) await explain();
  }

  function start(ctx: Context, payload: Payload): Run {
    const context = contextOf(ctx, route, payload);
    const { unreadable, fields } = payload;
    return unreadable ? unreadableRun(program, context, unreadable) : program.start(fields, context);
  }

  /** Answers a run that failed, or hands its output on. True if it passed. */
  function conclude(ctx: Context, payload: Payload, run: Run): boolean {
    const result = program.result(run);
    if (result.valid) {
      writePayload(ctx.request as ParsedRequest, route, payload, result.value, limits.depth);
      publish(ctx, result, run.context);
      route.passed?.(ctx, run, result.value);
    } else {
      refuse(ctx, run);
    }
    return result.valid;
  }

  const read = (ctx: Context): Payload => readPayload(ctx, route, program.plan.body, limits.depth);

  async function validateLater(ctx: Context, next: () => Promise<unknown>): Promise<unknown> {
    const request = ctx.request as ParsedRequest;
    const { files } = request;
    let passed: Run | undefined;
    try {
      const payload = read(ctx);
      const run = start(ctx, payload);
      if (run.pending) {
        const query = run.sources?.query ?? ctx.query;
        run.context.contentLocale = route.contentLocale?.(ctx, { fields: run.body, query });
        await program.settle(run);
      }
      if (conclude(ctx, payload, run)) passed = run;
    } catch (error) {
      if (!(error instanceof StoreError)) throw error;
      route.log(error.cause, ctx);
      respond(ctx, route.errorFormat, { status: error.status, message: error.message });
    } finally {
      if (files) await discardFiles(files, passed && request.files);
    }
    return passed && (passed.pending ? callWatchingForConflict(ctx, next, passed) : next());
  }

  return function validate(ctx, next) {
    if (program.async || (ctx.request as ParsedRequest).files) return validateLater(ctx, next);
    // With nothing to wait for, the promises of an async function would cost more than the rules.
    try {
      const payload = read(ctx);
      return conclude(ctx, payload, start(ctx, payload)) ? next() : Promise.resolve();
    } catch (error) {
      return Promise.reject(error);
    }
  };
}

function contextOf<Context extends HttpContext>(ctx: Context, route: Route<Context>, payload: Payload): RequestContext {
  return {
    user: own(ctx.state, 'user'),
    params: ctx.params,
    query: ctx.request.query,
    headers: ctx.request.headers,
    route: route.path(ctx),
    mayBeList: payload.mayBeList,
  };
}

function unreadableRun({ setup }: Program, context: RequestContext, parts: readonly Unreadable[]): Run {
  const run = new Run(setup, undefined, context);
  run.errors = parts
    .slice(0, setup.limits.errors)
    .map(({ validation, field }) => run.error(new Site(validation), field, undefined));
  return run;
}

/** Node's headers must stay text, so their output is in `ctx.state.validated` alone. */
function publish(ctx: HttpContext, { value, query, params, headers }: Valid, sent: RequestContext): void {
  if (params) ctx.params = params;
  // `@koa/router` keeps a second reference to them.
  if (params && 'params' in ctx.request) ctx.request.params = params;
  if (query && query !== sent.query) replaceQuery(ctx.request, query);
  const validated: Validated = {
    body: value,
    query: query ?? (sent.query as Fields),
    params: (ctx.params ?? {}) as Fields,
    headers: headers ?? (sent.headers as Fields),
  };
  (ctx.state as Fields).validated = validated;
}

/** Koa's own setter would turn the cast values back into text. A later assignment goes to it as usual. */
function replaceQuery(request: object, query: Fields): void {
  Object.defineProperty(request, 'query', {
    configurable: true,
    enumerable: true,
    get: () => query,
    set(this: Fields, next: unknown) {
      delete this.query;
      this.query = next;
    },
  });
}
