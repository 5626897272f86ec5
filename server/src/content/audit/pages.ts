/** Cuts the stored entries of a content type into pages that fit in memory, and reads them. */
import { withinTimeLimit } from '../../engine/time-limit';
import type { Fields } from '../../language/values';
import type { Targets } from '../read/link-targets';
import type { Selection } from '../read/populate';
import { readTargets } from '../read/rows';
import { hasDrafts, isLocalized } from '../schema';
import type { EntryValidator } from '../setup/entry-validator';
import { asLocale, type Write } from '../write';
import type { Tables } from './tables';
import { ROW_BYTES, Weights } from './weights';

/** It also bounds the rows of a page, whose ids Strapi puts into one statement. SQLite takes 32,766. */
const PAGE_BYTES = 8192 * ROW_BYTES;

/** One entry in one locale, by the ids of its rows. They are the same where its only row is published. */
export interface StoredEntry {
  /** The row that editors write. */
  id: number;
  liveId?: number;
  documentId?: string;
  locale: string | null;
}

export interface Page {
  rows: Fields[];
  /** When the database had given all of them, as by `Date.now()`. */
  readAt: number;
}

export const placeOf = (id: unknown, locale: unknown): string => `${String(id)} ${asLocale(locale) ?? ''}`;

const rowIdsOf = ({ id, liveId = id }: StoredEntry): number[] => (liveId === id ? [id] : [id, liveId]);

export class Pages {
  /** On Strapi 5 an entry's draft and its published version are two rows. */
  readonly hasVersions: boolean;
  private readonly weights: Weights;

  /** `scope` is the `where` of the entries to audit. */
  constructor(
    private readonly validator: EntryValidator,
    private readonly tables: Tables,
    private readonly selection: Selection,
    private readonly scope: object,
  ) {
    this.hasVersions = validator.behavior.documents && hasDrafts(validator.schema);
    this.weights = new Weights(validator, tables, selection);
  }

  /** What is read of an entry is in more tables than one. */
  get isSpread(): boolean {
    return Object.keys(this.selection.populate ?? {}).length > 0;
  }

  count(): Promise<number> {
    const { app, schema } = this.validator;
    return this.inTime(app.db.query(schema.uid).count({ where: this.edited() }));
  }

  /** The next `limit` entries after the row with this id, in pages. One that is too heavy for a page gets one to itself. */
  async after(id: number, limit: number): Promise<StoredEntry[][]> {
    const rows = await this.keys({ where: this.edited({ id: { $gt: id } }), orderBy: 'id', limit });
    if (rows.length === 0) return [];
    const liveOf = await this.liveVersions(rows);
    const entries = rows.map((row): StoredEntry => ({
      id: row.id as number,
      liveId: liveOf(row)?.id as number | undefined,
      documentId: this.validator.behavior.documents ? (row.documentId as string) : undefined,
      locale: this.localeOf(row),
    }));
    const weights = await this.inTime(this.weights.of(entries.flatMap(rowIdsOf)));

    const pages: StoredEntry[][] = [];
    let room = -1;
    for (const entry of entries) {
      const weight = rowIdsOf(entry).reduce((sum, row) => sum + (weights.get(row) ?? 0), 0);
      if (weight > room) {
        pages.push([]);
        room = PAGE_BYTES;
      }
      pages[pages.length - 1]?.push(entry);
      room -= weight;
    }
    return pages;
  }

  read(entries: readonly StoredEntry[]): Promise<Page> {
    return this.find(entries.flatMap(rowIdsOf));
  }

  /** These rows as they are now, without those that are gone. A `snapshot` holds a connection for all its queries. */
  reread(rows: readonly Fields[], { snapshot }: { snapshot: boolean }): Promise<Page> {
    const read = (): Promise<Page> => this.find(rows.map(({ id }) => id));
    return snapshot && this.isSpread ? this.inTime(this.tables.inSnapshot(read)) : read();
  }

  targetsOf(writes: readonly Write[]): Promise<Targets> {
    return this.inTime(readTargets(this.validator, writes));
  }

  /** Gives the published version of each of these rows, which may be the row itself. */
  async liveVersions(rows: readonly Fields[]): Promise<(row: Fields) => Fields | undefined> {
    const { schema } = this.validator;
    if (!this.hasVersions || rows.length === 0)
      return (row) => (!hasDrafts(schema) || row.publishedAt ? row : undefined);
    const where = { documentId: { $in: rows.map((row) => row.documentId) }, publishedAt: { $null: false } };
    const keyOf = (row: Fields): string => placeOf(row.documentId, this.localeOf(row));
    const live = new Map((await this.keys({ where })).map((row) => [keyOf(row), row]));
    return (row) => live.get(keyOf(row));
  }

  /** The ids of those rows whose value in a column is in several documents, of which one is published. */
  async sharing(key: string, rows: readonly Fields[]): Promise<Set<unknown>> {
    const { tables } = this;
    const { schema } = this.validator;
    const [column, documentId, publishedAt, locale] = [key, 'documentId', 'publishedAt', 'locale'].map((name) =>
      tables.columnOf(schema.uid, name),
    );
    const table = tables.tableOf(schema.uid);
    const ofRows = `from ${table} where id in (${rows.map(({ id }) => Number(id)).join(', ')})`;
    const shared =
      `select ${column} from ${table} where ${column} in (select ${column} ${ofRows}) ` +
      `group by ${column}${isLocalized(schema) ? `, ${locale}` : ''} ` +
      `having count(distinct ${documentId}) > 1 and count(${publishedAt}) > 0`;
    const found = await this.inTime(tables.select(`select id ${ofRows} and ${column} in (${shared})`, []));
    return new Set(found.map(({ id }) => Number(id)));
  }

  inTime<T>(queries: Promise<T>): Promise<T> {
    return withinTimeLimit(this.validator.program.setup, queries, () => 'No answer from the database');
  }

  private localeOf(row: Fields): string | null {
    return (isLocalized(this.validator.schema) && asLocale(row.locale)) || null;
  }

  private keys(query: object): Promise<Fields[]> {
    return this.inTime(this.tables.keysOf(this.validator.schema.uid, query));
  }

  private async find(ids: readonly unknown[]): Promise<Page> {
    const { app, schema } = this.validator;
    // A lifecycle hook may add to the query, so it gets lists of its own.
    const selection = JSON.parse(JSON.stringify(this.selection)) as Selection;
    const query = { ...selection, where: { id: { $in: ids } }, orderBy: 'id' };
    return { rows: await this.inTime(app.db.query(schema.uid).findMany(query)), readAt: Date.now() };
  }

  private edited(where: Fields = {}): Fields {
    return { ...where, ...(this.hasVersions && { publishedAt: { $null: true } }), $and: [this.scope] };
  }
}
