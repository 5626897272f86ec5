/** Leaves the outputs on the context, other than the body's, which `write.ts` puts back. */
import type { RequestContext } from '../engine/context';
import type { Valid } from '../engine/result';
import type { Plan } from '../language/plan';
import { isObject, own, type Fields } from '../language/values';
import type { HttpContext, ParsedRequest, Validated } from './context';
import type { Payload } from './payload';
import { replaceQuery } from './query';

/** What the validators before this one on the route have left. */
export function validatedSoFar(ctx: HttpContext): Validated | undefined {
  const { validated } = ctx.state as Fields;
  return isObject(own(validated, 'headers')) ? (validated as Validated) : undefined;
}

/** Node's headers must stay text, so their output is in `ctx.state.validated` alone. */
export function publish(ctx: HttpContext, plan: Plan, payload: Payload, sent: RequestContext, result: Valid): void {
  const { value, query, params, headers, warnings } = result;
  const earlier = validatedSoFar(ctx);
  if (params) ctx.params = params;
  // `@koa/router` keeps a second reference to them.
  if (params && 'params' in ctx.request) ctx.request.params = params;
  if (plan.query && query && query !== ctx.request.query) replaceQuery(ctx.request, query, plan.query);
  const validated: Validated = {
    body: payload.untouched ? (earlier?.body ?? payload.fields ?? (ctx.request as ParsedRequest).body ?? {}) : value,
    query: query ?? (sent.query as Fields),
    params: (ctx.params ?? {}) as Fields,
    headers: headers ?? (sent.headers as Fields),
  };
  if (warnings ?? earlier?.warnings) validated.warnings = [...(earlier?.warnings ?? []), ...(warnings ?? [])];
  (ctx.state as Fields).validated = validated;
}
