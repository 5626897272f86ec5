import { isObject, type Fields } from '../../language/values';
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

/** The detail reads `Key (lower(email::text), site)=(…) already exists`, in the server's language. */
function ofPostgres(error: Fields, table: string, columns: readonly string[]): string[] {
  if (error.table !== table) return [];
  const key = /\((.*?)\)=\(/.exec(String(error.detail))?.[1];
  if (key === undefined) return columnsInName(String(error.constraint), table, columns);
  const words = key.replace(/::[\w ]+|\w+\(/g, ' ').split(/[\s(),"]+/);
  return columns.filter((column) => words.includes(column));
}

/** MySQL names the index alone. */
function ofMysql(error: Fields, table: string, columns: readonly string[]): string[] {
  const written = /^\s*(?:insert\s+into|update)\s+(?:\S+\.)?`?([^\s`(]+)/i.exec(String(error.sql))?.[1];
  const index = /'(?:[^']*\.)?([^'.]*)'$/.exec(String(error.sqlMessage))?.[1];
  return written === table && index !== undefined ? columnsInName(index, table, columns) : [];
}

/** knex puts the statement, with a client's text in it, before the message. So only the end is read. */
function ofSqlite(error: Fields, table: string, columns: readonly string[]): string[] {
  const [, ...causes] = String(error.message).split('UNIQUE constraint failed: ');
  const cause = causes.pop() ?? '';
  // An index on an expression is reported by name.
  const index = /^index '(.*)'$/.exec(cause)?.[1];
  if (index !== undefined) return index.includes(table) ? columnsInName(index, table, columns) : [];
  return columns.filter((column) => cause.split(', ').includes(`${table}.${column}`));
}

/** Whether a write failed on a unique index that covers the column of this field. */
export function violates(error: unknown, schema: TableSchema, name: string): boolean {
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
  return read(error, schema.table.replace(/^.*\./, ''), columns).includes(field.name);
}
