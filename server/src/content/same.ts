import { isDate, isPlainObject, own, scalarText } from '../language/values';
import type { Attribute } from './schema';

/** Equal as stored content, in which a date is its text. */
export function same(a: unknown, b: unknown): boolean {
  if (isDate(a) || isDate(b)) return JSON.stringify(a) === JSON.stringify(b);
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => same(item, b[index]));
  }
  if (isPlainObject(a) && isPlainObject(b)) {
    return Object.keys({ ...a, ...b }).every((key) => same(own(a, key), own(b, key)));
  }
  return a === b;
}

/** As `same`, for the value of an attribute: an empty column reads as `null`. */
export const sameColumn = (a: unknown, b: unknown): boolean => same(a ?? null, b ?? null);

/** GraphQL and services give dates and big integers as such. Rules see them as REST sends them and Strapi stores them. */
export function asJson({ type }: Attribute, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (!isDate(value) || Number.isNaN(value.getTime())) return value;
  if (type !== 'date') return value.toISOString();
  // Strapi keeps the day that it is in the server's time zone.
  return new Date(value.getTime() - value.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

/** The admin panel sends every field with every save, so a value that is sent has not always changed. */
export function isSentBack(attribute: Attribute, value: unknown, stored: unknown): boolean {
  const sent = asJson(attribute, value);
  if (sameColumn(sent, stored)) return true;
  // Databases give these as numbers or as text, whichever a client sends.
  const isNumeric = attribute.type === 'biginteger' || attribute.type === 'decimal';
  return isNumeric && scalarText(sent) !== undefined && scalarText(sent) === scalarText(stored);
}
