import { RouteJudge } from '../../content/route-judge';
import type { Schema } from '../../content/schema';
import type { Program } from '../../engine/program';
import type { Route } from '../../http/route';
import type { EntryWrite } from './entry-write';
import type { Strapi } from './types';
import type { Version } from './version';

/** How a content type's `create` or `update` is judged. `whole` compiles the validator without `partial`. */
export function entryJudge(
  { strapi, version }: { strapi: Strapi; version: Version },
  schema: Schema,
  write: EntryWrite,
  asked: Program,
  whole: () => Program,
): Route['judge'] {
  const { action } = write;
  // Left to the first request, as the compiling is.
  let judge: RouteJudge | undefined;
  return async (ctx, fields, context) => {
    judge ??= new RouteJudge(strapi, version.habits(strapi), schema, {
      action,
      asked,
      whole: asked.partial ? whole() : asked,
      writeOf: (reader, request) => version.routeWrite(reader, request, action),
    });
    const { run, result } = await judge.start(
      fields,
      context,
      write.stock ? version.admits?.(strapi, schema, ctx) : undefined,
    );
    const query = run.sources?.query ?? ctx.query;
    context.contentLocale = version.contentLocale({ fields: run.body, query }, strapi, write);
    await asked.settle(run);
    return { run, result: result() };
  };
}
