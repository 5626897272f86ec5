/** Strapi 5: the rows that a call to the Document Service writes. */
import { own, type Fields } from '../../language/values';
import { defaultLocale, type ContentApp } from '../app';
import { asUpdate, merge, type Relink } from './clone';
import type { EntryReader } from './reader';
import { isOperations, isUntouched, operationsOf } from '../merge/relation-input';
import { attributeOf, hasDrafts, isColumn, isLocalized, isPolymorphic, type Attribute, type Schema } from '../schema';
import { asLocale, type Write } from '../write';

export interface DocumentParams {
  /** Absent for a single type's route, which writes the one document that there is. */
  documentId?: string;
  locale?: unknown;
  status?: unknown;
  data?: unknown;
}

export const DOCUMENT_ACTIONS = ['create', 'update', 'publish', 'clone'] as const;

interface LocalizedTypes {
  copyNonLocalizedAttributes(schema: Schema, entry: Fields): Fields;
}

const idsOf = ({ documentId, id }: Fields): Write['ids'] => [documentId as string, id as number];

/** The write that publishes a draft as it is stored. */
export const publishing = (stored: Fields): Write => ({
  stored,
  ids: idsOf(stored),
  draft: false,
  whole: true,
  locale: asLocale(stored.locale),
});

export class DocumentWrites {
  private readonly schema: Schema;
  private readonly isDraft: boolean;

  constructor(
    private readonly app: ContentApp,
    private readonly reader: EntryReader,
    private readonly params: DocumentParams,
    private readonly data: Fields | undefined,
  ) {
    this.schema = reader.schema;
    this.isDraft = hasDrafts(this.schema) && params.status !== 'published';
  }

  async create(): Promise<[Write]> {
    return [{ ids: [], creates: 'entry', draft: this.isDraft, whole: true, locale: asLocale(this.params.locale) }];
  }

  /** With `changing`, it is judged for what it changes even if it publishes, as on a route. */
  async update(changing = false): Promise<Write[]> {
    const { isDraft: draft, schema } = this;
    // Otherwise it publishes the whole draft, with whatever earlier saves left blank.
    const isPlain = changing || draft || !hasDrafts(schema);
    const rows = await this.reader.read({ where: await this.where(isPlain) }, this.data ?? {}, isPlain);
    const stored = rows.find(({ publishedAt }) => !hasDrafts(schema) || !publishedAt);
    if (!stored) return this.translation();
    const live = rows.find((row) => row !== stored);
    const locale = asLocale(isLocalized(schema) ? stored.locale : this.params.locale);
    return [{ stored, live, ids: idsOf(stored), draft, whole: !isPlain && !live, locale }];
  }

  async publish(): Promise<Write[]> {
    return (await this.reader.read({ where: await this.where(true) })).map(publishing);
  }

  async clone(): Promise<Write[]> {
    const { schema, app } = this;
    const sources = await this.reader.read({ where: await this.where(true) }, this.data ?? {});
    return sources.map((source) => {
      const stored = this.reader.habits.copiesMorphs ? source : this.without(source, isPolymorphic);
      return {
        stored,
        ids: [],
        creates: 'copy',
        draft: hasDrafts(schema),
        whole: true,
        locale: asLocale(this.data?.locale ?? stored.locale),
        effective: (data) => asUpdate(schema, stored, data, app.components, this.relink),
      };
    });
  }

  /** An update in a locale that the document lacks creates it, with the fields that all locales share. */
  private async translation(): Promise<Write[]> {
    const { schema, isDraft: draft } = this;
    const query = { where: this.document(), orderBy: { publishedAt: 'desc' }, limit: 1 };
    const [other] = await this.reader.read(query, this.data ?? {});
    if (!other) return [];
    const types = this.app.plugin('i18n')?.service('content-types') as LocalizedTypes;
    const source = this.reader.habits.translatesDeeply ? other : this.without(other, (one) => !isColumn(one));
    const stored = isLocalized(schema) ? types.copyNonLocalizedAttributes(schema, source) : {};
    const effective = (data: Fields): Fields =>
      Object.fromEntries(Object.entries(data).filter(([key, value]) => value !== null || !(key in stored)));
    const locale = asLocale(this.params.locale);
    return [{ stored, ids: [other.documentId as string], creates: 'locale', draft, whole: !draft, locale, effective }];
  }

  /** Lodash merges operations into the links that are there, and Strapi then sees only those. */
  private readonly relink: Relink = ({ type }, stored, sent) => {
    if (isOperations(sent)) {
      const asked = operationsOf(sent);
      const isUsed = type === 'relation' && this.reader.habits.clonesWithOperations && !isUntouched(asked);
      // They apply to the new entry, which has no links to keep.
      if (isUsed || !stored) return asked.set ?? (type === 'media' ? [] : asked.connect);
      return undefined;
    }
    // Of a relation Strapi reads the ids alone, so no stored `documentId` wins over an id that is sent.
    const idOf = (row: unknown): unknown => row && { id: own(row, 'id') };
    return merge(type === 'media' ? stored : Array.isArray(stored) ? stored.map(idOf) : idOf(stored), sent);
  };

  private without(row: Fields, drops: (attribute: Attribute) => boolean): Fields {
    const isDropped = (key: string): boolean => [attributeOf(this.schema, key)].some((one) => one && drops(one));
    return Object.fromEntries(Object.entries(row).filter(([key]) => !isDropped(key)));
  }

  private document(): Fields {
    const { documentId } = this.params;
    return documentId === undefined && this.schema.kind === 'singleType' ? {} : { documentId: documentId ?? null };
  }

  /** A type without drafts has one version, which is the one that is edited. */
  private async where(draftsOnly: boolean): Promise<Fields> {
    const where = this.document();
    if (hasDrafts(this.schema) && draftsOnly) where.publishedAt = { $null: true };
    if (isLocalized(this.schema) && this.params.locale !== '*') {
      where.locale = this.params.locale || (await defaultLocale(this.app));
    }
    return where;
  }
}
