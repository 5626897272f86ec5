import type { EntryValidator } from '../../content/setup/entry-validator';
import { validateWrite } from '../../content/validate-write';
import type { Write } from '../../content/write';
import type { Finding } from '../../engine/finding';
import { readInTime } from '../../engine/time-limit';
import type { HttpContext } from '../../http/context';
import type { Refused } from '../strapi/refused';
import type { Strapi } from '../strapi/types';
import type { RefusedEntry } from './contract';
import { joinErrors } from './review';
import type { Wording } from './wording';

/** What the administrator who asks knows an entry by. */
export async function titleOf(
  strapi: Strapi,
  { schema, program }: EntryValidator,
  ctx: HttpContext,
  { names }: Wording,
  write: Write,
): Promise<string> {
  const query = { select: ['id', ...names.titleColumns(ctx.state)], where: { id: write.stored?.id } };
  const [row] = await readInTime(program.setup, strapi.db.query(schema.uid).findMany(query));
  return names.titleOf(row, write.ids[0] as string | number);
}

/** A bulk publish stops at its first refusal. This finds every entry among `writes` that would have stopped it. */
export async function refusedEntries(
  strapi: Strapi,
  validator: EntryValidator,
  ctx: HttpContext,
  wording: Wording,
  writes: readonly Write[],
  first: Refused,
): Promise<RefusedEntry[]> {
  const entries: RefusedEntry[] = [];
  for (const write of writes) {
    const { ids, locale } = write;
    const id = ids[0] as string | number;
    // It may have been refused for a value that another entry of the batch took, which the rollback has undone.
    const known: Finding[] = id === first.write.ids[0] && locale === first.write.locale ? first.errors : [];
    const errors = joinErrors(known, (await validateWrite(validator, { read: () => [write] })).errors);
    if (errors.length === 0) continue;
    const title = await titleOf(strapi, validator, ctx, wording, write);
    entries.push({ id, locale, title, errors: errors.map((error) => wording.problem(error)) });
  }
  return entries;
}
