/** The table of a content type, for the locks that Strapi's own queries cannot take. */
import { sameStamps, type Stamp } from '../../content/read/stamps';
import { hasDrafts, isLocalized, type Schema } from '../../content/schema';
import type { Fields } from '../../language/values';
import { asideOf } from '../../stores/sql/aside';
import { quote, select } from '../../stores/sql/knex';
import { isQueued, transactionOf } from '../../stores/strapi-claims';
import { inSchema, type Database } from '../../stores/strapi-tables';
import type { Strapi } from './types';

interface Query extends PromiseLike<Stamp[]> {
  select(columns: Fields): Query;
  where(columns: Fields): Query;
  whereIn(column: string, values: readonly unknown[]): Query;
  orderBy(column: string): Query;
  transacting(transaction: object): Query;
  forUpdate(): Query;
  forNoKeyUpdate(): Query;
}

export interface Place {
  documentId: string;
  /** Absent unless one locale of a localized type is written. */
  locale?: string;
}

export interface Locked {
  stamps: Stamp[];
  /** The transaction still reads the rows as they were before another write, as one on MySQL or MariaDB can. */
  readsThePast: boolean;
}

const areAmong = (some: readonly Stamp[], all: readonly Stamp[]): boolean =>
  some.every(({ id }) => all.some((one) => one.id === id));

export class EntryTable {
  private readonly db: Database & { getConnection(table: string): Query };
  private probe: Promise<boolean> | undefined = undefined;

  constructor(
    strapi: Strapi,
    private readonly schema: Schema,
  ) {
    this.db = strapi.db as unknown as EntryTable['db'];
  }

  /** Whether the table can be read. A wait for one of its entries is then a wait for another write, as it is without us. */
  answers(): Promise<boolean> {
    const { db } = this;
    if (this.dialect === 'sqlite3') return Promise.resolve(true);
    const table = quote(db.connection, inSchema(db, db.metadata.get(this.schema.uid).tableName));
    return (this.probe ??= select(asideOf(db.connection, 'probes'), `select 1 as one from ${table} limit 1`, [])
      .then(Boolean, () => false)
      .finally(() => (this.probe = undefined)));
  }

  /** A transaction that waits for an entry's turn may hold the connection that the write before it needs. */
  isQueued(since: number): Promise<boolean> {
    return this.db.inTransaction?.() ? isQueued(this.db, since) : this.answers();
  }

  /** The row that editors write: the draft, or the only version. For all locales, or a new one, it is that of each. */
  async stamps({ documentId, locale }: Place): Promise<Stamp[]> {
    const stamps = await this.read((query) => this.at(query, { documentId, locale }));
    return stamps.length > 0 || locale === undefined ? stamps : this.stamps({ documentId });
  }

  /**
   * What `lock` has to know before its transaction begins. A lock through a secondary index of MySQL would cover the gaps
   * beside the rows, where publishing inserts, and a read in the transaction would fix what it sees before it has waited.
   * `known` are the rows there, if the caller has just read them.
   */
  async find(place: Place, known: Stamp[] = []): Promise<Stamp[] | undefined> {
    if (this.dialect !== 'mysql') return undefined;
    return known.length > 0 ? known : this.stamps(place);
  }

  /**
   * Locks the rows of `stamps` until the caller's transaction ends. `found` is what `find` gave, and `isFirst` says that
   * the transaction has read nothing yet.
   */
  async lock(place: Place, found: readonly Stamp[] | undefined, isFirst = false): Promise<Locked> {
    if (found) return this.lockByIds(place, found, isFirst);
    // SQLite has one writer at a time.
    const stamps = await (this.dialect === 'postgresql' ? this.lockOnPostgres(place) : this.stamps(place));
    return { stamps, readsThePast: false };
  }

  /** A statement that has waited misses the rows that the write before it added: a new locale, or a restored draft. */
  private async lockOnPostgres(place: Place, earlier?: readonly Stamp[]): Promise<Stamp[]> {
    // A full lock would also stop others from linking to the entry.
    const stamps = await this.read((query) => this.at(query.forNoKeyUpdate(), place));
    if (this.isComplete(place, stamps) || (earlier && areAmong(stamps, earlier))) return stamps;
    return this.lockOnPostgres({ documentId: place.documentId }, stamps);
  }

  private async lockByIds(place: Place, found: readonly Stamp[], isFirst = false): Promise<Locked> {
    const ids = found.map(({ id }) => id);
    const stamps = await this.read((query) => query.whereIn('id', ids).forUpdate());
    // A locking read does not fix what the transaction sees, so its next read will see the row as it is now.
    if (isFirst && this.isComplete(place, stamps)) return { stamps, readsThePast: false };
    const visible = await this.stamps(place);
    return areAmong(visible, found)
      ? { stamps, readsThePast: !sameStamps(stamps, visible) }
      : this.lockByIds(place, visible);
  }

  /** The place has one row, which is among these, so no other write can have added to it. */
  private isComplete({ locale }: Place, stamps: readonly Stamp[]): boolean {
    if (!isLocalized(this.schema)) return stamps.length > 0;
    return locale !== undefined && stamps.some((stamp) => stamp.locale === locale);
  }

  private get dialect(): string {
    return this.db.connection.client.dialect;
  }

  private at(query: Query, { documentId, locale }: Place): Query {
    return query.where({
      [this.column('documentId')]: documentId,
      ...(locale !== undefined && { [this.column('locale')]: locale }),
      ...(hasDrafts(this.schema) && { [this.column('publishedAt')]: null }),
    });
  }

  /** In the order of their ids, so that two writes cannot each lock a row that the other waits for. */
  private async read(narrow: (query: Query) => Query): Promise<Stamp[]> {
    const names = ['id', 'updatedAt', ...(isLocalized(this.schema) ? ['locale'] : [])];
    const all = this.db.getConnection(this.db.metadata.get(this.schema.uid).tableName);
    const query = narrow(all.select(Object.fromEntries(names.map((name) => [name, this.column(name)])))).orderBy('id');
    const transaction = await transactionOf(this.db);
    return transaction ? query.transacting(transaction) : query;
  }

  private column(name: string): string {
    return this.db.metadata.get(this.schema.uid).attributes[name]?.columnName ?? name;
  }
}
