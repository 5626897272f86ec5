import { isObject, type Fields } from '../../language/values';
import { asKnown } from './declared';
import { isLink, type TableSchema } from './schema';

/** The columns in an index's name, such as `users_first_name_unique`. Longer names go first: that one has no `name`. */
function columnsInName(index: string, table: string, columns: readonly string[]): string[] {
  let rest = `_${index}_`.toLowerCase().replace(`_${table.toLowerCase()}_`, '_');
  return [...columns]
    .sort((a, b) => b.length - a.length)
    .filter((column) => {
      const before = rest;
      rest = rest.replace(`_${column.toLowerCase()}_`, '_ _');
      return rest !== before;
    });
}

const TOKEN = /'(?:[^']|'')*'|::[\w ]+|"((?:[^"]|"")*)"|`((?:[^`]|``)*)`|\[([^\]]*)\]|([\p{L}\d_$]+)(\(?)/gu;

/** The columns that an index's SQL names, other than in its texts, types and functions, or in its `where`. */
function columnsInSql(sql: string, columns: readonly string[]): string[] {
  const names: string[] = [];
  for (const [, quoted, ticked, bracketed, word, call] of sql.matchAll(TOKEN)) {
    if (word?.toLowerCase() === 'where') break;
    const name = quoted?.replace(/""/g, '"') ?? ticked?.replace(/``/g, '`') ?? bracketed ?? word;
    if (name !== undefined && !call) names.push(name);
  }
  return columns.filter((column) => names.includes(column));
}

/** A table, without its schema. */
interface Written extends Pick<TableSchema, 'hasPartition' | 'indexes'> {
  table: string;
  columns: readonly string[];
}

/** An index that was made after the catalog was read can only be told by its name. */
function columnsOfIndex(index: string, { table, columns, indexes }: Written): string[] {
  const sql = indexes?.get(index);
  return sql === undefined ? columnsInName(index, table, columns) : columnsInSql(sql, columns);
}

/** The detail reads `Key (lower(email::text), site)=(…) already exists`, in the server's language. */
function ofPostgres(error: Fields, written: Written): string[] {
  const { table, hasPartition, columns } = written;
  const named = String(error.table);
  if (named !== table && !hasPartition?.(named)) return [];
  const key = /\((.*?)\)=\(/.exec(String(error.detail))?.[1];
  return key === undefined ? columnsInName(String(error.constraint), named, columns) : columnsInSql(key, columns);
}

/** MySQL names the index alone, from version 8 on after its table and a dot. */
function ofMysql(error: Fields, written: Written): string[] {
  const statement = /^\s*(?:insert\s+into|update)\s+(?:\S+\.)?(?:`([^`]+)|([^\s(]+))/i.exec(String(error.sql));
  const index = /'(?:[^']*\.)?([^'.]*)'$/.exec(String(error.sqlMessage))?.[1];
  const isOurs = (statement?.[1] ?? statement?.[2]) === written.table;
  return isOurs && index !== undefined ? columnsOfIndex(index, written) : [];
}

/** knex puts the statement, with a client's text in it, before the message. So only the end is read. */
function ofSqlite(error: Fields, written: Written): string[] {
  const { table, columns, indexes } = written;
  const [, ...causes] = String(error.message).split('UNIQUE constraint failed: ');
  const cause = causes.pop() ?? '';
  // An index on an expression is reported by name.
  const index = /^index '(.*)'$/.exec(cause)?.[1];
  if (index !== undefined) return indexes?.has(index) || index.includes(table) ? columnsOfIndex(index, written) : [];
  return columns.filter((column) => cause.split(', ').includes(`${table}.${column}`));
}

/** Whether a write failed on a unique index that covers the column of this field. */
export function violates(thrown: unknown, schema: TableSchema, name: string): boolean {
  // Drizzle wraps the driver's error.
  const error = isObject(thrown) && thrown.code === undefined ? thrown.cause : thrown;
  const field = schema.fields.get(name);
  if (!isObject(error) || !field || isLink(field)) return false;
  const code = String(error.code);
  const read =
    code === '23505'
      ? ofPostgres
      : code === 'ER_DUP_ENTRY'
        ? ofMysql
        : code.startsWith('SQLITE_CONSTRAINT') && ofSqlite;
  if (!read) return false;
  const columns = [...schema.fields.values()].flatMap((one) => (isLink(one) ? [] : [one.name]));
  return read(error, { ...asKnown(schema), table: schema.table.replace(/^.*\./, ''), columns }).includes(field.name);
}
