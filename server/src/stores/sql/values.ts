/** Turns a client's value into the one that Strapi would store for it, so that no other spelling counts as free. */
import type { Scalar, StoreColumn } from '../../engine/store';
import { isDate } from '../../language/values';
import { parseInstant } from '../../rules/instants';
import type { Dialect } from './knex';
import { parseDecimal, round, toDouble, toInteger } from './readers/decimal';
import { clockKey, LOCAL, parseClock } from './readers/moments';
import type { Given, Reader, Reading } from './readers/reader';
import type { Column, ColumnFormat, ColumnType } from './schema';

/** Whole numbers are `bigint`, since a driver would round the large ones or compare them as text. */
type Converted = Given | bigint;

type Capacity = Pick<Dialect, 'maxInteger' | 'holdsNul'>;

const MAX_BIG_INTEGER = 2n ** 63n - 1n;
const ANY_DATABASE: Capacity = { maxInteger: MAX_BIG_INTEGER, holdsNul: true };

const BOOLEANS = new Map([
  ...['true', 't', '1'].map((text) => [text, true] as const),
  ...['false', 'f', '0'].map((text) => [text, false] as const),
]);

function number(value: Scalar): number | undefined {
  if (typeof value === 'boolean' || String(value).trim() === '') return undefined;
  return Number.isFinite(Number(value)) ? Number(value) : undefined;
}

function whole(value: Scalar, max: bigint): bigint | undefined {
  const decimal = parseDecimal(value) ?? parseDecimal(number(value) ?? '');
  const exact = decimal && toInteger(decimal);
  return exact !== undefined && exact >= -max - 1n && exact <= max ? exact : undefined;
}

function date(value: Scalar): string | undefined {
  const day = String(value).slice(0, 10);
  return Number.isNaN(parseInstant(day)) || day.startsWith('0000') ? undefined : day;
}

function time(value: Scalar): string | undefined {
  const clock = parseClock(value);
  return clock && clock.wall < 86_400_000 ? clockKey(clock) : undefined;
}

/** As in Strapi: ISO 8601, in the server's zone if it names none, or else milliseconds. */
function datetime(value: Scalar): Date | undefined {
  const text = String(value);
  if (text.length > 64) return undefined;
  const { parseISO } = require('date-fns/parseISO') as typeof import('date-fns/parseISO');
  const parsed = parseISO(text);
  const instant = Number.isNaN(parsed.getTime()) && /^-?\d+$/.test(text) ? new Date(Number(text)) : parsed;
  return instant.getFullYear() >= 1 && instant.getFullYear() <= 9999 ? instant : undefined;
}

const CONVERSIONS = {
  text: (value, { holdsNul }) => (holdsNul || !String(value).includes('\0') ? String(value) : undefined),
  label: () => undefined,
  uuid: (value) => (/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(String(value)) ? value : undefined),
  integer: (value, { maxInteger }) => whole(value, maxInteger),
  biginteger: (value) => whole(value, MAX_BIG_INTEGER),
  boolean: (value) => BOOLEANS.get(String(value)),
  number,
  decimal: number,
  date,
  time,
  datetime,
} satisfies Record<ColumnType, (value: Scalar, dialect: Capacity) => Converted | undefined>;

/** `undefined` if the value is not one of this type. */
export const fit = (value: Scalar, type: ColumnType, dialect: Capacity): Converted | undefined =>
  CONVERSIONS[type](value, dialect);

const keyOf = (value: Converted): Scalar =>
  isDate(value) ? value.toISOString() : typeof value === 'bigint' ? String(value) : value;

function readingOf(value: Converted, type: ColumnType): Reading {
  const decimal = type === 'decimal' ? parseDecimal(String(value)) : undefined;
  return { value, key: decimal ? toDouble(round(decimal, 2)) : keyOf(value) };
}

/** An integer attribute goes through a float, which SQLite stores however large it is. Words name no integer. */
function readInteger(value: Scalar): Reading[] | undefined {
  const near = number(value);
  if (near === undefined) return typeof value === 'string' && !/^[\d\s.+-][\d\s.e+-]*$/i.test(value) ? [] : undefined;
  if (!Number.isInteger(near)) return undefined;
  return [{ value: Number.isSafeInteger(near) ? BigInt(near) : near, key: String(near) }];
}

/** What is no id names no row, but may be a `documentId`. */
export const ID_FORMAT: ColumnFormat = {
  type: 'integer',
  read(given) {
    const id = whole(keyOf(given), MAX_BIG_INTEGER);
    return id === undefined ? [] : [readingOf(id, 'integer')];
  },
};

/**
 * Strapi's validation and its database layer each convert what is not of an attribute's type in ways of their own, so that
 * a boolean may be stored as true for any text. Such a value is not read.
 */
export function attributeFormat(type: ColumnType): ColumnFormat {
  const read: Reader = (given) => {
    if (type === 'integer') return readInteger(keyOf(given));
    const value = fit(keyOf(given), type, ANY_DATABASE);
    return value === undefined ? undefined : [readingOf(value, type)];
  };
  return { type, read };
}

/** Strapi 3 takes a big integer through a float, and a date with a time for the day that it is on the server. */
export function strapi3Format(type: ColumnType): ColumnFormat {
  const { read } = attributeFormat(type);
  const stored = (value: Given): Given => {
    if (type === 'biginteger') return Number(value);
    const instant = type === 'date' && /^\d{4}-\d\d-\d\d./.test(String(value)) && datetime(String(value));
    return instant ? new Date(LOCAL.toWall(instant.getTime())).toISOString() : value;
  };
  return {
    type,
    read(value) {
      const [converted, sent] = [read(stored(value)), read(value)];
      return sent && (!converted || converted[0]?.key === sent[0]?.key ? sent : [...converted, ...sent]);
    },
  };
}

const HOLDS: Partial<Record<ColumnType, StoreColumn['holds']>> = {
  integer: 'numbers',
  biginteger: 'numbers',
  number: 'numbers',
  decimal: 'numbers',
  date: 'moments',
  datetime: 'moments',
  time: 'times',
  text: 'text',
};

/** What the engine may know of a column without a query. */
export function describeFormat({ type, read, fallback }: ColumnFormat & Pick<Column, 'fallback'>): StoreColumn {
  /** Version 0.2 named every claim by Strapi's conversion, and may be running beside this one. */
  const formerKey = (value: Scalar): Scalar[] => {
    const converted = fit(value, type, ANY_DATABASE);
    return converted === undefined ? [] : [keyOf(converted)];
  };
  return {
    text: type === 'text',
    holds: HOLDS[type] ?? 'other',
    fallback,
    read: (value) => read(value)?.[0]?.key ?? formerKey(value)[0],
    spellings: (value) => [...new Set([...(read(value) ?? []).map(({ key }) => key), ...formerKey(value)].map(String))],
    cannotRead: (value) => read(value) === undefined,
  };
}

/** What holds of a Strapi attribute of this type in any database. */
export const describeColumn = (type: ColumnType): StoreColumn => describeFormat(attributeFormat(type));

/** What a driver returned, in a form that is read back as the same value. */
export function fromDriver(value: unknown, type: ColumnType): Scalar | null {
  if (value === null || value === undefined) return null;
  if (!isDate(value)) return typeof value === 'number' || typeof value === 'boolean' ? value : String(value);
  // Drivers give a day as its local midnight.
  return type === 'date' ? new Date(LOCAL.toWall(value.getTime())).toISOString().slice(0, 10) : value.toISOString();
}

/** The attribute types that can be looked up, which are the same in Strapi 3, 4 and 5. A password is a salted hash. */
export const ATTRIBUTE_TYPES: ReadonlyMap<string | undefined, ColumnType> = new Map([
  ...['string', 'text', 'richtext', 'email', 'uid', 'enumeration'].map((name) => [name, 'text'] as const),
  ...(['uuid', 'integer', 'biginteger', 'boolean', 'decimal', 'date', 'time', 'datetime'] as const).map(
    (name) => [name, name] as const,
  ),
  ['float', 'number'],
  ['timestamp', 'datetime'],
]);
