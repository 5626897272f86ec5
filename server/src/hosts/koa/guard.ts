/** The middleware of one validator, wherever in a Koa stack it is put. */
import type { RouteFacts } from '../../lint/routes';
import type { Program } from '../../engine/program';
import type { HttpContext, Middleware } from '../../http/context';
import { createGuard } from '../../http/guard';
import { plainLayout } from '../../http/payload';
import type { ErrorFormat } from '../../http/respond';
import { isConsumed, isMisplaced } from '../../http/unread';
import { checksOf, fieldsUnder } from '../../language/plan';
import { reads } from '../../language/rule';
import type { RouteValidation } from '../../loader/route-config';
import { holdParams } from './params';
import { layersOf, middlewareAfter, paramsOf, routesAhead, type RouterContext } from './router';

export interface KoaContext extends HttpContext, RouterContext {
  app: { emit(event: string, ...args: unknown[]): unknown };
}

const liveGuards = new WeakSet<object>();

/** `review` is told once of each route that the middleware turns out to be on. */
export function koaGuard(
  program: Program,
  { root = 'body', envelope, live, previous }: RouteValidation,
  errorFormat: ErrorFormat,
  review: (route: RouteFacts) => void,
): Middleware<KoaContext> {
  const { plan } = program;
  const reviewed = new Set<string>();
  const validate = createGuard<KoaContext>(program, {
    ...plainLayout(plan.body),
    root,
    envelope,
    errorFormat,
    live,
    previous,
    leavesLiveAnswer: (ctx) => middlewareAfter(ctx, guard).some((later) => liveGuards.has(later as object)),
    path(ctx) {
      const path = (readsParams && routesAhead(ctx, guard).pop()?.path) || ctx._matchedRoute;
      if (typeof path !== 'string') return undefined;
      // Middleware learns of its route only from a request.
      if (readsParams && !reviewed.has(ctx.method + path)) {
        reviewed.add(ctx.method + path);
        review({ method: ctx.method, path });
      }
      return path;
    },
    parserFault,
    log: (cause, ctx) => ctx.app.emit('error', cause instanceof Error ? cause : new Error(String(cause)), ctx),
  });

  const readsParams =
    plan.params !== undefined ||
    program.async ||
    Boolean(previous) ||
    fieldsUnder([plan.body]).some(({ fromContext }) => fromContext) ||
    checksOf(plan).some(({ rule, args }) => reads(rule, 'context') || args.some((arg) => arg.includes('_ctx.params')));

  const withParams: Middleware<KoaContext> = (ctx, next) => {
    const ahead = routesAhead(ctx, guard).map((route) => paramsOf(ctx, route));
    const { params: given } = ctx;
    if (ahead.length > 0) ctx.params = Object.assign({}, ...ahead.reverse(), ctx.params) as object;
    if (plan.mode === 'report') return validate(ctx, () => ((ctx.params = given), next()));
    const { params: rules } = plan;
    if (!rules || layersOf(ctx).pop()?.stack.includes(guard)) return validate(ctx, next);
    const sent = { ...ctx.params };
    return validate(ctx, () => {
      holdParams(ctx, { rules, sent, output: { ...ctx.params } });
      return next();
    });
  };

  const guard: Middleware<KoaContext> = readsParams ? withParams : validate;
  if (live) liveGuards.add(guard);
  return guard;
}

/** The types that a parser is there for. If it has not read one, it is missing, too late, or set up to skip it. */
function parserFault(ctx: KoaContext): string | undefined {
  const type = ctx.is('json', 'urlencoded', 'multipart');
  if (!type) return undefined;
  if (isMisplaced(ctx)) {
    return 'The body parser left the body in ctx.req.body. Have it set ctx.request.body, as koa-body does with "patchKoa".';
  }
  if (isConsumed(ctx.req)) return undefined;

  const parser = type === 'multipart' ? 'koaBody({ multipart: true }) or @koa/multer' : 'koa-body or @koa/bodyparser';
  const method = ['POST', 'PUT', 'PATCH'].includes(ctx.method) ? '' : `, with ${ctx.method} among its "parsedMethods"`;
  return `The request has a body that nothing has parsed. Put a body parser, such as ${parser}, before validate()${method}.`;
}
