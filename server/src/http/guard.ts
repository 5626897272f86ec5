/** The order of things in one request: read it, judge it, then answer it or call the controller. */
import { Claims } from '../engine/claims';
import type { Hold } from '../engine/claims/hold';
import type { RequestContext } from '../engine/context';
import type { Program } from '../engine/program';
import { StoreError, type Valid } from '../engine/result';
import type { Run } from '../engine/run';
import { knowsKey } from '../language/plan';
import type { HttpContext, Middleware, ParsedRequest } from './context';
import { discardFiles, filesOf, hasFiles } from './file-inputs';
import { isLive, LiveCheck, onlyAsked } from './live';
import { holderOf, type Payload } from './payload';
import { createReader } from './read';
import { turnOfRecord } from './record-turn';
import { callWatchingForConflict, headline, refuse, tellOf } from './refuse';
import { createReporter } from './report';
import { respond } from './respond';
import type { Route } from './route';
import { Unread } from './unread';
import { publish } from './validated';
import { contextOf, judgeLater, judgeNow } from './verdict';
import { writePayload } from './write';

type Next = () => Promise<unknown>;

/** The middleware of one route, on any host. */
export function createGuard<Context extends HttpContext>(program: Program, route: Route<Context>): Middleware<Context> {
  const { plan } = program;
  if (plan.mode === 'report') return createReporter(program, route);
  const { depth } = program.setup.limits;
  const waits = program.async || route.judge !== undefined || Boolean(route.previous);
  const claims = new Claims(program);
  const holder = holderOf(route);
  const read = createReader(plan, route, depth);

  function handOver(ctx: Context, payload: Payload, sent: RequestContext, result: Valid): void {
    writePayload(ctx.request as ParsedRequest, route, payload, result.value, depth);
    publish(ctx, plan, payload, sent, result);
  }

  function accept(ctx: Context, payload: Payload, sent: RequestContext, run: Run, result: Valid): void {
    handOver(ctx, payload, sent, result);
    route.passed?.(ctx, run, result.value);
    // After a lookup the request may yet be refused, and `callWatchingForConflict` tells of it either way.
    if (program.warns && !run.pending) tellOf(program, route, ctx, run);
  }

  async function answerWithoutVerdict(ctx: Context, error: unknown): Promise<void> {
    if (!(error instanceof StoreError || error instanceof Unread)) throw error;
    const [cause, message] = error instanceof Unread ? [error, error.answer] : [error.cause, error.message];
    route.log(cause, ctx);
    await respond(ctx, route.errorFormat, { status: error.status, message, errors: [] });
  }

  async function validateLater(
    ctx: Context,
    next: Next,
    hold?: Hold,
    takeTurn?: () => Promise<void>,
  ): Promise<unknown> {
    const request = ctx.request as ParsedRequest;
    const files = filesOf(request);
    let passed: Run | undefined;
    try {
      const payload = read(ctx);
      const context = contextOf(ctx, route, payload);
      context.hold = hold;
      if (takeTurn) await takeTurn();
      const { run, result } = await judgeLater(program, route, ctx, payload, context);
      if (!result.valid) return await refuse(program, route, ctx, run, result);
      accept(ctx, payload, context, run, result);
      passed = run;
    } catch (error) {
      await answerWithoutVerdict(ctx, error);
    } finally {
      if (files.length > 0) await discardFiles(files, passed && request);
    }
    if (!passed) return undefined;
    return passed.pending ? callWatchingForConflict(program, route, ctx, next, { run: passed, files }) : next();
  }

  async function checkLive(ctx: Context, next: Next): Promise<void> {
    const files = filesOf(ctx.request as ParsedRequest);
    const check = LiveCheck.of(ctx);
    const asked = check.asked(holder !== undefined && !knowsKey(plan.body, holder) ? holder : undefined);
    try {
      const payload = read(ctx);
      const context = { ...contextOf(ctx, route, payload), ruleFilter: onlyAsked(asked) };
      const { result } = await judgeLater(program, route, ctx, payload, context);
      if (program.setup.messages.locales.length > 1) ctx.vary('Accept-Language');
      if (!result.valid) check.note(headline(plan, result, 422), result.errors, asked);
      if (!route.leavesLiveAnswer?.(ctx)) return await check.answer();
      if (result.valid) handOver(ctx, payload, context, result);
      await next();
    } catch (error) {
      await answerWithoutVerdict(ctx, error);
    } finally {
      await discardFiles(files);
    }
  }

  return function validate(ctx, next) {
    if (route.live) {
      ctx.vary('Precognition');
      if (isLive(ctx)) return checkLive(ctx, next);
    }
    if (waits || hasFiles(ctx.request as ParsedRequest)) {
      const turn = route.turn?.(ctx) ?? turnOfRecord(program, route, ctx);
      return claims.forRequest(ctx.state, turn, (hold, take) => validateLater(ctx, next, hold, take));
    }
    // With nothing to wait for, the promises of an async function would cost more than the rules.
    try {
      const payload = read(ctx);
      if (payload.unread) return validateLater(ctx, next);
      const context = contextOf(ctx, route, payload);
      const { run, result } = judgeNow(program, payload, context);
      if (!result.valid) return Promise.resolve(refuse(program, route, ctx, run, result));
      accept(ctx, payload, context, run, result);
    } catch (error) {
      return answerWithoutVerdict(ctx, error);
    }
    return next();
  };
}
