/** A bulk publish stops at its first refusal, and Strapi's own names no entry. This finds every entry that stops it. */
import { validateWrite } from '../../content/validate-write';
import type { Write } from '../../content/write';
import type { Finding } from '../../engine/finding';
import type { Refused } from '../strapi/refused';
import type { Strapi } from '../strapi/types';
import { isSingleType } from './content-manager';
import type { Problem, RefusedEntry } from './contract';
import { tellWithHints } from './hints';
import type { Reader } from './reader';
import { joinErrors } from './review';
import { schemaErrors } from './schema-errors';
import { readVersion, withComponents } from './stored-versions';

interface Obstacles {
  /** The refusal that has stopped it, if it has been tried and that was one of ours. */
  first?: Refused;
  /** What the guards of other entries would say to publishing this one. */
  elsewhere?(write: Write): Promise<Problem[]>;
}

export async function refusedEntries(
  strapi: Strapi,
  reader: Reader,
  writes: readonly Write[],
  { first, elsewhere }: Obstacles,
): Promise<RefusedEntry[]> {
  const { validator } = reader;
  const { schema, behavior } = validator;
  // Strapi 4 checks its own constraints before it publishes any entry, and in the browser.
  const whole = behavior.documents ? await withComponents(strapi, schema, () => true) : undefined;

  async function constraints({ ids: [documentId], locale }: Write): Promise<Finding[]> {
    const entry = whole && (await readVersion(validator, { documentId, locale, status: 'draft' }, whole));
    if (!entry) return [];
    const replaces = await readVersion(validator, { documentId, locale, status: 'published' }, { select: ['id'] });
    return schemaErrors(strapi, { schema, entry, draft: false, locale, replaces, byServer: true });
  }

  const entries: RefusedEntry[] = [];
  for (const write of writes) {
    const { ids, locale } = write;
    const id = ids[0] as string | number;
    // It may have been refused for a value that another entry of the batch took, which the rollback has undone.
    const known = first && id === first.write.ids[0] && locale === first.write.locale ? first.errors : [];
    const { errors } = await validateWrite(validator, { read: () => [write] });
    const findings = joinErrors(known.length > 0 ? known : errors, errors, await constraints(write));
    const problems = [...(await tellWithHints(reader, write, findings)), ...((await elsewhere?.(write)) ?? [])];
    if (problems.length === 0) continue;
    const named = { id, locale, title: await reader.titleOf(write), ...(isSingleType(schema) && { single: true }) };
    entries.push({ ...named, errors: problems });
  }
  return entries;
}
