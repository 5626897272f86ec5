/** Strapi 5: every write goes through the Document Service's middlewares. */
import { isObject, own, type Fields } from '../../language/values';
import { asLocale } from '../strapi/entry-write';
import { asUpdate, merge, type Relink } from './clone';
import type { Enforcer } from './enforcer';
import { isExempt } from './exemption';
import type { Gates } from './gate';
import { defaultLocale, type Host, type Write } from './host';
import type { WritePath } from './index';
import { isOperations, isUntouched } from './links';
import { hasDrafts, isLocalized, type Schema } from './schema';

interface Call {
  uid: string;
  action: string;
  params: { documentId?: string; locale?: unknown; status?: unknown; data?: unknown };
}

interface Host5 extends Host {
  documents: { use(middleware: (call: Call, next: () => Promise<unknown>) => Promise<unknown>): void };
  db: Host['db'] & { inTransaction(): boolean; transaction<T>(action: () => Promise<T>): Promise<T> };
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

/** Finds the rows that one call writes. */
class Rows {
  private readonly schema: Schema;
  private readonly locale: string | undefined;
  private readonly isDraft: boolean;

  constructor(
    private readonly host: Host5,
    private readonly enforcer: Enforcer,
    private readonly params: Call['params'],
    private readonly data: Fields | undefined,
  ) {
    this.schema = enforcer.schema;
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
    const { schema, host } = this;
    return (await this.versions('draft')).map((stored) => ({
      stored,
      ids: [],
      draft: hasDrafts(schema),
      whole: true,
      locale: asLocale(this.data?.locale ?? stored.locale),
      effective: (data) => asUpdate(schema, stored, data, host.components, relink),
    }));
  }

  /** An update in a locale that the document lacks creates it, with the fields that all locales share. */
  private async translation(): Promise<Write[]> {
    const { documentId } = this.params;
    const query = { where: { documentId }, orderBy: { publishedAt: 'desc' }, limit: 1 };
    const [other] = await this.enforcer.read(query, this.data);
    if (!other) return [];
    const { schema, isDraft, locale } = this;
    const types = this.host.plugin('i18n')?.service('content-types') as LocalizedTypes;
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
      where.locale = this.params.locale || (await defaultLocale(this.host));
    }
    return this.enforcer.read({ where }, this.data);
  }
}

const idsOf = ({ documentId, id }: Fields): Write['ids'] => [documentId as string, id as number];

const ACTIONS = ['create', 'update', 'publish', 'clone'] as const;

/**
 * It is added in `register`, to be the first middleware. A bulk publish runs its entries side by side in one
 * transaction. Once a refused one has rolled that back, an entry that had not yet joined it would be published alone.
 */
function holdTransactions(host: Host5, gates: Gates): void {
  host.documents.use(({ uid }, next) =>
    gates.has(uid) && host.db.inTransaction() ? host.db.transaction(next) : next(),
  );
}

/** It is added in `bootstrap`, to see the data as the middlewares added in `register` leave it. */
function guardDocuments(host: Host5, gates: Gates): void {
  host.documents.use((call, next) => {
    const gate = gates.get(call.uid);
    const action = ACTIONS.find((name) => name === call.action);
    if (!gate || !action || isExempt()) return next();

    const { params } = call;
    const sent = action === 'publish' ? undefined : isObject(params.data) ? params.data : {};
    return gate.pass(
      sent,
      () => new Rows(host, gate.enforcer, params, sent)[action](),
      (data) => {
        if (data !== sent) call.params = { ...params, data };
        return next();
      },
    );
  });
}

export const documentService: WritePath = {
  columns: ['id', 'documentId'],
  register: holdTransactions,
  bootstrap: guardDocuments,
};
