/** Cuts the stored entries of a content type into pages that fit in memory, and reads them. */
import { withinTimeLimit } from '../../engine/time-limit';
import type { Fields } from '../../language/values';
import type { Targets } from '../read/link-targets';
import type { Selection } from '../read/populate';
import { readTargets } from '../read/rows';
import { hasDrafts, isLocalized } from '../schema';
import type { EntryValidator } from '../setup/entry-validator';
import { asLocale, type Write } from '../write';
import { selectionOf } from './selection';
import type { Tables } from './tables';
import { ROW_BYTES, Weights } from './weights';

/** It also bounds the rows of a page, whose ids Strapi puts into one statement. SQLite takes 32,766. */
const PAGE_BYTES = 8192 * ROW_BYTES;

/** The entries whose ids are greater than `after`, up to `last`. */
export interface Span {
  after: number;
  last: number;
}

export interface Page {
  rows: Fields[];
  /** When the database had given all of them, as by `Date.now()`. */
  readAt: number;
}

export const placeOf = (id: unknown, locale: unknown): string => `${String(id)} ${asLocale(locale) ?? ''}`;

export class Pages {
  /** On Strapi 5 it is the draft that gets published. */
  private readonly draftsOnly: boolean;
  private readonly selection: Selection;
  private readonly weights: Weights;

  /** `limit` is the most entries that are weighed at once, and so the most on a page. */
  constructor(
    private readonly validator: EntryValidator,
    private readonly tables: Tables,
    private readonly limit: number,
  ) {
    this.draftsOnly = validator.behavior.documents && hasDrafts(validator.schema);
    this.selection = selectionOf(validator, tables);
    this.weights = new Weights(validator, tables, this.selection);
  }

  /** What is read of an entry is in more tables than one. */
  get isSpread(): boolean {
    return Object.keys(this.selection.populate ?? {}).length > 0;
  }

  count(): Promise<number> {
    const { app, schema } = this.validator;
    return this.inTime(app.db.query(schema.uid).count({ where: this.publishable() }));
  }

  /** The pages of the next `limit` entries. An entry that is too heavy for a page gets one to itself. */
  async spans(after: number): Promise<Span[]> {
    const weights = await this.inTime(this.weights.after(after, { limit: this.limit, draftsOnly: this.draftsOnly }));
    const spans: Span[] = [];
    let [span, room] = [{ after, last: after }, -1];
    for (const [id, weight] of weights) {
      if (weight > room) {
        spans.push((span = { after: span.last, last: id }));
        room = PAGE_BYTES;
      }
      span.last = id;
      room -= weight;
    }
    return spans;
  }

  read({ after, last }: Span): Promise<Page> {
    return this.find({ $gt: after, $lte: last });
  }

  /** These rows as they are now, without those that are gone. A `snapshot` holds a connection for all its queries. */
  reread(rows: readonly Fields[], { snapshot }: { snapshot: boolean }): Promise<Page> {
    const read = (): Promise<Page> => this.find({ $in: rows.map(({ id }) => id) });
    return snapshot && this.isSpread ? this.inTime(this.tables.inSnapshot(read)) : read();
  }

  targetsOf(writes: readonly Write[]): Promise<Targets> {
    return this.inTime(readTargets(this.validator, writes));
  }

  /** Tells which of these rows have a published version. */
  async liveAmong(rows: readonly Fields[]): Promise<(row: Fields) => boolean> {
    const { app, schema } = this.validator;
    if (!this.draftsOnly || rows.length === 0) return (row) => !hasDrafts(schema) || Boolean(row.publishedAt);
    const where = { documentId: { $in: rows.map((row) => row.documentId) }, publishedAt: { $null: false } };
    const select = isLocalized(schema) ? ['documentId', 'locale'] : ['documentId'];
    const keyOf = (row: Fields): string => placeOf(row.documentId, isLocalized(schema) && row.locale);
    const live = new Set((await this.inTime(app.db.query(schema.uid).findMany({ select, where }))).map(keyOf));
    return (row) => live.has(keyOf(row));
  }

  private inTime<T>(queries: Promise<T>): Promise<T> {
    return withinTimeLimit(this.validator.program.setup, queries, () => 'No answer from the database');
  }

  private async find(id: Fields): Promise<Page> {
    const { app, schema } = this.validator;
    // A lifecycle hook may add to the query, so it gets lists of its own.
    const selection = JSON.parse(JSON.stringify(this.selection)) as Selection;
    const where = { ...this.publishable(), id };
    const rows = await this.inTime(app.db.query(schema.uid).findMany({ ...selection, where, orderBy: 'id' }));
    return { rows, readAt: Date.now() };
  }

  private publishable(): Fields {
    return this.draftsOnly ? { publishedAt: { $null: true } } : {};
  }
}
