import { StoreError } from '../../engine/result';
import type { HttpContext } from '../../http/context';
import { RuleError } from '../../rules/custom';
import type { Strapi } from '../strapi/types';

/** In the format that the admin panel reads, whatever the app's `errorFormat`. */
export function refuse(ctx: HttpContext, status: number, message: string): void {
  ctx.status = status;
  ctx.body = { data: null, error: { status, name: 'ValidatorError', message, details: {} } };
}

/** Answers a lookup or a custom rule that failed, and throws any other error. `where` is for the log. */
export function refuseFailure(ctx: HttpContext, { log }: Strapi, error: unknown, where: string): void {
  if (!(error instanceof StoreError || error instanceof RuleError)) throw error;
  const [status, what] = error instanceof StoreError ? [503, 'A lookup'] : [500, 'A custom rule'];
  log.error(`[validator] ${what} of ${where}: ${String(error.cause)}`);
  refuse(ctx, status, `${what} failed. The server's log has the cause.`);
}
