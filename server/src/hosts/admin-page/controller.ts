import type { HttpContext, ParsedRequest } from '../../http/context';
import { SOURCES } from '../../language/definition';
import { isObject, own } from '../../language/values';
import type { Host } from '../strapi/host';
import type { EntryChoice, Overview, Trial } from './contract';
import { contentLocales, entryChoices } from './playground/choices';
import { entryValidatorOf, targetFor, type Target } from './playground/targets';
import { TrialRun } from './playground/trial';
import { viewerOf } from './playground/viewer';
import { listValidators } from './project';
import { refuse, refuseFailure } from './refuse';
import { routeLists, routeViews } from './route-views';
import { validatorViews } from './validator-views';

/** PostgreSQL throws on a null character. */
const isText = (value: unknown): value is string => typeof value === 'string' && !value.includes('\0');

const isTrial = (body: unknown): body is Trial =>
  isObject(body) &&
  typeof body.validator === 'string' &&
  SOURCES.every((source) => body[source] === undefined || isObject(body[source])) &&
  [body.target, body.documentId, body.locale].every((text) => text === undefined || (isText(text) && text !== '*')) &&
  [undefined, 'draft', 'published'].some((status) => status === body.status);

const NOT_A_TRIAL =
  'Expected { "validator": "…", "body": … }, objects as "query", "params" and "headers", ' +
  'text as "target", "documentId" and "locale", and "draft" or "published" as "status".';

export function pageController(host: Host): object {
  const { strapi } = host;

  /** Calls `answer` with what the trial names, or refuses it. */
  async function onTarget(
    ctx: HttpContext,
    trial: unknown,
    answer: (target: Target, trial: Trial) => Promise<void>,
  ): Promise<void> {
    if (!isTrial(trial)) return refuse(ctx, 400, NOT_A_TRIAL);
    const listed = listValidators(host).find(({ id }) => id === trial.validator);
    if (!listed) return refuse(ctx, 404, 'There is no such validator.');
    const target = targetFor(host, listed, trial);
    if (!target) return refuse(ctx, 404, 'The validator has no such route or content type.');
    try {
      await answer(target, trial);
    } catch (error) {
      refuseFailure(ctx, strapi, error, `${listed.id} failed in the playground`);
    }
  }

  return {
    async overview(ctx: HttpContext): Promise<void> {
      const [viewer, routes] = [viewerOf(host, ctx), routeViews(host)];
      ctx.body = {
        validators: await validatorViews(host, routes, viewer),
        ...routeLists(routes),
        locales: await contentLocales(strapi),
        mayLookUp: viewer.mayLookUp,
      } satisfies Overview;
    },

    playground: (ctx: HttpContext): Promise<void> =>
      onTarget(ctx, (ctx.request as ParsedRequest).body, async (target, trial) => {
        const outcome = await new TrialRun(host, target, trial, viewerOf(host, ctx)).outcome();
        if (outcome) ctx.body = outcome;
        else refuse(ctx, 404, 'There is no such entry that your role may read.');
      }),

    entries: (ctx: HttpContext): Promise<void> =>
      onTarget(ctx, ctx.query, async (target, { documentId: picked = '' }) => {
        const [validator, search = ''] = [entryValidatorOf(host, target), own(ctx.query, 'search')];
        if (!isText(search)) return refuse(ctx, 400, 'Expected text as "search".');
        const wanted = { search: search.trim(), picked };
        const found: EntryChoice[] = validator
          ? await entryChoices(strapi, validator, viewerOf(host, ctx), wanted)
          : [];
        ctx.body = found;
      }),
  };
}
