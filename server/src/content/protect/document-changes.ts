/** Strapi 5: a call to the Document Service, as a change. */
import { isDeepStrictEqual } from 'util';
import { isObject, own, type Fields } from '../../language/values';
import { defaultLocale, type ContentApp } from '../app';
import { isSentBack } from '../merge/columns';
import { DocumentWrites, type DocumentParams } from '../read/document-writes';
import { linkColumns } from '../read/link-targets';
import { readRows } from '../read/rows';
import { hasDrafts, isColumn, isLocalized, isShared, type Schema } from '../schema';
import type { ContentType, EntryModel } from '../setup/entry-model';
import { asLocale, type Write } from '../write';
import { namedBy, type Change, type Locales, type Removal, type RowWrite, type Writing } from './change';

interface LocalizedTypes {
  getNestedPopulateOfNonLocalizedAttributes(uid: string): string[];
  copyNonLocalizedAttributes(schema: Schema, entry: Fields | undefined): Fields;
}

/** Gives the `where` that Strapi makes of a call's `filters`. */
export type WhereOf = (filters: unknown) => Fields | undefined;

const WRITINGS = ['create', 'update', 'clone', 'publish', 'discardDraft'];

/** No client can send this `documentId`. */
const NEW_DOCUMENT = 'new\u0001';

async function inLocale({ app, schema }: ContentType, { locale }: DocumentParams): Promise<Fields> {
  return isLocalized(schema) && locale !== '*' ? { locale: locale || (await defaultLocale(app)) } : {};
}

function removal(type: ContentType, params: DocumentParams, onlyPublished: boolean, whereOf: WhereOf): Removal {
  const { app, behavior, schema } = type;
  const { documentId, filters } = params;
  return {
    schema,
    named: namedBy('documentId', [documentId]),
    async removed() {
      const published = onlyPublished && { publishedAt: { $null: false } };
      const where = { ...(await inLocale(type, params)), ...whereOf(filters), documentId, ...published };
      return app.db.query(schema.uid).findMany({ select: linkColumns(schema, behavior), where });
    },
  };
}

/** Discarding a draft copies the published version, as publishing copies the draft. */
async function discards(model: EntryModel, params: DocumentParams): Promise<Write[]> {
  const where = { documentId: params.documentId, publishedAt: { $null: false }, ...(await inLocale(model, params)) };
  return (await readRows(model, { where })).map((stored) => ({
    stored,
    ids: [stored.documentId as string],
    draft: true,
    whole: true,
    locale: asLocale(stored.locale),
  }));
}

/** i18n compares the written row with whichever row of the document the database gives first. */
async function changesShared(app: ContentApp, schema: Schema, { write, data }: RowWrite): Promise<boolean> {
  const types = app.plugin('i18n')?.service('content-types') as LocalizedTypes;
  const sharedIn = async (where: Fields): Promise<Fields> => {
    const populate = types.getNestedPopulateOfNonLocalizedAttributes(schema.uid);
    const [row] = await app.db.query(schema.uid).findMany({ where, populate, limit: 1 });
    return types.copyNonLocalizedAttributes(schema, row);
  };
  const first = await sharedIn({ documentId: write.ids[0] });
  const source = write.creates ? (write.stored ?? {}) : await sharedIn({ id: write.stored?.id });
  const sent = write.effective?.(data) ?? data;
  return Object.entries(schema.attributes).some(([key, attribute]) => {
    if (!isShared(schema, key)) return false;
    if (own(sent, key) === undefined) return !isDeepStrictEqual(own(source, key), own(first, key));
    return !isColumn(attribute) || !isSentBack(attribute, own(sent, key), own(first, key));
  });
}

function localesOf({ app, behavior, schema }: EntryModel, source: RowWrite): Locales {
  const { documentId, locale, publishedAt } = source.row;
  const status = hasDrafts(schema) && { publishedAt: { $null: !publishedAt } };
  return {
    where: { documentId, locale: { $ne: locale }, ...status },
    source,
    areUpdated: async () => !behavior.copiesOnlyChanges || changesShared(app, schema, source),
  };
}

function writing({ schema }: ContentType, action: string, params: DocumentParams): Writing {
  const isNew = action === 'create' || action === 'clone';
  const takesData = isNew || action === 'update';
  const data = takesData && isObject(params.data) ? params.data : {};
  const publishes =
    hasDrafts(schema) && (action === 'publish' || (params.status === 'published' && action !== 'clone' && takesData));
  const spreads = isLocalized(schema) && !isNew;

  async function rowWrites(model: EntryModel, write: Write): Promise<RowWrite[]> {
    const locale = isLocalized(schema) ? (write.locale ?? (await defaultLocale(model.app))) : undefined;
    const row = { documentId: isNew ? NEW_DOCUMENT : write.ids[0], locale };
    if (!hasDrafts(schema)) return [{ write, data, row }];
    const linksTo = action === 'discardDraft' ? 'draft' : undefined;
    const draft: RowWrite = { write: { ...write, draft: true }, data, row: { ...row, publishedAt: null }, linksTo };
    const published: RowWrite = { write, data, row: { ...row, publishedAt: new Date() }, linksTo: 'published' };
    return [...(action === 'publish' ? [] : [draft]), ...(publishes ? [published] : [])];
  }

  return {
    schema,
    data,
    isNew,
    spreads,
    named: isNew ? undefined : namedBy('documentId', [params.documentId]),
    isWhole: action !== 'create' && (action !== 'update' || publishes),
    isDraft: hasDrafts(schema) && !publishes,
    async rows(model) {
      const reader = new DocumentWrites(model, params, data);
      const found = await (action === 'discardDraft' ? discards(model, params) : reader[action as 'create']());
      const byLocale = await Promise.all(found.map((write) => rowWrites(model, write)));
      // i18n copies from the first entry that the call gives back.
      const source = byLocale[0]?.slice(-1)[0];
      return { writes: byLocale.flat(), locales: source && spreads ? localesOf(model, source) : undefined };
    },
  };
}

/** `undefined` for a call that only reads. */
export function documentChange(
  type: ContentType,
  action: string,
  params: DocumentParams,
  whereOf: WhereOf,
): Change | undefined {
  if (action === 'delete' || action === 'unpublish') return removal(type, params, action === 'unpublish', whereOf);
  return WRITINGS.includes(action) ? writing(type, action, params) : undefined;
}
