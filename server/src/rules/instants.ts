/** Points in time and times of day, as milliseconds. No verdict depends on the server's own time zone. */
import { isDate } from '../language/values';
import { DAY, UTC, type Zone } from './zones';

export const ISO_8601 =
  /^\d{4}-\d\d-\d\d(?:[T ](?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:[.,]\d{1,9})?)?(?:Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?)?$/;

export const TIME_OF_DAY = /^(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,9})?)?$/;

export const MINUTE = 60_000;

/** The calendar repeats after this long. */
const FOUR_CENTURIES = 146_097 * DAY;

// Once a pattern has matched, each part is at a known place, and is read there without making a string of it.

const twoDigits = (text: string, at: number): number => text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 48 * 11;

const yearOf = (text: string): number => twoDigits(text, 0) * 100 + twoDigits(text, 2);

/** A real ISO 8601 date, as text. */
export function isIsoDate(text: string): boolean {
  if (!ISO_8601.test(text)) return false;
  const month = twoDigits(text, 5);
  const day = twoDigits(text, 8);
  if (month < 1 || month > 12 || day < 1) return false;
  if (month !== 2) return day <= (month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31);
  const year = yearOf(text);
  return day <= (year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28);
}

/** The time of day from `start` up to `end`. Digits past the millisecond are dropped. */
function timeBetween(text: string, start: number, end: number): number {
  let time = (twoDigits(text, start) * 60 + twoDigits(text, start + 3)) * MINUTE;
  if (end > start + 5) time += twoDigits(text, start + 6) * 1000;
  for (let at = start + 9, unit = 100; at < end && unit >= 1; at++, unit /= 10)
    time += (text.charCodeAt(at) - 48) * unit;
  return time;
}

/** `Z`, `+03`, `-0330` or `+03:30`, from `start` to the end of the text. */
export function offsetOf(text: string, start = 0): number {
  if (text[start] === 'Z') return 0;
  const minutes = text.length > start + 3 ? twoDigits(text, text.length - 2) : 0;
  return (twoDigits(text, start + 1) * 60 + minutes) * (text[start] === '-' ? -MINUTE : MINUTE);
}

/** A real ISO 8601 date or a `Date`; `NaN` for anything else. `zone` is for text without an offset. */
export function parseInstant(value: unknown, zone: Zone = UTC): number {
  if (typeof value !== 'string') return isDate(value) ? value.getTime() : NaN;
  if (!isIsoDate(value)) return NaN;
  // `Date.UTC` takes the years 0 to 99 for 1900 to 1999.
  const day = Date.UTC(yearOf(value) + 400, twoDigits(value, 5) - 1, twoDigits(value, 8)) - FOUR_CENTURIES;
  if (value.length === 10) return zone.toInstant(day);

  let end = 16;
  while (end < value.length && value[end] !== 'Z' && value[end] !== '+' && value[end] !== '-') end++;
  const wall = day + timeBetween(value, 11, end);
  return end === value.length ? zone.toInstant(wall) : wall - offsetOf(value, end);
}

/** The time since midnight; `NaN` for anything but a time of day. */
export const parseTime = (value: unknown): number =>
  typeof value === 'string' && TIME_OF_DAY.test(value) ? timeBetween(value, 0, value.length) : NaN;

/** The last day of a month stays the last: a month after 31 January is 28 or 29 February. */
function addMonths(from: number, months: number): number {
  const date = new Date(from);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months);
  if (date.getUTCDate() !== day) date.setUTCDate(0);
  return date.getTime();
}

export type Shift = (from: number, amount: number, zone: Zone) => number;

const byMonths =
  (months: number): Shift =>
  (from, amount, zone) =>
    zone.toInstant(addMonths(zone.toWall(from), amount * months));

/** A day has 23 or 25 hours when the clocks change. */
const byDays =
  (days: number): Shift =>
  (from, amount, zone) =>
    zone.toInstant(zone.toWall(from) + amount * days * DAY);

const byMilliseconds =
  (milliseconds: number): Shift =>
  (from, amount) =>
    from + amount * milliseconds;

export const UNITS = new Map<string, Shift>([
  ['years', byMonths(12)],
  ['quarters', byMonths(3)],
  ['months', byMonths(1)],
  ['weeks', byDays(7)],
  ['days', byDays(1)],
  ['hours', byMilliseconds(60 * MINUTE)],
  ['minutes', byMilliseconds(MINUTE)],
  ['seconds', byMilliseconds(1000)],
  ['milliseconds', byMilliseconds(1)],
]);
