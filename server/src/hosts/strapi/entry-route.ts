import { previewRequest } from '../../content/clean/route';
import { restsOnStored, routeNeeds } from '../../content/read/route-needs';
import type { Schema } from '../../content/schema';
import { routeValidator } from '../../content/setup/entry-validator';
import { ownerOf } from '../../content/setup/permits';
import { validateWrite } from '../../content/validate-write';
import type { RequestContext } from '../../engine/context';
import type { Program } from '../../engine/program';
import type { Run } from '../../engine/run';
import type { HttpContext } from '../../http/context';
import type { Route, Verdict } from '../../http/route';
import { settled } from '../../http/verdict';
import type { Variant } from '../../language/plan';
import { isPlainObject, own } from '../../language/values';
import { EntryTable } from './entry-table';
import { entryName, REQUESTS, turnOf } from './entry-turn';
import type { EntryWrite } from './entry-write';
import type { Strapi } from './types';
import type { Version } from './version';

export interface EntryJudging extends Required<Pick<Route, 'turn'>> {
  /** The playground puts its own `validate` around the write, to choose which stored rows are read. */
  judge(ctx: HttpContext, fields: unknown, context: RequestContext, validate?: typeof validateWrite): Promise<Verdict>;
}

/** How a content type's `create` or `update` is judged. `compile` gives its program with other flags. */
export function entryRoute(
  { strapi, version }: { strapi: Strapi; version: Version },
  schema: Schema,
  target: EntryWrite,
  asked: Program,
  compile: (variant: Variant) => Program,
): EntryJudging {
  const { action, stock } = target;

  function prepare(): EntryJudging {
    const whole = asked.partial ? compile({ partial: false }) : asked;
    const type = { app: strapi, behavior: version.behavior(strapi), schema };
    // An update that creates its entry, or a locale of it, is not partial.
    const validator = routeValidator(type, whole, ({ creates }) => (creates && action === 'update' ? whole : asked));
    const owner = ownerOf(type, whole, (variant) => compile({ ...variant, partial: false }).plan);
    if (owner) validator.permits = { allow: {}, owner };
    const needOf = routeNeeds(validator, whole.plan, asked.partial);
    const table = action === 'update' && restsOnStored(validator, whole.plan) && new EntryTable(strapi, schema);

    const turn: EntryJudging['turn'] = ({ params }) => {
      const id = String(own(params, 'id') ?? own(params, 'documentId') ?? '');
      return table
        ? turnOf(table, [entryName(whole.setup, schema, type.behavior.documents ? id : Number(id))], REQUESTS)
        : undefined;
    };

    const judge: EntryJudging['judge'] = async (ctx, sent, request, validate = validateWrite) => {
      const fields = sent ?? {};
      // What is no object makes no entry. The rules refuse it, or else Strapi does.
      if (!isPlainObject(fields)) return settled(asked, asked.start(fields, request));

      const { data, context, waitsForStored } = previewRequest(validator, asked, fields, request);
      const { query, params } = context;
      const needed = needOf(data);
      const need = needed === 'nothing' && waitsForStored ? 'changed' : needed;
      const contentLocale = version.contentLocale({ fields: data, query }, strapi, target);
      const result = await validate(validator, {
        data: fields,
        read: async () => [await version.routeWrite(validator, { action, data, query, params, need })],
        context: () => ({ ...context, contentLocale }),
        admit: stock ? version.admits?.(strapi, schema, ctx) : undefined,
      });
      const run = result.rows[0]?.run as Run;
      return { run, result: whole.result(run, result.data) };
    };
    return { turn, judge };
  }

  // Left to the first request, as the compiling is.
  let prepared: EntryJudging | undefined;
  return {
    turn: (ctx) => (prepared ??= prepare()).turn(ctx),
    judge: (...request) => (prepared ??= prepare()).judge(...request),
  };
}
