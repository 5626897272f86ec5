import { explainConflict } from '../engine/conflict';
import type { Program } from '../engine/program';
import type { Invalid } from '../engine/result';
import type { Run } from '../engine/run';
import type { HttpContext } from './context';
import { respond } from './respond';
import type { Route } from './route';

export function refuse<Context extends HttpContext>(
  program: Program,
  route: Route<Context>,
  ctx: Context,
  refusal: Invalid,
): void {
  if (program.setup.messages.locales.length > 1) ctx.vary('Accept-Language');
  respond(ctx, route.errorFormat, { ...refusal, status: program.statusOf(refusal) });
}

/** Calls the controller, and refuses after all if someone else took a value between its lookup and the write. */
export async function callWatchingForConflict<Context extends HttpContext>(
  program: Program,
  route: Route<Context>,
  ctx: Context,
  next: () => Promise<unknown>,
  run: Run,
): Promise<void> {
  const explain = async (error?: unknown): Promise<boolean> => {
    const conflict = await explainConflict(run, error, route.foundTaken?.(ctx, error) ?? false);
    if (conflict) refuse(program, route, ctx, program.refusal(conflict));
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
