/** As much of knex as we use. Every version from 0.21 on gives this, and so does a transaction. */
export interface Knex {
  client: {
    dialect: string;
    config: { pool?: object };
    connectionSettings?: { schema?: string; timezone?: unknown };
    raw: Knex['raw'];
    queryBuilder(): Pick<Knex, 'select'>;
  };
  raw(sql: string, bindings?: readonly unknown[]): { toQuery(): string } & PromiseLike<unknown>;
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
  /** How many parameters a statement takes. */
  maxParameters: number;
  /** What stands around a name. */
  quoteMark: string;
  /** A whole number as SQL. */
  integer(value: bigint): string;
  /** SQL that is true if `=` minds case in a column, and needs no row to tell. Absent where it always does. */
  mindsCase?(column: string, table: string): string;
  /** SQL that is true if `from` gives a row, in a form that builds one index or hash for all of its uses. */
  exists(from: string): string;
  /** `select` as a derived table `h`, which is read once however often it is asked. `whole` is it without conditions. */
  kept(select: string, whole: string): string;
  /** As `=`, and true for two nulls, in a form that this can use. `filler` is any other value of the type. */
  sameOrNull(left: string, right: string, filler: string): string;
  /** The exact sum of a column, as text. A float counts as it is printed. Absent where there are only floats to add in. */
  sum?(column: string): string;
  /** A number that is the same for texts that are equal, where an index on the texts would be wrong or slow. */
  digest?(text: string): string;
  /**
   * A derived table `p` of these rows. `sample` is one more row, of nulls that have the types and collations of the
   * columns which the values will be compared with. Without it they would be text in the connection's collation.
   */
  rows(names: readonly string[], sample: readonly string[], rows: readonly string[]): string;
}

const aliased = (values: readonly string[], names: readonly string[]): string =>
  values.map((value, index) => `${value} as ${names[index]}`).join(', ');

/** MySQL nests each term of a union in the one before, and runs out of stack at some thousand. */
const MOST_TERMS = 200;

function union(first: string, rows: readonly string[]): string {
  if (rows.length <= MOST_TERMS) return `select ${first} union all select ${rows.join(' union all select ')}`;
  const parts: string[] = [];
  for (let at = 0; at < rows.length; at += MOST_TERMS) {
    parts.push(`select * from (${union(first, rows.slice(at, at + MOST_TERMS))}) as p${at}`);
  }
  return parts.join(' union all ');
}

const DIALECTS: Record<string, Dialect> = {
  postgresql: {
    maxInteger: 2n ** 31n - 1n,
    holdsNul: false,
    now: '(extract(epoch from clock_timestamp()) * 1000)::bigint',
    transientTable: 'unlogged table',
    textType: 'text',
    maxParameters: 65_000,
    quoteMark: '"',
    // In quotes it takes the type of its column, as a parameter does.
    integer: (value) => `'${value}'`,
    exists: (from) => `exists (select 1 ${from})`,
    sum: (column) => `sum(${column}::text::numeric)::text`,
    kept: (select) => `(${select}) as h`,
    sameOrNull: (left, right, filler) =>
      `coalesce(${left}, ${filler}) = coalesce(${right}, ${filler}) and (${left} is null) = (${right} is null)`,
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
    // The driver writes them into the statement.
    maxParameters: Infinity,
    quoteMark: '`',
    integer: (value) => `(${value})`,
    mindsCase: (column, table) =>
      `(select right(collation(min(${column})), 3) from ${table} as t where 1 = 0) <> '_ci'`,
    // They would turn `exists` into a join, which goes on after the first row.
    exists: (from) => `(select 1 ${from} limit 1) = 1`,
    kept: (select) => `(${select}) as h`,
    sameOrNull: (left, right) => `${left} <=> ${right}`,
    sum: (column) => `cast(sum(cast(cast(${column} as char) as decimal(65, 30))) as char)`,
    // A derived table gets no index on long text, and one on short text misses "strasse" for "straße", as it is longer.
    digest: (text) => `crc32(left(weight_string(concat(${text}, space(255))), 255))`,
    rows: (names, sample, rows) => `(${union(aliased(sample, names), rows)}) as p`,
  },
  // A compound select may have 500 terms, but VALUES has no limit. A value has no type until it meets its column.
  sqlite3: {
    maxInteger: 2n ** 63n - 1n,
    holdsNul: true,
    textType: 'text',
    now: "cast((julianday('now') - 2440587.5) * 86400000 as integer)",
    transientTable: 'table',
    maxParameters: 32_000,
    quoteMark: '`',
    integer: (value) => `(${value})`,
    exists: (from) => `(select 1 ${from} limit 1) = 1`,
    // SQLite runs the first table of a join again on each use, and indexes only one that it expects to be large.
    kept: (select, whole) => `(select 1) cross join (${select} union all ${whole} where 0) as h`,
    sameOrNull: (left, right) => `${left} is ${right}`,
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

/** A column's name as SQL. Knex's own quoting would split it at a dot, and pass it through the app's name mapping. */
export function quoteColumn(knex: Knex, name: string): string {
  const mark = dialectOf(knex).quoteMark;
  const escaped = name.split(mark).join(mark + mark);
  return mark + escaped.replace(/\?/g, '\\?') + mark;
}

/** A table's name as SQL. A dot separates a schema from its table. */
export const quote = (knex: Knex, name: string): string =>
  name
    .split('.')
    .map((part) => quoteColumn(knex, part))
    .join('.');

/** Knex takes the backslash off a name's `\?` for PostgreSQL only. Elsewhere such a name must travel as a parameter. */
function raw(knex: Knex, sql: string, values: readonly unknown[]): unknown {
  const { dialect } = knex.client;
  if (dialect === 'postgresql' || !sql.includes('\\?')) return knex.raw(sql, values);
  const bindings: unknown[] = [];
  let next = 0;
  const marked = sql.replace(/`(?:[^`]|``)*`|\?/g, (token) => {
    if (!token.includes('?')) return token;
    const name = token.replace(/\\\?/g, '?');
    // MySQL's drivers look for parameters once more, but not in what they have put in themselves.
    bindings.push(token === '?' ? values[next++] : dialect === 'mysql' ? { toSqlString: () => name } : knex.raw(name));
    return '?';
  });
  return knex.raw(marked, bindings);
}

/** The rows of a query. Each driver returns those of a raw one in a shape of its own, hence the wrapping. */
export const select = async (knex: Knex, sql: string, bindings: readonly unknown[]): Promise<Row[]> =>
  knex.select('*').from(raw(knex, `(${sql}) as q`, bindings));
