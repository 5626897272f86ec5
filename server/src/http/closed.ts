/** Under `strapi develop`, what a request gets whose validator has a mistake. */
import { ConfigError, type Problem } from '../language/config-error';
import type { Middleware } from './context';
import { respond, type ErrorFormat } from './respond';

export const CLOSED = 'A validator has a mistake, so this is refused until that is mended. The server’s log names it.';

export const closedRoute =
  (format: ErrorFormat): Middleware =>
  async (ctx) =>
    respond(ctx, format, { status: 503, message: CLOSED, errors: [] });

/** The line for the log. `refused` says what is affected. */
export const survived = (mistakes: readonly Problem[], refused: string): string =>
  `[validator] ${new ConfigError(mistakes).message}\n"strapi start" would stop here. Until that is mended, these get a 503: ${refused}.`;
