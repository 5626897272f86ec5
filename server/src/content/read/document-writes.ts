/** Strapi 5: the rows that a call to the Document Service writes. */
import { groupBy, own, type Fields } from '../../language/values';
import { defaultLocale } from '../app';
import { isOperations, isUntouched, OPERATIONS, operationsOf } from '../merge/relation-input';
import {
  attributeOf,
  hasDrafts,
  isColumn,
  isLocalized,
  isPolymorphic,
  isShared,
  type Attribute,
  type Schema,
} from '../schema';
import type { ContentType, EntryModel } from '../setup/entry-model';
import { asLocale, type Write } from '../write';
import { copying, merge, type Relink } from './clone';
import { linkColumns } from './link-targets';
import { readRows, type Extent } from './rows';
import { sameStamps, type Stamp } from './stamps';

export interface DocumentParams {
  /** Absent for a single type's route, which writes the one document that there is. */
  documentId?: string;
  locale?: unknown;
  status?: unknown;
  data?: unknown;
  filters?: unknown;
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
  action: 'publish',
  locale: asLocale(stored.locale),
});

const hasChildren = ({ relation, mappedBy }: Attribute): boolean => relation === 'oneToMany' && mappedBy !== undefined;

/** The data of a clone leaves a relation out, or has the empty `connect` and `disconnect` that the admin panel sends. */
const isUnedited = (sent: unknown): boolean =>
  sent === undefined ||
  (isOperations(sent) &&
    !('set' in sent) &&
    ('connect' in sent || 'disconnect' in sent) &&
    isUntouched(operationsOf(sent)));

/** Whether a clone with this input for a relation gets its source's link, and the source keeps that too. */
export const sharesLink = ({ behavior }: ContentType, { relation }: Attribute, sent: unknown): boolean =>
  behavior.clonesShareLinks && relation === 'oneToOne' && isUnedited(sent);

export class DocumentWrites {
  private readonly schema: Schema;
  private readonly isDraft: boolean;
  /** The rows that have been read, and the locales that were looked for, unless that is all of them. */
  private readonly seen: { rows: Fields[]; locales?: unknown[] } = { rows: [] };

  constructor(
    private readonly model: EntryModel,
    private readonly params: DocumentParams,
    private readonly data: Fields | undefined,
  ) {
    this.schema = model.schema;
    this.isDraft = hasDrafts(this.schema) && params.status !== 'published';
  }

  async create(): Promise<[Write]> {
    return [{ ids: [], creates: 'entry', draft: this.isDraft, whole: true, locale: asLocale(this.params.locale) }];
  }

  /** A route `judges` only what has `changed`, even if the update publishes. */
  async update(judges: Extent['judges'] = 'all'): Promise<Write[]> {
    const { isDraft: draft, schema } = this;
    // Any other update publishes the whole draft, with whatever earlier saves left blank.
    const isPlain = judges === 'changed' || draft || !hasDrafts(schema);
    const rows = await this.read(
      { where: await this.where(isPlain ? this.edited : 'versions') },
      isPlain ? 'changed' : 'all',
    );
    const stored = rows.find(({ publishedAt }) => !hasDrafts(schema) || !publishedAt);
    if (!stored) return this.translation();
    const version = rows.find((row) => row !== stored);
    const [live, published] = [isPlain ? undefined : version, version ?? (await this.publishedElsewhere())];
    const locale = asLocale(isLocalized(schema) ? stored.locale : this.params.locale);
    const otherLocales = this.otherLocales(stored.documentId, stored.id);
    return [{ stored, live, published, otherLocales, ids: idsOf(stored), draft, whole: !isPlain && !live, locale }];
  }

  async publish(): Promise<Write[]> {
    const where = await this.where(this.edited);
    const [rows, elsewhere] = await Promise.all([this.read({ where }), this.publishedElsewhere()]);
    const isEdited = ({ publishedAt }: Fields): boolean => !hasDrafts(this.schema) || !publishedAt;
    return rows.filter(isEdited).map((draft) => ({
      ...publishing(draft),
      published: rows.find((row) => !isEdited(row) && row.locale === draft.locale) ?? elsewhere,
      withAllLocales: this.params.locale === '*',
    }));
  }

  /** The ids of the rows that stand for what a delete removes: each locale's draft, or its only version. */
  async removed(onlyPublished: boolean): Promise<unknown[]> {
    const { app, behavior, schema } = this.model;
    // Strapi puts a filter on the locale in place of the locale that is asked for.
    const where = own(this.params.filters, 'locale') === undefined ? await this.where('versions') : this.document();
    const rows = await app.db.query(schema.uid).findMany({ select: linkColumns(schema, behavior), where });
    return [...groupBy(rows, ({ locale }) => locale).values()]
      .filter((versions) => !onlyPublished || versions.some(({ publishedAt }) => publishedAt))
      .map((versions) => (versions.find(({ publishedAt }) => !publishedAt) ?? versions[0]).id);
  }

  async clone(): Promise<Write[]> {
    const { schema, app, behavior } = this.model;
    const sources = await this.read({ where: await this.where('drafts') });
    const isLeftBehind = (attribute: Attribute, key: string): boolean =>
      (!behavior.copiesMorphs && isPolymorphic(attribute)) ||
      (!behavior.clonesChildren && hasChildren(attribute) && isUnedited(own(this.data, key)));
    return sources.map((source) => ({
      ...copying(schema, this.without(source, isLeftBehind), app.components, this.relink),
      draft: hasDrafts(schema),
      locale: asLocale(this.data?.locale ?? source.locale),
    }));
  }

  /** Whether the rows that editors write, which `stamps` lists, are still those that were read, and unchanged. */
  isCurrent(stamps: readonly Stamp[]): boolean {
    const { rows, locales } = this.seen;
    const edited = rows.filter(({ publishedAt }) => !hasDrafts(this.schema) || !publishedAt);
    const isWanted = ({ id, locale }: Stamp): boolean =>
      locales?.includes(locale) !== false || edited.some((row) => row.id === id);
    return sameStamps(edited, stamps.filter(isWanted));
  }

  /** An update in a locale that the document lacks creates it, with the fields that all locales share. */
  private async translation(): Promise<Write[]> {
    const { schema, isDraft: draft } = this;
    const query = { where: this.document(), orderBy: { publishedAt: 'desc' }, limit: 1 };
    const [other] = await this.read(query);
    if (!other) return [];
    const source = this.model.behavior.translatesDeeply ? other : this.without(other, (one) => !isColumn(one));
    const stored = this.sharedOf(source);
    // Strapi fills the new locale from the published version, and then copies that over the other locales' drafts.
    const drafts = this.otherLocales(other.documentId);
    const differs = drafts && other.publishedAt && hasDrafts(schema) && this.model.dependencies.readsPrevious;
    const [edited] = differs ? await this.read({ where: drafts, limit: 1 }) : [];
    const shared = edited ? this.sharedOf(edited) : stored;
    const effective = (data: Fields): Fields =>
      Object.fromEntries(Object.entries(data).filter(([key, value]) => value !== null || !(key in stored)));
    const locale = asLocale(this.params.locale);
    const [ids, published] = [[other.documentId as string], await this.publishedElsewhere()];
    const row = { stored, shared, published, otherLocales: drafts, ids };
    return [{ ...row, creates: 'locale', draft, whole: !draft, locale, effective }];
  }

  private sharedOf(row: Fields): Fields {
    const { app, schema } = this.model;
    const types = app.plugin('i18n')?.service('content-types') as LocalizedTypes;
    return isLocalized(schema) ? types.copyNonLocalizedAttributes(schema, row) : {};
  }

  /** The shared fields are published as soon as any locale is. */
  private async publishedElsewhere(): Promise<Fields | undefined> {
    const { schema, dependencies } = this.model;
    if (!dependencies.readsPublished || !isLocalized(schema) || !hasDrafts(schema)) return undefined;
    const [row] = await this.read({ where: { ...this.document(), publishedAt: { $null: false } }, limit: 1 });
    return row && this.without(row, (_, key) => !isShared(schema, key));
  }

  private otherLocales(documentId: unknown, ownId: unknown = 0): Fields | undefined {
    const drafts = hasDrafts(this.schema) && { publishedAt: { $null: true } };
    return isLocalized(this.schema) ? { documentId, id: { $ne: ownId }, ...drafts } : undefined;
  }

  /** The versions that are read for a write to the draft. */
  private get edited(): 'drafts' | 'versions' {
    return this.model.dependencies.readsPublished ? 'versions' : 'drafts';
  }

  /** Lodash merges operations into the links that are there, and Strapi then sees only those. */
  private readonly relink: Relink = (attribute, stored, sent) => {
    const { type } = attribute;
    if (isOperations(sent)) {
      const asked = operationsOf(sent);
      const isUsed =
        type === 'relation' &&
        this.model.behavior.clonesWithOperations(attribute) &&
        !isUnedited(sent) &&
        OPERATIONS.some((name) => name in sent);
      // They apply to the new entry, which has no links to keep.
      if (isUsed || !stored) return asked.set ?? (type === 'media' ? [] : asked.connect);
      return undefined;
    }
    // Of a relation Strapi reads the ids alone, so no stored `documentId` wins over an id that is sent.
    const idOf = (row: unknown): unknown => row && { id: own(row, 'id') };
    return merge(type === 'media' ? stored : Array.isArray(stored) ? stored.map(idOf) : idOf(stored), sent);
  };

  private without(row: Fields, drops: (attribute: Attribute, key: string) => boolean): Fields {
    const isDropped = (key: string): boolean => [attributeOf(this.schema, key)].some((one) => one && drops(one, key));
    return Object.fromEntries(Object.entries(row).filter(([key]) => !isDropped(key)));
  }

  private async read(query: object, judges: Extent['judges'] = 'all'): Promise<Fields[]> {
    const rows = await readRows(this.model, query, { data: this.data, judges });
    this.seen.rows.push(...rows);
    return rows;
  }

  private document(): Fields {
    const { documentId } = this.params;
    return documentId === undefined && this.schema.kind === 'singleType' ? {} : { documentId: documentId ?? null };
  }

  /** A type without drafts has one version, which is the one that is edited. */
  private async where(wanted: 'drafts' | 'versions'): Promise<Fields> {
    const where = this.document();
    if (hasDrafts(this.schema) && wanted === 'drafts') where.publishedAt = { $null: true };
    if (isLocalized(this.schema) && this.params.locale !== '*') {
      where.locale = this.params.locale || (await defaultLocale(this.model.app));
      this.seen.locales = [where.locale].flat();
    }
    return where;
  }
}
