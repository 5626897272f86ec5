/** Judges a request that has been read. Nothing here changes the request or answers it. */
import type { RequestContext } from '../engine/context';
import { FieldRule } from '../engine/field-rule';
import { Finding } from '../engine/finding';
import type { Program } from '../engine/program';
import { Run } from '../engine/run';
import { own } from '../language/values';
import type { HttpContext } from './context';
import type { Payload, Unreadable } from './payload';
import type { Route, Verdict } from './route';
import { turnsOutEmpty, unreadBody } from './unread';
import { validatedSoFar } from './validated';

export function contextOf<Context extends HttpContext>(
  ctx: Context,
  route: Route<Context>,
  payload: Payload,
): RequestContext {
  return {
    user: own(ctx.state, 'user'),
    params: ctx.params,
    query: payload.query ?? ctx.request.query,
    headers: validatedSoFar(ctx)?.headers ?? ctx.request.headers,
    route: route.path(ctx),
    mayBeList: payload.mayBeList,
    state: ctx.state,
    previous: route.previous === false ? null : undefined,
  };
}

/** For a program with nothing to wait for. */
export function judgeNow(program: Program, { unreadable, fields }: Payload, context: RequestContext): Verdict {
  const run = unreadable ? unreadableRun(program, context, unreadable) : program.open(fields, context);
  return { run, result: unreadable ? program.result(run) : program.judge(run) };
}

/** Rejects with a `StoreError` or an `Unread` if there is no verdict. */
export async function judgeLater<Context extends HttpContext>(
  program: Program,
  route: Route<Context>,
  ctx: Context,
  payload: Payload,
  context: RequestContext,
  isEmpty = turnsOutEmpty,
): Promise<Verdict> {
  const isUnread = payload.unread && !(await isEmpty(ctx));
  const fault = isUnread && route.parserFault?.(ctx);
  if (fault) throw new Error(fault);
  if (payload.unreadable) return judgeNow(program, payload, context);
  if (route.previous) context.previous = (await route.previous(ctx as never)) ?? null;

  function judgeAlone(): Verdict | Promise<Verdict> {
    const run = program.start(payload.fields, context);
    if (!run.waits) return { run, result: program.result(run) };
    context.contentLocale = route.contentLocale?.(ctx, { fields: run.body, query: run.sources?.query ?? ctx.query });
    return settled(program, run);
  }

  const verdict = await (route.judge ? route.judge(ctx, payload.fields, context) : judgeAlone());
  // Without its body a request can still fail, and its errors say more than a 415 would.
  if (isUnread && verdict.result.valid) throw unreadBody();
  return verdict;
}

export async function settled(program: Program, run: Run): Promise<Verdict> {
  await program.settle(run);
  return { run, result: program.result(run) };
}

/** A run that has failed, before any rule, on the parts that cannot be read. */
export function unreadableRun({ setup }: Program, context: RequestContext, parts: readonly Unreadable[]): Run {
  const run = new Run(setup, undefined, context);
  const depth = { wording: 'depth', args: [String(setup.limits.depth)] };
  run.errors = parts.slice(0, setup.limits.errors).map(({ validation, field, source }) => {
    const label = field === '' ? 'body' : undefined;
    const rule = new FieldRule(validation, validation === 'limit' ? depth : { label });
    return new Finding(rule, field, undefined, undefined, source);
  });
  return run;
}
