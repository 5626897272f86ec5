/** How PostgreSQL reads a parameter for each type of column. It fails the whole query for one that it cannot read. */
import { isDate } from '../../../language/values';
import { DAY, isTimeZone, UTC, zoneNamed, type Zone } from '../../../rules/zones';
import type { Row } from '../knex';
import type { ColumnFormat } from '../schema';
import { magnitude, parseDecimal, round, scientific, shortestSingle, toDouble, toInteger } from './decimal';
import type { Decimal } from './decimal';
import { clockKey, clockText, LOCAL, momentKey, momentText, rounded, shifted } from './moments';
import { parseClock, parseDatetime, parseMoment, type Rounding, type Time } from './moments';
import { trimmed, withoutTrailing, type Given, type Reader, type Reading } from './reader';
import { cutToFit, textReading, uuidReading } from './text';

/** What some versions take for a number: other bases, underscores, infinities and a space before the exponent. */
const RARE_NUMBER = /^[+-]?(?:0[xob]|inf|nan|[\d.]+(?:_|e\s|e[+-]?\d+_))/i;

const numbers =
  (read: (number: Decimal) => Reading[], words: readonly string[] = []): Reader =>
  (value) => {
    const number = parseDecimal(value);
    if (number) return read(number);
    const word = words.find((one) => one.toLowerCase() === trimmed(value).toLowerCase());
    return word ? [textReading(word)] : RARE_NUMBER.test(trimmed(value)) ? undefined : [];
  };

const integer = (bits: number): Reader =>
  numbers((number) => {
    const whole = toInteger(number);
    return whole !== undefined && BigInt.asIntN(bits, whole) === whole ? [{ value: whole, key: String(whole) }] : [];
  });

/** The modifier packs the precision and the scale, which may be negative. */
function numeric(modifier: number): Reader {
  const scale = modifier < 0 ? 16_383 : (((modifier - 4) & 0x7ff) ^ 0x400) - 0x400;
  const before = modifier < 0 ? 131_072 : ((modifier - 4) >> 16) - scale;
  return numbers(
    (given) => {
      const number = round(given, scale);
      return magnitude(number) > before ? [] : [{ value: scientific(number), key: toDouble(number) }];
    },
    ['NaN'],
  );
}

const float = (isSingle: boolean): Reader =>
  numbers(
    (number) => {
      const stored = isSingle ? Math.fround(toDouble(number)) : toDouble(number);
      if (!Number.isFinite(stored) || (stored === 0 && number.digits !== '')) return [];
      return [{ value: scientific(number), key: isSingle ? shortestSingle(stored) : stored }];
    },
    ['NaN', 'Infinity', '-Infinity'],
  );

function boolean(value: Given): Reading[] {
  const text = trimmed(value);
  const isTrue = /^(?:t|tr|tru|true|y|ye|yes|on|1)$/i.test(text);
  return isTrue || /^(?:f|fa|fal|fals|false|no?|off?|0)$/i.test(text) ? [{ value: isTrue, key: isTrue }] : [];
}

function uuid(value: Given): Reading[] {
  const bare = String(value).replace(/^\{(.*)\}$/, '$1');
  return /^[\da-f]{4}(?:-?[\da-f]{4}){7}$/i.test(bare) ? [uuidReading(bare)] : [];
}

const infinity = (value: Given): Reading[] | undefined =>
  /^-?infinity$/i.test(trimmed(value)) ? [textReading(trimmed(value).toLowerCase())] : undefined;

function date(value: Given): Reading[] | undefined {
  const day = parseMoment(value)?.day;
  return day ? [textReading(day)] : infinity(value);
}

/** To the even microsecond, and then to the precision, with halves away from `zero`. */
const rounding =
  (precision: number, zero: number): Rounding =>
  ({ wall, fraction }) => {
    const exact = Number(`0.${fraction}`) * 1e6;
    const micros = exact % 2 === 0.5 ? Math.floor(exact) : Math.round(exact);
    const unit = precision < 0 ? 1 : 10 ** (6 - precision);
    return unit * (wall < zero ? Math.ceil(micros / unit - 0.5) : Math.round(micros / unit));
  };

const EPOCH = Date.UTC(2000, 0, 1);

const time =
  (precision: number): Reader =>
  (value) => {
    const given = parseClock(value);
    const clock = given && rounded(given, rounding(precision, 0));
    if (!clock) return undefined;
    return clock.wall + Number(clock.fraction) / 1000 > DAY ? [] : [{ value: clockText(clock), key: clockKey(clock) }];
  };

function momentReading(given: Time, precision: number, suffix = '', zone = UTC): Reading | undefined {
  const moment = rounded(given, rounding(precision, EPOCH));
  const text = momentText(moment);
  return text ? { value: text + suffix, key: momentKey({ ...moment, wall: zone.toInstant(moment.wall) }) } : undefined;
}

/** Text without an offset is left to the database, which reads it in the session's zone. */
const timestamptz =
  (precision: number, session: Zone): Reader =>
  (value) => {
    const moment = parseDatetime(value);
    if (!moment) return infinity(value);
    const reading =
      moment.offset === undefined
        ? momentReading(moment, precision, '', session)
        : momentReading(shifted(moment, -moment.offset), precision, '+00');
    return reading && [reading];
  };

/** The database drops the offset of text. Prisma and Drizzle write the time in UTC, and Strapi a `Date`. */
const timestamp =
  (precision: number): Reader =>
  (value) => {
    const moment = parseDatetime(value);
    if (!moment) return infinity(value);
    const { wall, offset } = moment;
    const walls = isDate(value) ? [LOCAL.toWall(wall)] : offset ? [wall - offset, wall] : [wall];
    const readings = walls.flatMap((one) => momentReading({ ...moment, wall: one }, precision) ?? []);
    return readings.length === walls.length ? readings : undefined;
  };

/** A database in LATIN1 fails a query with any other character, and every database one with U+0000. */
const text =
  (encoding: unknown, length: number, isPadded: boolean): Reader =>
  (value) => {
    const given = String(value);
    if (given.includes('\0') || (encoding === 'LATIN1' && /[\u0100-\uffff]/.test(given))) return [];
    return [textReading(isPadded ? withoutTrailing(' ', given) : cutToFit(given, length))];
  };

function enumeration(labels: readonly string[]): ColumnFormat {
  return { type: 'label', read: (value) => (labels.includes(String(value)) ? [textReading(String(value))] : []) };
}

/** `undefined` for JSON, binary data, lists and the like, which cannot be looked up. */
export function postgresFormat(row: Row): ColumnFormat | undefined {
  if (typeof row.labels === 'string') {
    // A domain over an enum has no `=`.
    const normalize = row.derived ? (column: string): string => `${column}::text` : undefined;
    return { ...enumeration(JSON.parse(row.labels) as string[]), normalize };
  }
  const modifier = Number(row.modifier);
  const session = isTimeZone(row.zone) ? zoneNamed(String(row.zone)) : UTC;
  const typed = (type: ColumnFormat['type'], read: Reader): ColumnFormat => ({
    type,
    read,
    exactly: (column) => `${column}::text`,
  });
  switch (row.type) {
    case 'bool':
      return { type: 'boolean', read: boolean };
    case 'int2':
      return { type: 'integer', read: integer(16) };
    case 'int4':
      return { type: 'integer', read: integer(32) };
    case 'int8':
      return typed('biginteger', integer(64));
    case 'numeric':
      return typed('number', numeric(modifier));
    case 'float4':
    case 'float8':
      return typed('number', float(row.type === 'float4'));
    case 'uuid':
      return { type: 'uuid', read: uuid };
    case 'date':
      return typed('date', date);
    case 'time':
      return typed('time', time(modifier));
    case 'timestamp':
      return typed('datetime', timestamp(modifier));
    case 'timestamptz':
      return typed('datetime', timestamptz(modifier, session));
    case 'text':
    case 'citext':
    case 'varchar':
    case 'bpchar':
    case 'char':
      return { type: 'text', read: text(row.encoding, modifier < 0 ? Infinity : modifier - 4, row.type === 'bpchar') };
    default:
      return undefined;
  }
}
