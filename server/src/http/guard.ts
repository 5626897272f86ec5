/** The order of things in one request: read it, judge it, then answer it or call the controller. */
import { Claims, type Hold } from '../engine/claims';
import type { Program } from '../engine/program';
import { StoreError } from '../engine/result';
import type { RequestContext, Run } from '../engine/run';
import type { HttpContext, Middleware, ParsedRequest } from './context';
import { discardFiles } from './file-inputs';
import { readPayload, writePayload, type Payload } from './payload';
import { callWatchingForConflict, refuse } from './refuse';
import { respond } from './respond';
import type { Route } from './route';
import { publish } from './validated';
import { contextOf, judgeLater, judgeNow, type Verdict } from './verdict';

export type { Transformed } from './route';

/** The middleware of one route, on any host. */
export function createGuard<Context extends HttpContext>(program: Program, route: Route<Context>): Middleware<Context> {
  const { depth } = program.setup.limits;
  const waits = program.async || route.judge !== undefined;
  const claims = new Claims(program);

  const read = (ctx: Context): Payload => readPayload(ctx, route, program.plan.body, depth);

  /** Answers a request that failed, or hands its output on. True if it passed. */
  function conclude(ctx: Context, payload: Payload, sent: RequestContext, { run, result }: Verdict): boolean {
    if (result.valid) {
      writePayload(ctx.request as ParsedRequest, route, payload, result.value, depth);
      publish(ctx, result, sent);
      route.passed?.(ctx, run, result.value);
    } else {
      refuse(program, route, ctx, result);
    }
    return result.valid;
  }

  async function validateLater(ctx: Context, next: () => Promise<unknown>, hold?: Hold): Promise<unknown> {
    const request = ctx.request as ParsedRequest;
    const { files } = request;
    let passed: Run | undefined;
    try {
      const payload = read(ctx);
      const context = contextOf(ctx, route, payload);
      context.hold = hold;
      const verdict = await judgeLater(program, route, ctx, payload, context);
      if (conclude(ctx, payload, context, verdict)) passed = verdict.run;
    } catch (error) {
      if (!(error instanceof StoreError)) throw error;
      route.log(error.cause, ctx);
      respond(ctx, route.errorFormat, { status: error.status, message: error.message });
    } finally {
      if (files) await discardFiles(files, passed && request.files);
    }
    return passed && (passed.pending ? callWatchingForConflict(program, route, ctx, next, passed) : next());
  }

  return function validate(ctx, next) {
    if (waits || (ctx.request as ParsedRequest).files)
      return claims.forRequest(ctx.state, (hold) => validateLater(ctx, next, hold));
    // With nothing to wait for, the promises of an async function would cost more than the rules.
    try {
      const payload = read(ctx);
      const context = contextOf(ctx, route, payload);
      return conclude(ctx, payload, context, judgeNow(program, payload, context)) ? next() : Promise.resolve();
    } catch (error) {
      return Promise.reject(error);
    }
  };
}
