/** What the playground offers to pick from. */
import { defaultLocale } from '../../../content/app';
import { attributeOf, hasDrafts } from '../../../content/schema';
import type { EntryValidator } from '../../../content/setup/entry-validator';
import { Reader, type ReadableEntry } from '../../editors/reader';
import type { Strapi } from '../../strapi/types';
import type { EntryChoice } from '../contract';
import type { Viewer } from './viewer';

const MOST_ROWS = 50;

const TEXTS = ['string', 'text', 'email', 'uid'];

/** The default one comes first. */
export async function contentLocales(strapi: Strapi): Promise<string[]> {
  const service = strapi.plugin('i18n')?.service('locales') as { find(): Promise<{ code: string }[]> } | undefined;
  if (!service) return [];
  return [...new Set([await defaultLocale(strapi), ...(await service.find()).map(({ code }) => code)])];
}

/** The one that is `picked`, then the latest entries whose title has the `search` in it or whose id it is. */
export async function entryChoices(
  strapi: Strapi,
  validator: EntryValidator,
  viewer: Viewer,
  { search, picked }: { search: string; picked: string },
): Promise<EntryChoice[]> {
  const { schema } = validator;
  const reader = await Reader.open(strapi, validator, viewer.ctx);
  const { mainField = '' } = reader.wording.names;
  const inTitle = TEXTS.includes(attributeOf(schema, mainField)?.type ?? '')
    ? [{ [mainField]: { $containsi: search } }]
    : [];
  const edited = hasDrafts(schema) ? { publishedAt: { $null: true } } : {};
  const find = (where: object): Promise<ReadableEntry[]> =>
    reader.entries({ ...edited, ...where }, { orderBy: { updatedAt: 'desc' }, limit: MOST_ROWS });

  // A title that may not be read is not shown, and must not be found by guessing either.
  const found = (await find(search === '' ? {} : { $or: [{ documentId: search }, ...inTitle] })).filter(
    ({ row, title }) => row.documentId === search || title.toLowerCase().includes(search.toLowerCase()),
  );
  const choices = new Map<string, EntryChoice>();
  for (const { row, title } of [...(picked === '' ? [] : await find({ documentId: picked })), ...found]) {
    const documentId = String(row.documentId);
    if (!choices.has(documentId)) choices.set(documentId, { documentId, title });
  }
  return [...choices.values()];
}
