/**
 * SQLite stores anything in any column, so no value is known to be in no record. One that is not of the column's declared
 * type is not read.
 */
import { isIsoDate } from '../../../rules/instants';
import type { Row } from '../knex';
import type { ColumnFormat } from '../schema';
import { parseDecimal, toDouble, toInteger } from './decimal';
import { clockKey, momentKey, parseClock, parseDatetime, parseMoment, shifted, toMilliseconds } from './moments';
import { trimmed, type Given, type Reader, type Reading } from './reader';
import { textReading } from './text';

const isNumber = (column: string): string => `typeof(${column}) in ('integer', 'real')`;

/** A driver would round a large whole number, and a cast to text a real one. */
const exactly = (column: string): string =>
  `(case when typeof(${column}) = 'integer' then cast(${column} as text) else ${column} end)`;

/** The column turns the text into a number, in a comparison as in a write. Only a `real` one rounds large integers. */
const number =
  (isReal: boolean): Reader =>
  (given) => {
    const value = typeof given === 'boolean' ? Number(given) : given;
    const decimal = parseDecimal(value);
    if (!decimal || !Number.isFinite(toDouble(decimal))) return undefined;
    const whole = isReal ? undefined : toInteger(decimal);
    const key = whole !== undefined && BigInt.asIntN(64, whole) === whole ? String(whole) : toDouble(decimal);
    // As a `bigint` it takes none of a statement's parameters.
    if (whole !== undefined && Number.isSafeInteger(Number(whole))) return [{ value: whole, key }];
    return [{ value: isReal && typeof value === 'string' ? { sql: `cast('${trimmed(value)}' as real)` } : value, key }];
  };

/** The one column that refuses other values. */
const rowId: Reader = (value) => number(false)(value) ?? [];

function boolean(value: Given): Reading[] | undefined {
  const isTrue = /^(?:t|true)$/.test(String(value));
  if (isTrue || /^(?:f|false)$/.test(String(value))) return withVerbatim(value, Number(isTrue), isTrue);
  return number(false)(value)?.map((one) => ({ ...one, key: one.key === '1' || (one.key === '0' ? false : one.key) }));
}

/** A driver writes a boolean as a number, and better-sqlite3 every number as a real one: 7 is stored as "7.0". */
function text(value: Given): Reading[] {
  if (typeof value === 'string') return [textReading(value)];
  const given = Number(value);
  const real = { value: given, key: Number.isInteger(given) ? `${given}.0` : given };
  return [textReading(String(value)), real, ...(typeof value === 'boolean' ? [textReading(String(given))] : [])];
}

/** A column whose type has none of "char", "clob" and "text" in its name stores "1.0" as the number 1. */
const numberOrText: Reader = (value) => (parseDecimal(value) ? number(false)(value) : text(value));

function withVerbatim(given: Given, value: Reading['value'], key: Reading['key'], isPlain = false): Reading[] {
  return [{ value, key }, ...(isPlain ? [] : [{ value: given, key, verbatim: true }])];
}

function date(value: Given): Reading[] | undefined {
  const day = parseMoment(value)?.day;
  return day ? withVerbatim(value, day, day, day === value) : undefined;
}

function time(value: Given): Reading[] | undefined {
  const clock = parseClock(value);
  const isPlain = /^(?:[01]\d|2[0-3]):\d\d(?::[0-5]\d(?:\.\d{1,3})?)?$/.test(String(value));
  return clock && withVerbatim(value, clockKey(clock), clockKey(clock), isPlain);
}

function datetime(value: Given): Reading[] | undefined {
  const moment = parseDatetime(value);
  if (!moment) return undefined;
  const utc = shifted(moment, -(moment.offset ?? 0));
  const text = String(value);
  const isPlain =
    isIsoDate(text) && /^.{10}(?:.{6}(?::\d\d(?:\.\d{1,3})?)?(?:Z|[+-](?:0\d|1[0-4]):\d\d)?)?$/.test(text);
  return withVerbatim(value, toMilliseconds(utc), momentKey(utc), isPlain);
}

/** SQLite has no type for time. Knex and Prisma store milliseconds, and its own functions store text. */
const TIMES = {
  datetime: (c) => `(case when ${isNumber(c)} then ${c} else round((julianday(${c}) - 2440587.5) * 86400000) end)`,
  date: (c) => `(case when ${isNumber(c)} then date(${c} / 1000, 'unixepoch') else date(${c}) end)`,
  time: (c) => `strftime('%H:%M:%f', ${c})`,
} satisfies Record<string, ColumnFormat['normalize']>;

function times(type: keyof typeof TIMES, read: Reader): ColumnFormat {
  const normalize = TIMES[type];
  const instant = (c: string): string => `strftime('%Y-%m-%dT%H:%M:%fZ', ${normalize(c)} / 1000.0, 'unixepoch')`;
  return { type, read, normalize, exactly: (c) => `coalesce(${(type === 'datetime' ? instant : normalize)(c)}, ${c})` };
}

/** The first that matches the declared type. JSON, binary data and columns without a type cannot be looked up. */
const FORMATS: readonly [RegExp, ColumnFormat][] = [
  [/^(?:bool|tinyint\(1\))/, { type: 'boolean', read: boolean }],
  [/^(?:bigint|int8)\b/, { type: 'biginteger', read: number(false), exactly }],
  [/^(?:(?:tiny|small|medium)?int|integer|int[24]|year)\b/, { type: 'integer', read: number(false), exactly }],
  [/^(?:decimal|numeric)/, { type: 'number', read: number(false), exactly }],
  [/^(?:real|float|double)/, { type: 'number', read: number(true) }],
  [/^uuid/, { type: 'uuid', read: numberOrText }],
  [/^(?:datetime|timestamp)/, times('datetime', datetime)],
  [/^date$/, times('date', date)],
  [/^time\b/, times('time', time)],
  [/^(?:(?:n?var|bp|n)?char|(?:ci|tiny|medium|long)?text|clob)/, { type: 'text', read: text }],
  [/^(?:enum|string)/, { type: 'text', read: numberOrText }],
];

export function sqliteFormat(row: Row): ColumnFormat | undefined {
  const type = String(row.type).toLowerCase();
  if (type === 'integer' && Number(row.keyed) > 0) return { type, read: rowId, exactly };
  return FORMATS.find(([pattern]) => pattern.test(type))?.[1];
}
