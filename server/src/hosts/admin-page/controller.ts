import type { HttpContext, ParsedRequest } from '../../http/context';
import { SOURCES } from '../../language/definition';
import { isObject } from '../../language/values';
import type { Host } from '../strapi/host';
import type { Overview, Trial } from './contract';
import { mayLookUp } from './permissions';
import { tryOut } from './playground';
import { listValidators } from './project';
import { refuse, refuseFailure } from './refuse';
import { bodyRouteViews } from './route-views';
import { validatorViews } from './validator-views';

const isTrial = (body: unknown): body is Trial =>
  isObject(body) &&
  typeof body.validator === 'string' &&
  SOURCES.every((source) => body[source] === undefined || isObject(body[source]));

const NOT_A_TRIAL = 'Expected { "validator": "…", "body": … }, and objects as "query", "params" and "headers".';

export function pageController(host: Host): object {
  const localeOf = ({ headers }: HttpContext): string => host.workspace.setup.messages.choose({ headers });

  return {
    overview(ctx: HttpContext): void {
      ctx.body = {
        validators: validatorViews(host, localeOf(ctx)),
        routes: bodyRouteViews(host),
        mayLookUp: mayLookUp(ctx),
      } satisfies Overview;
    },

    async playground(ctx: HttpContext): Promise<void> {
      const { body: trial } = ctx.request as ParsedRequest;
      if (!isTrial(trial)) return refuse(ctx, 400, NOT_A_TRIAL);
      const listed = listValidators(host).find(({ id }) => id === trial.validator);
      if (!listed) return refuse(ctx, 404, 'There is no such validator.');

      try {
        ctx.body = await tryOut(host, listed, trial, { mayLookUp: mayLookUp(ctx), locale: localeOf(ctx) });
      } catch (error) {
        refuseFailure(ctx, host.strapi, error, `${listed.id} failed in the playground`);
      }
    },
  };
}
