/** Arithmetic that a double would get wrong: on whole numbers past 2^53, and on decimal fractions. */
import { isDecimal } from '../language/values';

/** A number, or the text of one that a double would round, in one spelling. `NaN` fails every comparison. */
export type Exact = number | string;

/** `digits` times ten to the `exponent`. The digits neither start nor end with 0, so zero has none. */
interface Decimal {
  sign: 1 | -1;
  digits: string;
  exponent: number;
}

/** A double counts as the shortest text that gives it, which is what JSON and a database are sent. */
function decimalOf(value: Exact): Decimal {
  const [mantissa = '', power = '0'] = String(value).trim().toLowerCase().split('e');
  const [whole = '', fraction = ''] = mantissa.replace(/^[+-]/, '').split('.');
  const all = (whole + fraction).replace(/^0+/, '');
  let end = all.length;
  while (all[end - 1] === '0') end--;
  const exponent = end === 0 ? 0 : Number(power) - fraction.length + all.length - end;
  return { sign: mantissa.startsWith('-') ? -1 : 1, digits: all.slice(0, end), exponent };
}

function compareDecimals(a: Decimal, b: Decimal): number {
  if (a.digits === '' || b.digits === '') return (a.digits ? a.sign : 0) - (b.digits ? b.sign : 0);
  if (a.sign !== b.sign) return a.sign;
  const byDigits = a.digits === b.digits ? 0 : a.digits < b.digits ? -1 : 1;
  return a.sign * (a.digits.length + a.exponent - (b.digits.length + b.exponent) || byDigits);
}

const MOST_SAFE_DIGITS = 15;

/** Most numbers that come as text are a few digits, which need no pattern. -1 for any other text. */
function fewDigits(text: string): number {
  if (text.length === 0 || text.length > MOST_SAFE_DIGITS) return -1;
  let number = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    number = number * 10 + digit;
  }
  return number;
}

/** Reads a finite number or decimal text. */
export function toExact(value: unknown): Exact {
  if (typeof value === 'number') return Number.isFinite(value) ? value : NaN;
  const whole = typeof value === 'string' ? fewDigits(value) : -1;
  return whole >= 0 ? whole : readDecimal(value);
}

/** A fraction with more zeros than this before its digits is spelt with an exponent. */
const MOST_ZEROS = 400;

function readDecimal(value: unknown): Exact {
  if (!isDecimal(value)) return NaN;
  const rounded = Number(value);
  const hasExponent = /e/i.test(value);
  if (value.length <= MOST_SAFE_DIGITS && !hasExponent) return rounded;

  const decimal = decimalOf(value);
  const { sign, digits, exponent } = decimal;
  // Written out, `1e999999999` would fill the memory.
  if (!Number.isSafeInteger(exponent) || (hasExponent && !Number.isFinite(rounded))) return NaN;
  // A neighbour of a whole number this large rounds to the same double, so its digits stay text.
  const isCrowded = exponent >= 0 && !hasExponent && !Number.isSafeInteger(rounded);
  if (!isCrowded && Number.isFinite(rounded) && compareDecimals(decimal, decimalOf(rounded)) === 0) return rounded;
  return (sign < 0 ? '-' : '') + spell(digits, exponent);
}

function spell(digits: string, exponent: number): string {
  const point = digits.length + exponent;
  if (exponent >= 0) return digits + '0'.repeat(exponent);
  if (point > 0) return `${digits.slice(0, point)}.${digits.slice(point)}`;
  return -point > MOST_ZEROS ? `${digits}e${exponent}` : `0.${'0'.repeat(-point)}${digits}`;
}

export const isNumeral = (value: unknown): boolean => Number.isFinite(value) || !Number.isNaN(toExact(value));

/** As a double, `9007199254740992.5` would be whole. */
export const isWhole = (value: unknown): boolean =>
  typeof value === 'string' ? fewDigits(value) >= 0 || isWholeText(value) : Number.isInteger(value);

const isWholeText = (text: string): boolean =>
  isNumeral(text) && (!/[.e]/i.test(text) || decimalOf(text).exponent >= 0);

/** A number with more digits than a double holds, taken apart once so that many values can be compared with it. */
class LongNumber {
  readonly rounded: number;
  readonly decimal: Decimal;

  constructor(private readonly text: string) {
    this.rounded = Number(text);
    this.decimal = decimalOf(text);
  }

  toString(): string {
    return this.text;
  }
}

export type Comparable = number | LongNumber;

/** What `compare` takes without reading its digits again. */
export function toComparable(value: unknown): Comparable {
  if (value instanceof LongNumber) return value;
  const exact = toExact(value);
  return typeof exact === 'number' ? exact : new LongNumber(exact);
}

/** Below 0 if `value` is the lesser, 0 if they are equal, and `NaN` unless both are numbers or decimal text. */
export const compare = (value: unknown, other: unknown): number =>
  Number.isFinite(value) && Number.isFinite(other)
    ? (value as number) - (other as number)
    : compareExact(toComparable(value), toComparable(other));

const roundedOf = (value: Comparable): number => (typeof value === 'number' ? value : value.rounded);

const digitsOf = (value: Comparable): Decimal => (typeof value === 'number' ? decimalOf(value) : value.decimal);

function compareExact(a: Comparable, b: Comparable): number {
  const [x, y] = [roundedOf(a), roundedOf(b)];
  if (x !== y) return x - y;
  return typeof a === 'number' && typeof b === 'number' ? 0 : compareDecimals(digitsOf(a), digitsOf(b));
}

const CHUNK = 200;

/** In binary fractions 0.3 is no multiple of 0.1. `step` is greater than 0. */
export function isMultiple(value: Exact, step: Exact): boolean {
  if (Number.isSafeInteger(value) && Number.isSafeInteger(step)) return (value as number) % (step as number) === 0;
  if (Number.isNaN(value)) return false;
  const [a, b] = [decimalOf(value), decimalOf(step)];
  if (a.digits === '' || a.exponent < b.exponent) return a.digits === '';

  // More zeros than the step has factors of 2 or 5 change nothing. In pieces, since `BigInt` is not linear in its text.
  const digits = a.digits + '0'.repeat(Math.min(a.exponent - b.exponent, 4 * b.digits.length));
  const divisor = BigInt(b.digits);
  let rest = 0n;
  for (let at = 0; at < digits.length; at += CHUNK) rest = BigInt(rest + digits.slice(at, at + CHUNK)) % divisor;
  return rest === 0n;
}

/** `BigInt` is not linear in its text, and no column that is added up has digits this far from the point. */
const FARTHEST_DIGIT = 1000;

/** Adds up each value that many times. `NaN` if one is no number. */
export function sum(terms: readonly (readonly [value: unknown, times: number])[]): Exact {
  const exact = terms.map(([value]) => toExact(value));
  if (exact.some(Number.isNaN)) return NaN;
  const decimals = exact.map(decimalOf);
  if (decimals.some(({ digits, exponent }) => Math.max(-exponent, digits.length + exponent) > FARTHEST_DIGIT))
    return NaN;
  const least = decimals.reduce((lowest, { exponent }) => Math.min(lowest, exponent), 0);
  const whole = decimals.reduce(
    (total, { sign, digits, exponent }, at) =>
      total + BigInt(digits) * 10n ** BigInt(exponent - least) * BigInt(sign * (terms[at]?.[1] ?? 1)),
    0n,
  );
  return toExact(least === 0 ? String(whole) : `${whole}e${least}`);
}

export const plus = (...values: unknown[]): Exact => sum(values.map((value) => [value, 1]));

export const minus = (a: unknown, b: unknown): Exact =>
  sum([
    [a, 1],
    [b, -1],
  ]);
