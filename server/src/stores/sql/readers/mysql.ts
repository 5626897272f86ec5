/** How MySQL and MariaDB store a value in each type of column. Their `=` neither rounds nor cuts it as a write does. */
import { isDate } from '../../../language/values';
import { offsetOf } from '../../../rules/instants';
import type { Zone } from '../../../rules/zones';
import type { Row } from '../knex';
import type { ColumnFormat } from '../schema';
import { magnitude, parseDecimal, positional, round, shortestSingle, toDouble, toInteger } from './decimal';
import type { Decimal } from './decimal';
import { clockKey, clockText, LOCAL, momentKey, momentText, rounded, shifted } from './moments';
import { parseClock, parseDatetime, parseMoment, type Rounding, type Time } from './moments';
import { trimmed, withoutTrailing, type Given, type Reader, type Reading } from './reader';
import { cutToFit, textReading, uuidReading } from './text';

/** What is known beside a column's own row of the catalog. */
export interface MysqlConnection {
  /** The driver's option of that name, which is the zone that it writes a `Date` in. */
  timezone?: unknown;
  /** Whether a character set has every character of this text. */
  encodes(charset: unknown, text: string): boolean;
}

/** A driver writes a boolean as 1 or 0, and outside strict mode "4x" is stored as 4. */
const numbers =
  (read: (number: Decimal, value: Given) => Reading[] | undefined): Reader =>
  (value) => {
    const number = parseDecimal(value);
    if (number) return read(number, value);
    return typeof value === 'boolean' || /^[+\-.\d]/.test(trimmed(value)) ? undefined : [];
  };

/** The database would round a fraction, but nobody means the id 5 by 4.5. */
const integer = (adjust = (whole: bigint, _: Given): bigint | undefined => whole): Reader =>
  numbers((number, value) => {
    if (number.exponent < 0) return undefined;
    const given = toInteger(number);
    const whole = given !== undefined && given >= -(2n ** 63n) && given < 2n ** 64n ? adjust(given, value) : undefined;
    return whole === undefined ? [] : [{ value: whole, key: String(whole) }];
  });

const year = integer((whole, value) => {
  if (whole === 0n && (typeof value === 'number' || String(value).length === 4)) return whole;
  if (whole >= 0n && whole < 100n) return whole + (whole < 70n ? 2000n : 1900n);
  return whole > 1900n && whole < 2156n ? whole : undefined;
});

/** The column is a `tinyint`, which can hold more than these two. */
function boolean(value: Given): Reading[] | undefined {
  const word = /^(?:t|true)$/.test(String(value)) ? 1 : /^(?:f|false)$/.test(String(value)) ? 0 : value;
  return integer()(word)?.map((one) => ({ ...one, key: one.key === '1' || (one.key === '0' ? false : one.key) }));
}

const decimal = (precision: number, scale: number): Reader =>
  numbers((given) => {
    const number = round(given, scale);
    return magnitude(number) > precision - scale ? [] : [{ value: { sql: positional(number) }, key: toDouble(number) }];
  });

/** As `float(7,2)` does: the fraction alone is scaled, and a half goes to the even digit. */
function roundFloat(number: number, scale: number): number {
  const scaled = (number - Math.floor(number)) * 10 ** scale;
  return Math.floor(number) + (scaled % 2 === 0.5 ? Math.floor(scaled) : Math.round(scaled)) / 10 ** scale;
}

const float = (isSingle: boolean, scale: number | undefined): Reader =>
  numbers((number) => {
    const double = scale === undefined ? toDouble(number) : roundFloat(toDouble(number), scale);
    const stored = isSingle ? Math.fround(double) : double;
    if (!Number.isFinite(stored)) return [];
    return [{ value: { sql: stored.toExponential() }, key: isSingle ? shortestSingle(stored) : stored }];
  });

/** MySQL rounds, first to microseconds, and MariaDB cuts off, unless the mode says otherwise. */
function roundingOf({ mode, version }: Row, precision: number): Rounding {
  const rounds = String(version).includes('MariaDB')
    ? String(mode).includes('TIME_ROUND_FRACTIONAL')
    : !String(mode).includes('TIME_TRUNCATE_FRACTIONAL');
  const whole = rounds ? Math.round : Math.floor;
  const unit = 10 ** (6 - precision);
  return ({ fraction }) => unit * whole(whole(Number(fraction.slice(0, 7).padEnd(7, '0')) / 10) / unit);
}

/** MySQL moves text with an offset to the session's zone, which only the database knows. MariaDB refuses such text. */
function inSession(row: Row, value: Given, utc: Time): string | undefined {
  const hasOffset = !isDate(value) && /:.*[+-]\d\d:\d\d$/.test(trimmed(value));
  const text = hasOffset && !String(row.version).includes('MariaDB') ? momentText(utc) : undefined;
  return text && `convert_tz('${text}', '+00:00', @@session.time_zone)`;
}

const date =
  (row: Row): Reader =>
  (value) => {
    const given = parseMoment(value);
    // The last microsecond of a day may be rounded into the next.
    const moment = given && rounded(given, roundingOf(row, 6));
    const day = moment && momentText(moment)?.slice(0, 10);
    if (!moment || !day) return undefined;
    const moved = inSession(row, value, shifted(moment, -(given.offset ?? 0)));
    return [textReading(day), ...(moved ? [{ value: { sql: `date(${moved})` }, key: day }] : [])];
  };

const time =
  (rounding: Rounding): Reader =>
  (value) => {
    const given = parseClock(value);
    const clock = given && rounded(given, rounding);
    return clock && [{ value: clockText(clock), key: clockKey(clock) }];
  };

function driverZone(timezone: unknown): Zone {
  if (typeof timezone !== 'string' || !/^(?:Z|[+ -]\d\d:\d\d)$/.test(timezone)) return LOCAL;
  const offset = offsetOf(timezone);
  return { toWall: (instant) => instant + offset, toInstant: (wall) => wall - offset };
}

/** Neither database takes text that ends in `Z`, so an instant gets there as a `Date`, which the driver writes. */
const datetime =
  (row: Row, rounding: Rounding, driver: Zone): Reader =>
  (value) => {
    const given = parseDatetime(value);
    // Any sign separates the parts of a time, so that 09:30+01 is stored as 09:30:01.
    if (!given || /[T ]\d\d?:\d\d? ?[+-]\d+$/i.test(trimmed(value))) return undefined;
    const moment = shifted(rounded(given, rounding), -(given.offset ?? 0));
    const isInstant = given.offset !== undefined;
    const text = momentText(isInstant ? { ...moment, wall: driver.toWall(moment.wall) } : moment);
    if (!text) return undefined;
    const key = momentKey(isInstant ? moment : { ...moment, wall: driver.toInstant(moment.wall) });
    const moved = inSession(row, value, moment);
    if (!moved) return [{ value: text, key }];
    // MySQL 8.4 forgets the offset when it rounds up to the next second.
    const written = rounded(given, rounding);
    const forgetful = written.wall === given.wall ? [] : datetime(row, rounding, driver)(momentText(written) ?? '');
    return forgetful && [{ value: text, key }, { value: { sql: moved }, key }, ...forgetful];
  };

/** A driver writes a boolean as a digit, and the database spells out the exponent of a number in its own way. */
function spellings(value: Given): string[] | undefined {
  if (typeof value === 'boolean') return [String(value), String(Number(value))];
  return typeof value === 'number' && String(value).includes('e') ? undefined : [String(value)];
}

/** With the backslashes that a driver adds, and room for the rest of a statement. */
const sentBytes = (given: string): number => Buffer.byteLength(given.replace(/[\p{Cc}"'\\]/gu, '..')) + 1000;

/** A character that the column's set lacks would fail the query, as would text that is longer than a statement. */
const text =
  (row: Row, { encodes }: MysqlConnection, stored: (given: string) => string[]): Reader =>
  (value) =>
    spellings(value)
      ?.filter((one) => encodes(row.charset, one) && sentBytes(one) < Number(row.packet))
      .flatMap(stored)
      .map(textReading);

/** An enum takes the position of a label too. */
function enumeration(row: Row, connection: MysqlConnection): Reader {
  const quoted = String(row.type).match(/'(?:[^']|'')*'/g) ?? [];
  const labels = quoted.map((label) => label.slice(1, -1).replace(/''/g, "'").replace(/\\\\/g, '\\'));
  const named = text(row, connection, (given) => [withoutTrailing(' ', given)]);
  return (value) => {
    const isLabel = typeof value === 'string' && labels.includes(withoutTrailing(' ', value));
    const label = isLabel ? undefined : labels[Math.trunc(Number(value)) - 1];
    return label === undefined ? named(value) : [textReading(label), ...(named(value) ?? [])];
  };
}

/** MariaDB skips hyphens wherever they are. */
const uuid = (value: Given): Reading[] =>
  /^[\da-f]{32}$/i.test(String(value).replace(/-/g, '')) ? [uuidReading(String(value))] : [];

/** `undefined` for JSON, binary data, sets and the like, which cannot be looked up. */
export function mysqlFormat(row: Row, connection: MysqlConnection): ColumnFormat | undefined {
  const [, sqlType = '', first, second] = /^(\w+)(?:\((\d+)(?:,(\d+))?\))?/.exec(String(row.type).toLowerCase()) ?? [];
  const size = Number(first ?? 0);
  const typed = (type: ColumnFormat['type'], read: Reader): ColumnFormat => ({
    type,
    read,
    exactly: (column) => `cast(${column} as char)`,
  });
  const texts = (stored: (given: string) => string[]): ColumnFormat => ({
    type: 'text',
    read: text(row, connection, stored),
  });
  switch (sqlType) {
    case 'tinyint':
    case 'smallint':
    case 'mediumint':
    case 'int':
      return sqlType === 'tinyint' && size === 1 ? typed('boolean', boolean) : { type: 'integer', read: integer() };
    case 'bigint':
      return typed('biginteger', integer());
    case 'year':
      return { type: 'integer', read: year };
    case 'decimal':
      return typed('number', decimal(size, Number(second)));
    case 'float':
    case 'double': {
      const read = float(sqlType === 'float', second === undefined ? undefined : Number(second));
      // A `float` is otherwise given with six digits.
      return { type: 'number', read, exactly: (column) => `(${column} + 0e0)` };
    }
    case 'uuid':
      return { type: 'uuid', read: uuid };
    case 'date':
      return typed('date', date(row));
    case 'time':
      // MySQL 8.4 compares a time with a column of text as text, and finds nothing in a list of `time` literals.
      return { ...typed('time', time(roundingOf(row, size))), cast: (asked) => `cast(${asked} as time(6))` };
    case 'datetime':
    case 'timestamp':
      return typed('datetime', datetime(row, roundingOf(row, size), driverZone(connection.timezone)));
    case 'enum':
      return { type: 'text', read: enumeration(row, connection) };
    case 'char':
      return texts((given) => [withoutTrailing(' ', cutToFit(given, size))]);
    case 'varchar':
      return texts((given) => [cutToFit(given, size)]);
    case 'tinytext':
    case 'text':
    case 'mediumtext':
    case 'longtext':
      // Their size is in bytes, of which a character takes one, or as many as in UTF-8.
      return texts((given) => {
        const extra = /^utf8/.test(String(row.charset)) ? Buffer.byteLength(given) - [...given].length : 0;
        return [cutToFit(given, Math.max(0, Number(row.bytes) - extra))];
      });
    default:
      return undefined;
  }
}
