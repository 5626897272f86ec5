/** A route in report mode: the request is judged, and reaches its controller as it was sent. */
import { copyFor, dryRun } from '../engine/dry-run';
import type { Program } from '../engine/program';
import type { FieldError } from '../engine/result';
import { withinTimeLimit } from '../engine/time-limit';
import type { Fields } from '../language/values';
import type { HttpContext, Middleware, ParsedRequest } from './context';
import { isLive, LiveCheck } from './live';
import { fieldsIn, holderOf } from './payload';
import { createReader } from './read';
import { tellOf } from './refuse';
import type { Route, Verdict } from './route';
import { validatedSoFar } from './validated';
import { contextOf, judgeLater } from './verdict';

export function createReporter<Context extends HttpContext>(
  program: Program,
  route: Route<Context>,
): Middleware<Context> {
  const { plan, setup } = program;
  const read = createReader(plan, route, setup.limits.depth);
  const { previous } = route;
  const limited: Route<Context> = {
    ...route,
    previous: previous && ((ctx) => withinTimeLimit(setup, (async () => previous(ctx))(), () => 'No previous record')),
  };

  function judge(ctx: Context): Promise<Verdict> {
    const payload = read(ctx);
    const context = contextOf(ctx, route, payload);
    const { query, params, headers } = context;
    const [fields, parts] = [
      copyFor(setup, payload.fields),
      [query, params, headers].map((one) => copyFor(setup, one)),
    ];
    const copied = { ...context, query: parts[0], params: parts[1], headers: parts[2] };
    // Whoever reads the body later must find its stream untouched.
    return judgeLater(program, limited, ctx, { ...payload, fields }, copied, async () => false);
  }

  /** A controller that reads `ctx.state.validated` goes on working, with what was sent. */
  function publishAsSent(ctx: Context, warnings: FieldError[] = []): void {
    const { query, headers, body } = ctx.request as Context['request'] & ParsedRequest;
    const sent = { body: fieldsIn(body, holderOf(route)) ?? {}, query, params: ctx.params ?? {}, headers };
    const earlier = validatedSoFar(ctx);
    const warned = program.warns && { warnings: [...(earlier?.warnings ?? []), ...warnings] };
    (ctx.state as Fields).validated = { ...sent, ...earlier, ...warned };
  }

  return async function report(ctx, next) {
    if (route.live) ctx.vary('Precognition');
    // A live form only asks what it would be told, so its controller must not run. It would be told nothing.
    if (route.live && isLive(ctx)) {
      const check = LiveCheck.of(ctx);
      return route.leavesLiveAnswer?.(ctx) ? next() : check.answer();
    }
    const verdict = await dryRun(setup, `${ctx.method} ${route.path(ctx) ?? 'request'}`, () => judge(ctx));
    if (verdict) tellOf(program, route, ctx, verdict.run);
    publishAsSent(ctx, verdict?.result.warnings);
    return next();
  };
}
