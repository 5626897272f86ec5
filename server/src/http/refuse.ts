import { STATUS_CODES } from 'http';
import { explainConflict } from '../engine/conflict';
import { eventOfProgram, tell } from '../engine/on-failure';
import type { Program } from '../engine/program';
import type { Invalid } from '../engine/result';
import type { Run } from '../engine/run';
import type { Plan } from '../language/plan';
import type { HttpContext } from './context';
import { discardFiles } from './file-inputs';
import { respond, type ErrorFormat } from './respond';
import type { Route } from './route';

/** The message of a refusal that goes out with this status: the validator's own, or else the name of the status. */
export const headline = (plan: Plan, { message }: Invalid, status: number): string =>
  plan.message === undefined ? (STATUS_CODES[status] ?? message) : message;

/** Laravel's clients look for field errors under 422 alone. */
export const statusIn = (format: ErrorFormat, stated: number): number =>
  format === 'laravel' && stated === 400 ? 422 : stated;

/** Tells `onFailure` of what has failed in a request. Call it once, when the outcome is certain. */
export function tellOf<Context extends HttpContext>(
  program: Program,
  route: Route<Context>,
  ctx: Context,
  run: Run,
): void {
  const event = eventOfProgram(program, run);
  if (!event) return;
  const path = route.path(ctx);
  event.route = path === undefined ? undefined : `${ctx.method} ${path}`;
  if (route.tell) route.tell(ctx, event);
  else tell(program.setup, event);
}

export function refuse<Context extends HttpContext>(
  program: Program,
  route: Route<Context>,
  ctx: Context,
  run: Run,
  refusal: Invalid,
): void | Promise<void> {
  const { errorFormat } = route;
  if (program.setup.onFailure) tellOf(program, route, ctx, run);
  if (program.setup.messages.locales.length > 1) ctx.vary('Accept-Language');
  const status = statusIn(errorFormat, program.statusOf(refusal));
  return respond(ctx, errorFormat, {
    status,
    message: headline(program.plan, refusal, status),
    errors: refusal.errors,
  });
}

/**
 * Calls the controller, and refuses after all if someone else took a value between its lookup and the write. The
 * request's `files` then go, as those of any refused request do.
 */
export async function callWatchingForConflict<Context extends HttpContext>(
  program: Program,
  route: Route<Context>,
  ctx: Context,
  next: () => Promise<unknown>,
  { run, files }: { run: Run; files: readonly unknown[] },
): Promise<void> {
  let conflict: Run | undefined;
  const explain = async (error?: unknown): Promise<boolean> => {
    conflict = await explainConflict(run, error, route.foundTaken?.(ctx, error) ?? false);
    if (!conflict) return false;
    await discardFiles(files);
    await refuse(program, route, ctx, conflict, program.refusal(conflict));
    return true;
  };
  try {
    try {
      await next();
    } catch (error) {
      if (await explain(error)) return;
      throw error;
    }
    if (route.foundTaken?.(ctx)) await explain();
  } finally {
    if (!conflict && program.warns) tellOf(program, route, ctx, run);
  }
}
