/** How a host describes its tables. Every name is the database's, unquoted. */
import type { ColumnType } from './values';

export interface Column {
  name: string;
  type: ColumnType;
  /** Each locale has a value of its own. */
  localized?: boolean;
  /** All that it can hold, where the database would refuse to compare it with anything else. */
  labels?: readonly string[];
  /** Turns the column's SQL into that of its value, where one value can be stored in several forms. */
  normalize?(sql: string): string;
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
}

export const isLink = (field: Column | Link): field is Link => 'target' in field;
