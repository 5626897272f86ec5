/** What Strapi stores for a value that is sent for a column. One that it will refuse stays as it is. */
import { isDate, scalarText } from '../../language/values';
import type { Attribute } from '../schema';
import { same } from './same';

/** GraphQL and services give dates and big integers as such. This is how REST would send them. */
export function asJson({ type }: Attribute, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value);
  if (!isDate(value) || Number.isNaN(value.getTime())) return value;
  if (type !== 'date' && type !== 'time') return value.toISOString();
  // Strapi keeps the day, or the time, that it is in the server's time zone.
  const local = new Date(value.getTime() - value.getTimezoneOffset() * 60_000).toISOString();
  return type === 'date' ? local.slice(0, 10) : local.slice(11, -1);
}

/** Strapi's checks read `[1]` as `1`. */
function textOf(value: unknown): string | undefined {
  let inner = value;
  while (Array.isArray(inner) && inner.length === 1) [inner] = inner as unknown[];
  return scalarText(inner);
}

function toBoolean(value: unknown): unknown {
  const text = textOf(value) ?? '';
  return /^(?:true|false|1|0)$/i.test(text) ? /^[t1]/i.test(text) : value;
}

function toNumber(value: unknown): unknown {
  const digits = textOf(value)?.replace(/\s/g, '');
  return digits && Number.isFinite(Number(digits)) ? Number(digits) : value;
}

function toBigInteger(value: unknown): unknown {
  const digits = scalarText(value)?.trim() ?? '';
  // No column holds more digits, and `BigInt` is slow on very many.
  return /^[+-]?\d{1,40}$/.test(digits) ? String(BigInt(digits)) : value;
}

/** Text without an offset is in the server's time zone. Digits that are no ISO date are milliseconds. */
function toInstant(value: unknown): unknown {
  const text = textOf(value);
  if (text === undefined || text.length > 40) return value;
  const iso = (require('date-fns/parseISO') as typeof import('date-fns/parseISO')).parseISO(text);
  const date = Number.isNaN(iso.getTime()) && /^-?\d+$/.test(text) ? new Date(Number(text)) : iso;
  return Number.isNaN(date.getTime()) ? value : date.toISOString();
}

/** The admin panel sends the text of its editor. Strapi reads text that holds text once more. */
export function toJson(value: unknown): unknown {
  try {
    const parsed: unknown = typeof value === 'string' ? JSON.parse(value) : value;
    return typeof parsed === 'string' ? JSON.parse(parsed) : parsed;
  } catch {
    return value;
  }
}

const READERS = new Map<string, (value: unknown) => unknown>([
  ['boolean', toBoolean],
  ['integer', toNumber],
  ['float', toNumber],
  ['decimal', toNumber],
  ['biginteger', toBigInteger],
  ['date', (value) => (typeof value === 'string' && /^\d{4}-\d\d-\d\d/.test(value) ? value.slice(0, 10) : value)],
  ['datetime', toInstant],
  ['timestamp', toInstant],
  ['blocks', toJson],
]);

/** Half goes away from zero, by the decimal digits: 1.005 is 1.01. */
function toCents(value: number): number {
  const [digits, exponent] = Math.abs(value).toExponential().split('e');
  const cents = Math.round(Number(`${digits}e${Number(exponent) + 2}`));
  return cents === 0 ? 0 : (Math.sign(value) * cents) / 100;
}

/** What depends on the app. */
export interface Storage {
  parsesJson: boolean;
  /** Every database but SQLite keeps two digits of a decimal. */
  roundsDecimals: boolean;
}

export function asStored(attribute: Attribute, sent: unknown, storage?: Storage): unknown {
  const value = asJson(attribute, sent);
  const read = attribute.type === 'json' && storage?.parsesJson ? toJson : READERS.get(attribute.type);
  const stored = read && value !== null ? read(value) : value;
  const rounds = attribute.type === 'decimal' && storage?.roundsDecimals && !attribute.column;
  return rounds && Number.isFinite(stored) ? toCents(stored as number) : stored;
}

/** Strapi writes `08:00:00.000`, and PostgreSQL gives it back as `08:00:00`. */
const comparable = (attribute: Attribute, value: unknown): unknown =>
  attribute.type === 'time' && typeof value === 'string'
    ? value.replace(/\.0{1,3}$|(?<=\.\d{1,2}?)0{1,2}$/, '')
    : asStored(attribute, value);

/** The admin panel sends every field with every save, so a value that is sent has not always changed. */
export const isSentBack = (attribute: Attribute, sent: unknown, stored: unknown): boolean =>
  same(sent ?? null, stored ?? null) || same(comparable(attribute, sent), comparable(attribute, stored));
