/** Whether a request's value is the one that a database gave, though the two spell it differently. */
import { isBlank, isDate, isHollow, isObject, objectIdText, own, scalarText } from '../language/values';
import { compare } from './decimals';
import { parseInstant, parseTime } from './instants';

/** What the field's rules say that its text is. Any other text has to be equal, letter for letter. */
export type Reading = 'number' | 'date' | undefined;

export const isEmpty = (value: unknown): boolean => isBlank(value) || isHollow(value);

/** A scalar, an ObjectId or a Decimal128, as text. */
export const textOf = (value: unknown): string | undefined =>
  typeof value === 'bigint' ||
  (isObject(value) && value._bsontype === 'Decimal128' && typeof value.toJSON === 'function')
    ? String(value)
    : (scalarText(value) ?? objectIdText(value));

/** The id of a record, or of an item of a list. */
export const idOf = (record: unknown): string | undefined => textOf(own(record, 'id') ?? own(record, '_id'));

export function isUnchanged(value: unknown, stored: unknown, reading?: Reading): boolean {
  if (value === stored) return true;
  if (isEmpty(value) || isEmpty(stored)) return isEmpty(value) && isEmpty(stored);
  if (isDate(value) || isDate(stored)) return isSameDate(value, stored) || isSameDate(stored, value);
  if (Array.isArray(value) || Array.isArray(stored)) {
    const isAsLong = Array.isArray(value) && Array.isArray(stored) && value.length === stored.length;
    return isAsLong && value.every((item, index) => isUnchanged(item, stored[index]));
  }
  const [text, was] = [textOf(value), textOf(stored)];
  // A record that was read with its links has them as objects.
  if (text !== undefined)
    return was === undefined ? text === idOf(stored) : text === was || isSameScalar(value, stored, reading);
  if (was !== undefined || !isObject(value) || !isObject(stored)) return false;
  // Mongoose adds these to a nested record.
  const handles = own(stored, '_id') === undefined ? [] : ['_id', 'id', '__v'];
  return Object.keys({ ...value, ...stored }).every(
    (key) => (handles.includes(key) && own(value, key) === undefined) || isUnchanged(own(value, key), own(stored, key)),
  );
}

function isSameScalar(value: unknown, stored: unknown, reading: Reading): boolean {
  // SQLite and MySQL keep a boolean as 0 or 1.
  if (typeof value === 'boolean' || typeof stored === 'boolean') return asDigit(value) === asDigit(stored);
  if (reading === 'date') return parseInstant(value) === parseInstant(stored) || parseTime(value) === parseTime(stored);
  return (reading === 'number' || typeof stored !== 'string') && compare(value, textOf(stored)) === 0;
}

const asDigit = (value: unknown): string | undefined => textOf(value)?.replace('true', '1').replace('false', '0');

/** A driver gives a day as its midnight, in UTC or in the server's time zone. */
function isSameDate(other: unknown, date: unknown): boolean {
  if (!isDate(date)) return false;
  const instant = parseInstant(other);
  const isDay = typeof other === 'string' && other.length === 10;
  return instant === date.getTime() || (isDay && instant === date.getTime() - date.getTimezoneOffset() * 60_000);
}
