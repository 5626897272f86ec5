import type { Scalar } from '../../../engine/store';

/** A value on its way to a column: a client's, or what Strapi has made of it. */
export type Given = Scalar | Date;

/** SQL that we wrote from digits alone, for a value that a driver would round or send as text. */
export interface Literal {
  sql: string;
}

export type SqlValue = Given | bigint | Literal;

/** What a column would hold if it were given some value. */
export interface Reading {
  value: SqlValue;
  /** The same for all spellings of the value. It names the value's claim. */
  key: Scalar;
  /** SQLite keeps text that it cannot read as it is, so the value is compared without the column's `normalize`. */
  verbatim?: boolean;
}

/**
 * Gives no reading if the column cannot hold the value, and several if that depends on who writes it. No reading can
 * make a query fail. Gives `undefined` if the database might take the value, but we cannot tell for what.
 */
export type Reader = (value: Given) => Reading[] | undefined;

/** Without the white space that the databases skip, which is that of ASCII. */
export function trimmed(value: Given): string {
  const text = String(value);
  const start = text.search(/[^ \t-\r]/);
  let end = text.length;
  while (end > 0 && /[ \t-\r]/.test(text.charAt(end - 1))) end--;
  return start === -1 ? '' : text.slice(start, end);
}

/** `character` is one UTF-16 unit. A pattern anchored at the end would take quadratic time. */
export function withoutTrailing(character: string, text: string): string {
  let end = text.length;
  while (text[end - 1] === character) end--;
  return text.slice(0, end);
}
