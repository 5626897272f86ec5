/**
 * Strapi declares its tables, but the database decides what their columns round, cut or refuse. The catalog is read for
 * that on a table's first lookup, since the table may not exist before.
 */
import { readTables, type StoredTable } from './catalog';
import type { Knex } from './knex';
import type { Given } from './readers/reader';
import { isLink, type Column, type Keys, type TableSchema } from './schema';

const completed = new WeakMap<TableSchema, TableSchema>();

/** The value passes through Strapi first, and then through the database. */
function chain(declared: Column, stored: Column | undefined): Column {
  if (!stored) return declared;
  const given = (value: unknown): Given => (typeof value === 'bigint' ? String(value) : (value as Given));
  return {
    ...declared,
    cast: stored.cast,
    read: (sent) => declared.read(sent)?.flatMap(({ value }) => stored.read(given(value)) ?? []),
  };
}

function complete(schema: TableSchema, tables: readonly StoredTable[]): TableSchema {
  const find = ({ table }: Keys): StoredTable | undefined =>
    tables.find((one) => one.table === table || one.qualified === table);
  // A column keeps one identity, by which the id is told from other fields.
  const columns = new Map<Column, Column>();
  const columnOf = (keys: Keys, column: Column): Column => {
    if (!columns.has(column)) columns.set(column, chain(column, find(keys)?.fields.get(column.name)));
    return columns.get(column) as Column;
  };
  const keysOf = (keys: Keys): Keys => ({
    table: keys.table,
    id: columnOf(keys, keys.id),
    document: keys.document && columnOf(keys, keys.document),
  });
  const fields = [...schema.fields].map(
    ([name, field]) =>
      [name, isLink(field) ? { ...field, target: keysOf(field.target) } : columnOf(schema, field)] as const,
  );
  const locale = schema.locale && columnOf(schema, schema.locale);
  return { ...schema, ...keysOf(schema), fields: new Map(fields), locale, indexes: find(schema)?.indexes };
}

/** With what the catalog has told so far. */
export const asKnown = (schema: TableSchema): TableSchema => completed.get(schema) ?? schema;

/** SQLite stores what Strapi gives it, so its catalog has nothing to add. */
export async function withCatalog(knex: Knex, schema: TableSchema): Promise<TableSchema> {
  if (!schema.declared || completed.has(schema) || knex.client.dialect === 'sqlite3') return asKnown(schema);
  const targets = [...schema.fields.values()].flatMap((field) => (isLink(field) ? [field.target] : []));
  const names = new Set([schema, ...targets].map(({ table }) => table.replace(/^.*\./, '')));
  const tables = [...(await readTables(knex, [...names])).values()];
  const full = complete(schema, tables);
  // A table that is not there yet is looked for again.
  if (full.indexes) completed.set(schema, full);
  return full;
}
