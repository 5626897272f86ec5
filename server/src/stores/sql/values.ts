/** Turns a client's value into the one that Strapi would store for it, so that no other spelling counts as free. */
import type { Scalar, StoreColumn } from '../../engine/store';
import { isDate } from '../../language/values';
import { parseInstant } from '../../rules/instants';
import type { Dialect } from './knex';

/** Whole numbers are `bigint`, since a driver would round the large ones or compare them as text. */
export type SqlValue = Scalar | bigint | Date;

export type ColumnType = keyof typeof READERS;

type Capacity = Pick<Dialect, 'maxInteger' | 'holdsNul'>;

const MAX_BIG_INTEGER = 2n ** 63n - 1n;

const BOOLEANS = new Map([
  ...['true', 't', '1'].map((text) => [text, true] as const),
  ...['false', 'f', '0'].map((text) => [text, false] as const),
]);

function number(value: Scalar): number | undefined {
  if (typeof value === 'boolean' || String(value).trim() === '') return undefined;
  return Number.isFinite(Number(value)) ? Number(value) : undefined;
}

function whole(value: Scalar, max: bigint): bigint | undefined {
  const near = number(value);
  if (near === undefined || !Number.isInteger(near)) return undefined;
  const exact = /^[+-]?\d+$/.test(String(value).trim()) ? BigInt(value) : BigInt(near);
  return exact >= -max - 1n && exact <= max ? exact : undefined;
}

function date(value: Scalar): string | undefined {
  const day = String(value).slice(0, 10);
  return Number.isNaN(parseInstant(day)) || day.startsWith('0000') ? undefined : day;
}

function time(value: Scalar): string | undefined {
  const match = /^((?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d)(?:\.(\d{1,3}))?$/.exec(String(value));
  return match ? `${match[1]}.${(match[2] ?? '').padEnd(3, '0')}` : undefined;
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

const READERS = {
  text: (value, { holdsNul }) => (holdsNul || !String(value).includes('\0') ? String(value) : undefined),
  uuid: (value) => (/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(String(value)) ? value : undefined),
  integer: (value, { maxInteger }) => whole(value, maxInteger),
  biginteger: (value) => whole(value, MAX_BIG_INTEGER),
  boolean: (value) => BOOLEANS.get(String(value)),
  number,
  date,
  time,
  datetime,
} satisfies Record<string, (value: Scalar, dialect: Capacity) => SqlValue | undefined>;

/** `undefined` if no column of this type can hold the value. */
export const fit = (value: Scalar, type: ColumnType, dialect: Capacity): SqlValue | undefined =>
  READERS[type](value, dialect);

/** What holds of a column of this type in any database. */
export const describeColumn = (type: ColumnType): StoreColumn => ({
  text: type === 'text',
  read(value) {
    const stored = fit(value, type, { maxInteger: MAX_BIG_INTEGER, holdsNul: true });
    return isDate(stored) ? stored.toISOString() : typeof stored === 'bigint' ? String(stored) : stored;
  },
});

/** What a driver returned, in a form that `fit` reads back as the same value. */
export function fromDriver(value: unknown, type: ColumnType): Scalar | null {
  if (value === null || value === undefined) return null;
  if (!isDate(value)) return typeof value === 'number' || typeof value === 'boolean' ? value : String(value);
  // Drivers give a day as its local midnight.
  const shift = type === 'date' ? value.getTimezoneOffset() * 60_000 : 0;
  return new Date(value.getTime() - shift).toISOString();
}

/** The attribute types that can be looked up, which are the same in Strapi 3, 4 and 5. A password is a salted hash. */
export const ATTRIBUTE_TYPES: ReadonlyMap<string | undefined, ColumnType> = new Map([
  ...['string', 'text', 'richtext', 'email', 'uid', 'enumeration'].map((name) => [name, 'text'] as const),
  ...(['uuid', 'integer', 'biginteger', 'boolean', 'date', 'time', 'datetime'] as const).map(
    (name) => [name, name] as const,
  ),
  ['float', 'number'],
  ['decimal', 'number'],
  ['timestamp', 'datetime'],
]);
