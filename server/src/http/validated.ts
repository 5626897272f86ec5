/** Leaves the outputs on the context, other than the body's, which `payload.ts` puts back. */
import type { Valid } from '../engine/result';
import type { RequestContext } from '../engine/run';
import type { Fields } from '../language/values';
import type { HttpContext, Validated } from './context';

/** Node's headers must stay text, so their output is in `ctx.state.validated` alone. */
export function publish(
  ctx: HttpContext,
  { value, query, params, headers, warnings }: Valid,
  sent: RequestContext,
): void {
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
  if (warnings) validated.warnings = warnings;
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
