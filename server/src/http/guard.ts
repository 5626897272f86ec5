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
import type { Payload } from './payload';
import { createReader } from './read';
import { turnOfRecord } from './record-turn';
import { callWatchingForConflict, refuse } from './refuse';
import { respond } from './respond';
import type { Route, Verdict } from './route';
import { Unread } from './unread';
import { publish } from './validated';
import { contextOf, judgeLater, judgeNow } from './verdict';
import { writePayload } from './write';

type Next = () => Promise<unknown>;

/** The middleware of one route, on any host. */
export function createGuard<Context extends HttpContext>(program: Program, route: Route<Context>): Middleware<Context> {
  const { plan } = program;
  const { depth } = program.setup.limits;
  const waits = program.async || route.judge !== undefined || Boolean(route.previous);
  const claims = new Claims(program);
  const read = createReader(plan, route, depth);

  function handOver(ctx: Context, payload: Payload, sent: RequestContext, result: Valid): void {
    writePayload(ctx.request as ParsedRequest, route, payload, result.value, depth);
    publish(ctx, plan, payload, sent, result);
  }

  /** Answers a request that failed, or hands its output on. True if it passed. */
  function conclude(ctx: Context, payload: Payload, sent: RequestContext, { run, result }: Verdict): boolean {
    if (result.valid) {
      handOver(ctx, payload, sent, result);
      route.passed?.(ctx, run, result.value);
    } else {
      refuse(program, route, ctx, result);
    }
    return result.valid;
  }

  function answerWithoutVerdict(ctx: Context, error: unknown): void {
    if (!(error instanceof StoreError || error instanceof Unread)) throw error;
    const [cause, message] = error instanceof Unread ? [error, error.answer] : [error.cause, error.message];
    route.log(cause, ctx);
    respond(ctx, route.errorFormat, { status: error.status, message });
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
      const verdict = await judgeLater(program, route, ctx, payload, context);
      if (conclude(ctx, payload, context, verdict)) passed = verdict.run;
    } catch (error) {
      answerWithoutVerdict(ctx, error);
    } finally {
      if (files.length > 0) await discardFiles(files, passed && request);
    }
    return passed && (passed.pending ? callWatchingForConflict(program, route, ctx, next, passed) : next());
  }

  async function checkLive(ctx: Context, next: Next): Promise<void> {
    const files = filesOf(ctx.request as ParsedRequest);
    const check = LiveCheck.of(ctx);
    const asked = check.asked(route.root === 'data' && !knowsKey(plan.body, 'data') ? 'data' : undefined);
    try {
      const payload = read(ctx);
      const context = { ...contextOf(ctx, route, payload), ruleFilter: onlyAsked(asked) };
      const { result } = await judgeLater(program, route, ctx, payload, context);
      if (program.setup.messages.locales.length > 1) ctx.vary('Accept-Language');
      if (!result.valid) check.note(result.message, result.errors, asked);
      if (!route.leavesLiveAnswer?.(ctx)) return check.answer();
      if (result.valid) handOver(ctx, payload, context, result);
      await next();
    } catch (error) {
      answerWithoutVerdict(ctx, error);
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
    let passed: boolean;
    try {
      const payload = read(ctx);
      if (payload.unread) return validateLater(ctx, next);
      const context = contextOf(ctx, route, payload);
      passed = conclude(ctx, payload, context, judgeNow(program, payload, context));
    } catch (error) {
      return Promise.resolve().then(() => answerWithoutVerdict(ctx, error));
    }
    return passed ? next() : Promise.resolve();
  };
}
