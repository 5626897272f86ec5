/** Decimal numbers as their digits, so that none is lost to a float. */
import { trimmed, withoutTrailing, type Given } from './reader';

/** `digits` times ten to the `exponent`. The digits neither start nor end with a zero, so zero has none. */
export interface Decimal {
  sign: '' | '-';
  digits: string;
  exponent: number;
}

function decimal(sign: string, all: string, exponent: number): Decimal {
  const significant = all.replace(/^0+/, '');
  const digits = withoutTrailing('0', significant);
  if (digits === '') return { sign: '', digits, exponent: 0 };
  return { sign: sign === '-' ? '-' : '', digits, exponent: exponent + significant.length - digits.length };
}

/** A JavaScript number counts as it is printed, which is what the drivers send. */
export function parseDecimal(value: Given): Decimal | undefined {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(trimmed(value));
  if (!match) return undefined;
  const [, sign = '', whole = '', fraction = '', exponent = '0'] = match;
  // No column tells exponents this large apart, and a larger one would not print as digits.
  return decimal(sign, whole + fraction, Math.max(-1e9, Math.min(1e9, Number(exponent))) - fraction.length);
}

/** How many digits stand before the point. It is negative if zeros follow the point. */
export const magnitude = ({ digits, exponent }: Decimal): number => (digits ? digits.length + exponent : -Infinity);

/** Halves go away from zero, as in PostgreSQL, MySQL and MariaDB. */
export function round(number: Decimal, scale: number): Decimal {
  const { sign, digits, exponent } = number;
  if (exponent >= -scale) return number;
  const length = digits.length + exponent + scale;
  const kept = digits.slice(0, Math.max(0, length));
  if (digits.charAt(length) < '5') return decimal(sign, kept, -scale);
  const head = withoutTrailing('9', kept);
  return decimal(sign, head.slice(0, -1) + (Number(head.slice(-1)) + 1), kept.length - head.length - scale);
}

export const scientific = ({ sign, digits, exponent }: Decimal): string => `${sign}${digits || 0}e${exponent}`;

/** Without an exponent, so only for a number whose size has been checked. */
export function positional({ sign, digits, exponent }: Decimal): string {
  if (exponent >= 0) return sign + (digits || 0) + '0'.repeat(exponent);
  const padded = digits.padStart(1 - exponent, '0');
  return `${sign}${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
}

export const toDouble = (number: Decimal): number => Number(scientific(number));

/** `undefined` if it has a fraction, or is too large for any integer column. */
export const toInteger = (number: Decimal): bigint | undefined =>
  number.exponent >= 0 && magnitude(number) <= 20 ? BigInt(positional(number)) : undefined;

/** The shortest number that is the same float of four bytes, so that all spellings of that float have one key. */
export function shortestSingle(number: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(Math.fround(number).toPrecision(digits));
    if (Math.fround(short) === Math.fround(number)) return short;
  }
  return Number(Math.fround(number).toPrecision(9));
}
