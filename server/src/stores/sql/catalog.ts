/** Reads the tables and views of a connection from the database's own catalog. */
import { groupBy } from '../../language/values';
import { charsetsOf } from './charsets';
import { select, type Knex, type Row } from './knex';
import { mysqlFormat } from './readers/mysql';
import { postgresFormat } from './readers/postgres';
import { sqliteFormat } from './readers/sqlite';
import type { Column, ColumnFormat, TableSchema } from './schema';

interface Catalog {
  /** A row for each column: its table as `owner`, its `name`, whether it is `keyed`, its `fallback`, and what its format needs. */
  columns: string;
  /** Rows of the `owner`, `name` and `definition` of each unique index, where a violation gives the name alone. */
  indexes?: string;
  formats(knex: Knex, columns: readonly Row[]): Promise<(row: Row) => ColumnFormat | undefined>;
}

const CATALOGS: Record<string, Catalog> = {
  postgresql: {
    columns: `
      select c.relname::text as owner, n.nspname::text as space, pg_table_is_visible(c.oid) as visible,
        a.attname::text as name, b.typname::text as type, b.oid <> t.oid as derived,
        greatest(a.atttypmod, t.typtypmod) as modifier,
        current_setting('TimeZone') as zone, current_setting('server_encoding') as encoding,
        (select count(*) from pg_index i where i.indrelid = c.oid and i.indisprimary and a.attnum = any (i.indkey)) as keyed,
        (select json_agg(e.enumlabel)::text from pg_enum e where e.enumtypid = b.oid) as labels,
        (select pg_get_expr(d.adbin, d.adrelid) from pg_attrdef d where d.adrelid = c.oid and d.adnum = a.attnum) as fallback,
        c.relkind = 'p' as partitioned,
        (select p.relname::text from pg_inherits h join pg_class p on p.oid = h.inhparent
          where h.inhrelid = c.oid and h.inhseqno = 1) as parent
      from pg_class c join pg_namespace n on n.oid = c.relnamespace join pg_attribute a on a.attrelid = c.oid
        join pg_type t on t.oid = a.atttypid join pg_type b on b.oid = coalesce(nullif(t.typbasetype, 0), t.oid)
      where c.relkind in ('r', 'p', 'v', 'm', 'f') and a.attnum > 0 and not a.attisdropped
        and n.nspname <> 'information_schema' and left(n.nspname, 3) <> 'pg_'`,
    formats: async () => postgresFormat,
  },
  mysql: {
    columns: `
      select table_name as owner, column_name as name, column_type as type, column_key = 'PRI' as keyed,
        character_set_name as charset, character_octet_length as bytes, generation_expression as source,
        column_default as fallback, @@sql_mode as mode, version() as version, @@max_allowed_packet as packet
      from information_schema.columns where table_schema = database()`,
    // Only MySQL from 8.0.13 on has indexes on expressions, and reads the comment.
    indexes: `
      select table_name as owner, index_name as name,
        coalesce(concat('\`', replace(column_name, '\`', '\`\`'), '\`') /*!80013 , expression */) as definition
      from information_schema.statistics where table_schema = database() and non_unique = 0`,
    async formats(knex, columns) {
      const encodes = await charsetsOf(knex, columns);
      return (row) => mysqlFormat(row, { encodes, timezone: knex.client.connectionSettings?.timezone });
    },
  },
  sqlite3: {
    columns: `
      select m.name as owner, c.name as name, c.type as type, c.pk > 0 as keyed, c.dflt_value as fallback
      from sqlite_master as m join pragma_table_xinfo(m.name) as c
      where m.type in ('table', 'view') and substr(m.name, 1, 7) <> 'sqlite_'`,
    indexes: `
      select tbl_name as owner, name, substr(sql, instr(sql, '(')) as definition
      from sqlite_master where type = 'index' and sql is not null`,
    formats: async () => sqliteFormat,
  },
};

/** Stands for the key of a table that has no single one. No id names a record there. */
const NO_KEY: Column = { name: '', type: 'text', read: () => [] };

/** A table of the catalog. `qualified` is its name with its schema in front, on PostgreSQL. */
export interface StoredTable extends TableSchema {
  fields: ReadonlyMap<string, Column>;
  qualified?: string;
}

/** A partition that is made after the catalog was read is known if it is named after its table, as tools name them. */
function isPartition(name: string, of: Row, tables: ReadonlyMap<unknown, Row>): boolean {
  const seen = new Set([name]);
  for (const one of seen) seen.add(String(tables.get(one)?.parent ?? one));
  return (
    seen.has(String(of.owner)) || (of.partitioned === true && !tables.has(name) && name.startsWith(`${of.owner}_`))
  );
}

/** A default is SQL, such as `'new'::text` or `now()`, except that MySQL gives text without its quotes. */
function constantIn(fallback: unknown): string | undefined {
  const sql = String(fallback ?? 'null')
    .replace(/::[^']*$/, '')
    .replace(/^\((.*)\)$/s, '$1');
  const quoted = /^'((?:[^']|'')*)'$/.exec(sql)?.[1];
  return quoted?.replace(/''/g, "'") ?? (/^(?:null$|current_)|\(/i.test(sql) ? undefined : sql);
}

/** An index on a generated column covers the columns that this is made of. */
function indexesOf(parts: readonly Row[], columns: readonly Row[]): Map<string, string> {
  const sourceOf = (definition: unknown): unknown => columns.find(({ name }) => `\`${name}\`` === definition)?.source;
  const define = (all: readonly Row[]): string =>
    all.flatMap((one) => [one.definition, sourceOf(one.definition)]).join();
  return new Map([...groupBy(parts, ({ name }) => String(name))].map(([name, all]) => [name, define(all)]));
}

/** By their names, with the schema in front for a PostgreSQL table outside the search path. `only` has bare names. */
export async function readTables(knex: Knex, only?: readonly string[]): Promise<Map<string, StoredTable>> {
  const catalog = CATALOGS[knex.client.dialect] as Catalog;
  const filter = only ? `where owner in (${only.map(() => '?').join(', ')})` : '';
  const read = (sql: string): Promise<Row[]> => select(knex, `select * from (${sql}) as c ${filter}`, only ?? []);
  const all = await read(catalog.columns);
  const indexes = groupBy(catalog.indexes ? await read(catalog.indexes) : [], ({ owner }) => String(owner));
  const formatOf = await catalog.formats(knex, all);
  const tables = new Map(all.map((row) => [row.owner, row]));

  const schemas = new Map<string, StoredTable>();
  for (const [table, rows] of groupBy(all, (row) => (row.visible === false ? `${row.space}.` : '') + row.owner)) {
    const fields = new Map<string, Column>();
    for (const row of rows) {
      const format = formatOf(row);
      if (format)
        fields.set(String(row.name), { ...format, name: String(row.name), fallback: constantIn(row.fallback) });
    }
    const keys = rows.filter(({ keyed }) => Number(keyed) > 0).map(({ name }) => fields.get(String(name)));
    const id = (keys.length === 1 ? keys[0] : undefined) ?? fields.get('id');
    if (id && !fields.has('id')) fields.set('id', id);
    const { owner, space } = rows[0];
    schemas.set(table, {
      table,
      qualified: space ? `${space}.${owner}` : undefined,
      id: id ?? NO_KEY,
      fields,
      published: ['published_at', 'publishedAt'].find((name) => fields.has(name)),
      hasPartition: (name) => isPartition(name, rows[0], tables),
      indexes: indexesOf(indexes.get(table) ?? [], rows),
    });
  }
  return schemas;
}
