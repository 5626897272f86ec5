/** Points in time, as milliseconds. All is in UTC, so that no verdict depends on the server's time zone. */
import { isDate } from '../language/values';

export const ISO_8601 =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)?(?:Z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?)?$/;

export const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;

/** A real ISO 8601 date or a `Date`; `NaN` for anything else. */
export function parseInstant(value: unknown): number {
  if (typeof value !== 'string') return isDate(value) ? value.getTime() : NaN;
  const match = ISO_8601.exec(value);
  if (!match) return NaN;
  const part = (group: number): number => Number(match[group] ?? 0);

  const date = new Date(0);
  date.setUTCFullYear(part(1), part(2) - 1, part(3));
  if (date.getUTCMonth() !== part(2) - 1) return NaN;
  const milliseconds = Number((match[7] ?? '').padEnd(3, '0').slice(0, 3));
  const offset = (part(9) * 60 + part(10)) * (match[8] === '-' ? -MINUTE : MINUTE);
  return date.setUTCHours(part(4), part(5), part(6), milliseconds) - offset;
}

/** The last day of a month stays the last: a month after 31 January is 28 or 29 February. */
function addMonths(from: number, months: number): number {
  const date = new Date(from);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months);
  if (date.getUTCDate() !== day) date.setUTCDate(0);
  return date.getTime();
}

export type Shift = (from: number, amount: number) => number;

const byMonths =
  (months: number): Shift =>
  (from, amount) =>
    addMonths(from, amount * months);

const byMilliseconds =
  (milliseconds: number): Shift =>
  (from, amount) =>
    from + amount * milliseconds;

export const UNITS = new Map<string, Shift>([
  ['years', byMonths(12)],
  ['quarters', byMonths(3)],
  ['months', byMonths(1)],
  ['weeks', byMilliseconds(7 * DAY)],
  ['days', byMilliseconds(DAY)],
  ['hours', byMilliseconds(60 * MINUTE)],
  ['minutes', byMilliseconds(MINUTE)],
  ['seconds', byMilliseconds(1000)],
  ['milliseconds', byMilliseconds(1)],
]);
