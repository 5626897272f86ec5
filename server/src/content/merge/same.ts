import { isDate, isPlainObject, own } from '../../language/values';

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
