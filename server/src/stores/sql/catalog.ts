/** Reads the tables and views of a connection from the database's own catalog. */
import { groupBy } from '../../language/values';
import { select, type Knex, type Row } from './knex';
import type { Column, TableSchema } from './schema';
import type { ColumnType } from './values';

/** Each gives a row for each column: `owner`, `name`, `type`, whether it is in the primary key, and an enum's `labels`. */
const QUERIES: Record<string, string> = {
  postgresql: `
    select case when pg_table_is_visible(c.oid) then c.relname::text else n.nspname || '.' || c.relname end as owner,
      a.attname::text as name, b.typname::text as type,
      (select count(*) from pg_index i where i.indrelid = c.oid and i.indisprimary and a.attnum = any (i.indkey)) as keyed,
      (select json_agg(e.enumlabel)::text from pg_enum e where e.enumtypid = b.oid) as labels
    from pg_class c join pg_namespace n on n.oid = c.relnamespace join pg_attribute a on a.attrelid = c.oid
      join pg_type t on t.oid = a.atttypid join pg_type b on b.oid = coalesce(nullif(t.typbasetype, 0), t.oid)
    where c.relkind in ('r', 'p', 'v', 'm', 'f') and a.attnum > 0 and not a.attisdropped
      and n.nspname <> 'information_schema' and left(n.nspname, 3) <> 'pg_'`,
  mysql: `
    select table_name as owner, column_name as name, column_type as type, column_key = 'PRI' as keyed
    from information_schema.columns where table_schema = database()`,
  sqlite3: `
    select m.name as owner, c.name as name, c.type as type, c.pk > 0 as keyed
    from sqlite_master as m join pragma_table_xinfo(m.name) as c
    where m.type in ('table', 'view') and substr(m.name, 1, 7) <> 'sqlite_'`,
};

/** The first that matches. JSON, binary data, lists and the like match none, and cannot be looked up. */
const TYPES: readonly [RegExp, ColumnType][] = [
  [/^(?:bool|tinyint\(1\))/, 'boolean'],
  [/^(?:bigint|int8)\b/, 'biginteger'],
  [/^(?:(?:tiny|small|medium)?int|integer|int[24]|year)\b/, 'integer'],
  [/^(?:decimal|numeric|real|float|double)/, 'number'],
  [/^uuid/, 'uuid'],
  [/^(?:datetime|timestamp)/, 'datetime'],
  [/^date$/, 'date'],
  [/^time\b/, 'time'],
  [/^(?:(?:n?var|bp|n)?char|(?:ci|tiny|medium|long)?text|enum|clob|string)/, 'text'],
];

const isNumber = (column: string): string => `typeof(${column}) in ('integer', 'real')`;

/** SQLite has no type for time. Knex and Prisma store milliseconds, and its own functions store text. */
const SQLITE_FORMS: Partial<Record<ColumnType, Column['normalize']>> = {
  datetime: (c) => `(case when ${isNumber(c)} then ${c} else round((julianday(${c}) - 2440587.5) * 86400000) end)`,
  date: (c) => `(case when ${isNumber(c)} then date(${c} / 1000, 'unixepoch') else date(${c}) end)`,
  time: (c) => `strftime('%H:%M:%f', ${c})`,
};

/** Stands for the key of a table that has no single one. No id names a record there. */
const NO_KEY: Column = { name: '', type: 'text', labels: [] };

function columnOf(dialect: string, row: Row): Column | undefined {
  const name = String(row.name);
  if (typeof row.labels === 'string') return { name, type: 'text', labels: JSON.parse(row.labels) as string[] };
  const type = TYPES.find(([pattern]) => pattern.test(String(row.type).toLowerCase()))?.[1];
  return type && { name, type, normalize: dialect === 'sqlite3' ? SQLITE_FORMS[type] : undefined };
}

/** By their names. A PostgreSQL table outside the search path has its schema in front. */
export async function readTables(knex: Knex): Promise<Map<string, TableSchema>> {
  const { dialect } = knex.client;
  const all = await select(knex, QUERIES[dialect] as string, []);
  const schemas = new Map<string, TableSchema>();
  for (const [table, rows] of groupBy(all, ({ owner }) => String(owner))) {
    const columns = rows.flatMap((row) => columnOf(dialect, row) ?? []);
    const fields = new Map(columns.map((column) => [column.name, column]));
    const keys = rows.filter(({ keyed }) => Number(keyed) > 0).map(({ name }) => fields.get(String(name)));
    const id = (keys.length === 1 ? keys[0] : undefined) ?? fields.get('id');
    if (id && !fields.has('id')) fields.set('id', id);
    const published = ['published_at', 'publishedAt'].find((name) => fields.has(name));
    schemas.set(table, { table, id: id ?? NO_KEY, fields, published });
  }
  return schemas;
}
