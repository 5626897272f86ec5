/** How a host describes its tables. Every name is the database's, unquoted. */
import type { Reader } from './readers/reader';

/** A `decimal` is Strapi's, with two digits after the point. A `label` is one of a list, and has no other case. */
export type ColumnType =
  | 'text'
  | 'label'
  | 'uuid'
  | 'integer'
  | 'biginteger'
  | 'boolean'
  | 'number'
  | 'decimal'
  | 'date'
  | 'time'
  | 'datetime';

export interface ColumnFormat {
  type: ColumnType;
  read: Reader;
  /** Turns the column's SQL into that of its value, where one value can be stored in several forms. */
  normalize?(sql: string): string;
  /** Gives a value that stands in a derived table the column's type, where it would not be compared as one. */
  cast?(sql: string): string;
  /** Turns the column's SQL into that of a value which `read` takes back, where a driver would change it. */
  exactly?(sql: string): string;
}

export interface Column extends ColumnFormat {
  name: string;
  /** Each locale has a value of its own. */
  localized?: boolean;
  /** Its default, if that is a constant. */
  fallback?: string;
}

/** A table, and how its records are told apart. */
export interface Keys {
  /** With its schema and a dot in front, if it has one. */
  table: string;
  id: Column;
  /** The column that all rows of one record share, where a record can have several. */
  document?: Column;
}

/** A table that links the row whose id is in `from` to the row whose id is in `to`. */
export interface Junction {
  table: string;
  from: string;
  to: string;
}

/** A relation to one record, held in a column of the row or in a junction. */
export interface Link {
  target: Keys;
  via: string | Junction;
  localized?: boolean;
}

export interface TableSchema extends Keys {
  /** By the name that rules use. */
  fields: ReadonlyMap<string, Column | Link>;
  /** The column that is null in a draft. */
  published?: string;
  locale?: Column;
  /** Links a row to its other locales, where each has an id of its own. */
  translations?: Junction;
  /** It comes from a host's models, and not from the database's catalog. */
  declared?: boolean;
  /** Whether the table of this name, without a schema, holds some of its rows. */
  hasPartition?(name: string): boolean;
  /** SQL that names the columns of each unique index, by the index's name. */
  indexes?: ReadonlyMap<string, string>;
}

export const isLink = (field: Column | Link): field is Link => 'target' in field;

export function fieldOf({ fields, table }: TableSchema, name: string): Column | Link {
  const field = fields.get(name);
  if (!field) throw new Error(`The table ${table} has no column for "${name}".`);
  return field;
}

export const hasKey = ({ id }: Keys): boolean => id.name !== '';
