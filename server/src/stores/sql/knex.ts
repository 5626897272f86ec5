/** As much of knex as we use. Every version from 0.21 on gives this, and so does a transaction. */
export interface Knex {
  client: {
    dialect: string;
    config: { pool?: object };
    raw: Knex['raw'];
    queryBuilder(): Pick<Knex, 'select'>;
  };
  raw(sql: string, bindings: readonly unknown[]): { toQuery(): string } & PromiseLike<unknown>;
  select(columns: string): { from(source: unknown): PromiseLike<Row[]> };
}

export type Row = Record<string, unknown>;

/** What differs between the databases. */
export interface Dialect {
  /** The greatest value of an `integer` column. */
  maxInteger: bigint;
  /** Whether text can hold the character U+0000. */
  holdsNul: boolean;
  /** The type to `cast` to for text. */
  textType: string;
  /** The database's clock, in milliseconds since 1970. */
  now: string;
  /** How to `create` a table whose rows need not outlast a crash. */
  transientTable: string;
  /** A transaction reads as of its first query, and locks the gaps beside its rows. It claims on another connection. */
  claimsAside?: boolean;
  /** SQL that is true if `=` minds case in this column. Absent where it always does. */
  mindsCase?(column: string): string;
  /** A text column with its collation and without its width, where a derived table that wide would get no index. */
  narrow?(column: string): string;
  /**
   * A derived table `p` of these rows. `sample` is one more row, of nulls that have the types and collations of the
   * columns which the values will be compared with. Without it they would be text in the connection's collation.
   */
  rows(names: readonly string[], sample: readonly string[], rows: readonly string[]): string;
}

const aliased = (values: readonly string[], names: readonly string[]): string =>
  values.map((value, index) => `${value} as ${names[index]}`).join(', ');

const DIALECTS: Record<string, Dialect> = {
  postgresql: {
    maxInteger: 2n ** 31n - 1n,
    holdsNul: false,
    now: '(extract(epoch from clock_timestamp()) * 1000)::bigint',
    transientTable: 'unlogged table',
    textType: 'text',
    rows: (names, sample, rows) => `(values (${sample.join(', ')}), (${rows.join('), (')})) as p (${names.join(', ')})`,
  },
  // MySQL and MariaDB spell VALUES differently, and their older versions lack it.
  mysql: {
    maxInteger: 2n ** 32n - 1n,
    holdsNul: true,
    textType: 'char',
    now: "(timestampdiff(microsecond, '1970-01-01', utc_timestamp(3)) div 1000)",
    transientTable: 'table',
    claimsAside: true,
    narrow: (column) => `left(${column}, 0)`,
    mindsCase: (column) => `right(collation(${column}), 3) <> '_ci'`,
    rows: (names, sample, rows) =>
      `(select ${aliased(sample, names)} union all select ${rows.join(' union all select ')}) as p`,
  },
  // A compound select may have 500 terms, but VALUES has no limit. A value has no type until it meets its column.
  sqlite3: {
    maxInteger: 2n ** 63n - 1n,
    holdsNul: true,
    textType: 'text',
    now: "cast((julianday('now') - 2440587.5) * 86400000 as integer)",
    transientTable: 'table',
    rows(names, _, rows) {
      const columns = names.map((_name, index) => `column${index + 1}`);
      return `(select ${aliased(columns, names)} from (values (${rows.join('), (')}))) as p`;
    },
  },
};

export function dialectOf({ client }: Knex): Dialect {
  const dialect = DIALECTS[client.dialect];
  if (!dialect) throw new Error(`Lookups need PostgreSQL, MySQL, MariaDB or SQLite, not "${client.dialect}".`);
  return dialect;
}

/** A table's or a column's name as SQL. A dot separates a schema from its table. */
export const quote = (knex: Knex, name: string): string => knex.raw('??', [name]).toQuery();

/** The rows of a query. Each driver returns those of a raw one in a shape of its own, hence the wrapping. */
export const select = async (knex: Knex, sql: string, bindings: readonly unknown[]): Promise<Row[]> =>
  knex.select('*').from(knex.raw(`(${sql}) as q`, bindings));
