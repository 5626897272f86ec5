/** Strapi 5: the rows that a call to the Document Service writes. */
import { own, type Fields } from '../language/values';
import { defaultLocale, type ContentApp } from './app';
import { asUpdate, merge, type Relink } from './clone';
import type { Judge } from './judge';
import { isOperations, isUntouched } from './links';
import { hasDrafts, isLocalized, type Schema } from './schema';
import { asLocale, type Write } from './write';

export interface DocumentParams {
  documentId?: string;
  locale?: unknown;
  status?: unknown;
  data?: unknown;
}

interface LocalizedTypes {
  copyNonLocalizedAttributes(schema: Schema, entry: Fields): Fields;
}

const relink: Relink = ({ type }, stored, sent) => {
  // Operations apply to the new entry, which has no links to keep.
  if (isOperations(sent)) return isUntouched(sent) ? undefined : (sent.set ?? sent.connect ?? []);
  // Of a relation Strapi reads the ids alone, so no stored `documentId` wins over an id that is sent.
  const idOf = (row: unknown): unknown => row && { id: own(row, 'id') };
  return merge(type === 'media' ? stored : Array.isArray(stored) ? stored.map(idOf) : idOf(stored), sent);
};

export class DocumentWrites {
  private readonly schema: Schema;
  private readonly locale: string | undefined;
  private readonly isDraft: boolean;

  constructor(
    private readonly app: ContentApp,
    private readonly judge: Judge,
    private readonly params: DocumentParams,
    private readonly data: Fields | undefined,
  ) {
    this.schema = judge.schema;
    this.locale = asLocale(params.locale);
    this.isDraft = hasDrafts(this.schema) && params.status !== 'published';
  }

  async create(): Promise<Write[]> {
    return [{ ids: [], draft: this.isDraft, whole: true, locale: this.locale }];
  }

  async update(): Promise<Write[]> {
    const [stored] = await this.versions('draft');
    if (!stored) return this.translation();
    const write = { stored, ids: idsOf(stored), draft: this.isDraft, whole: false, locale: this.locale };
    if (this.isDraft || !hasDrafts(this.schema)) return [write];
    // It publishes the whole draft, with whatever earlier saves left blank.
    const [live] = await this.versions('published');
    return [{ ...write, live, whole: !live }];
  }

  async publish(): Promise<Write[]> {
    const drafts = await this.versions('draft');
    return drafts.map((stored) => ({
      stored,
      ids: idsOf(stored),
      draft: false,
      whole: true,
      locale: asLocale(stored.locale),
    }));
  }

  async clone(): Promise<Write[]> {
    const { schema, app } = this;
    return (await this.versions('draft')).map((stored) => ({
      stored,
      ids: [],
      draft: hasDrafts(schema),
      whole: true,
      locale: asLocale(this.data?.locale ?? stored.locale),
      effective: (data) => asUpdate(schema, stored, data, app.components, relink),
    }));
  }

  /** An update in a locale that the document lacks creates it, with the fields that all locales share. */
  private async translation(): Promise<Write[]> {
    const { documentId } = this.params;
    const query = { where: { documentId }, orderBy: { publishedAt: 'desc' }, limit: 1 };
    const [other] = await this.judge.read(query, this.data);
    if (!other) return [];
    const { schema, isDraft, locale } = this;
    const types = this.app.plugin('i18n')?.service('content-types') as LocalizedTypes;
    const stored = isLocalized(schema) ? types.copyNonLocalizedAttributes(schema, other) : {};
    const effective = (data: Fields): Fields =>
      Object.fromEntries(Object.entries(data).filter(([key, value]) => value !== null || !(key in stored)));
    return [{ stored, ids: [other.documentId as string], draft: isDraft, whole: !isDraft, locale, effective }];
  }

  /** A type without drafts has one version, which is the one that is edited. */
  private async versions(status: 'draft' | 'published'): Promise<Fields[]> {
    const where: Fields = { documentId: this.params.documentId };
    if (hasDrafts(this.schema)) where.publishedAt = { $null: status === 'draft' };
    if (isLocalized(this.schema) && this.params.locale !== '*') {
      where.locale = this.params.locale || (await defaultLocale(this.app));
    }
    return this.judge.read({ where }, this.data);
  }
}

const idsOf = ({ documentId, id }: Fields): Write['ids'] => [documentId as string, id as number];
