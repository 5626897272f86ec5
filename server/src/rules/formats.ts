import { isIPv4, isIPv6 } from 'net';
import { withPlainGaps } from '../language/characters';
import { textMatching } from '../language/json-schema';
import { Mistake } from '../language/problems';
import type { Draft } from '../language/rule';
import { isJsonText, objectIdText } from '../language/values';
import { builtIn } from './built-in';
import { matches } from './text';

type TextCheck = (text: string) => boolean;

const passes = (value: unknown, check: TextCheck): boolean => typeof value === 'string' && check(value);

const hexOf = (number: number, length: number): string => number.toString(16).padStart(length, 'a0');

const isV4: TextCheck = (text) => text.length <= 15 && isIPv4(text);
/** Node takes a zone too (`%eth0`), which means nothing off the sender's machine. */
const isV6: TextCheck = (text) => text.length <= 45 && !text.includes('%') && isIPv6(text);

const exampleV4 = (_: unknown, { attempt }: Draft): string => `192.0.2.${(attempt % 254) + 1}`;

export const ip = builtIn({
  description: 'An IPv4 or IPv6 address.',
  args: [],
  format: 'text',
  test: (value) => passes(value, isV4) || passes(value, isV6),
  schema: () => ({ type: 'string', anyOf: [{ format: 'ipv4' }, { format: 'ipv6' }] }),
  example: exampleV4,
});

export const ipv4 = builtIn({
  description: 'An IPv4 address.',
  args: [],
  format: 'text',
  lint: { lengths: () => [7, 15] },
  test: (value) => passes(value, isV4),
  schema: () => ({ type: 'string', format: 'ipv4' }),
  example: exampleV4,
});

export const ipv6 = builtIn({
  description: 'An IPv6 address, without a zone.',
  args: [],
  format: 'text',
  test: (value) => passes(value, isV6),
  schema: () => ({ type: 'string', format: 'ipv6' }),
  example: (_, { attempt }) => `2001:db8::${hexOf(attempt + 1, 1)}`,
});

export const json = builtIn({
  description: 'A string of JSON.',
  args: [],
  reads: ['spelling'],
  test: isJsonText,
  schema: () => ({ type: 'string', contentMediaType: 'application/json' }),
  approximate: true,
  example: (_, { value }) => JSON.stringify({ value }),
});

export const uuid = builtIn({
  description: 'A UUID of this version, or of any from 1 to 8.',
  usage: 'uuid:4',
  args: ['text?'],
  format: 'text',
  lint: { lengths: () => [36, 36] },
  prepare: ([version]: [string?]) => {
    if (version !== undefined && !/^v?[1-8]$/.test(version)) throw new Mistake('The version is from 1 to 8.');
    const hex = (count: number): string => `[0-9a-f]{${count}}`;
    return new RegExp(
      `^${hex(8)}-${hex(4)}-${version?.slice(-1) ?? '[1-8]'}${hex(3)}-[89ab]${hex(3)}-${hex(12)}$`,
      'i',
    );
  },
  test: matches,
  schema: ({ source }) => ({
    ...textMatching(source.replace(/a-f/g, 'a-fA-F').replace('ab]', 'abAB]')),
    format: 'uuid',
  }),
  example: (_, { attempt, written }) => `123e4567-e89b-${written[0]?.slice(-1) ?? 4}2d3-a456-${hexOf(attempt, 12)}`,
});

export const md5 = builtIn({
  description: '32 hex digits.',
  args: [],
  lint: { lengths: () => [32, 32] },
  test: (value) => matches(value, /^[0-9a-f]{32}$/i),
  schema: () => textMatching('^[0-9a-fA-F]{32}$'),
  example: (_, { attempt }) => hexOf(attempt, 32),
});

export const objectid = builtIn({
  description: '24 hex digits, or an ObjectId.',
  args: [],
  lint: { lengths: () => [24, 24] },
  test: (value) => matches(objectIdText(value) ?? value, /^[0-9a-f]{24}$/i),
  schema: () => textMatching('^[0-9a-fA-F]{24}$'),
  example: (_, { attempt }) => hexOf(attempt, 24),
});

const HEX_COLOR = /^#?(?:[0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})$/;

export const hexColor = builtIn({
  description: '3, 4, 6 or 8 hex digits, with or without `#`.',
  args: [],
  lint: { lengths: () => [3, 9] },
  test: (value) => matches(value, HEX_COLOR),
  schema: () => textMatching(HEX_COLOR.source),
  example: (_, { attempt }) => `#${hexOf(attempt, 6)}`,
});

// The libraries below are loaded by the first validator that uses their rule.

function loadCardCheck(): TextCheck {
  const networksOf = require('credit-card-type') as typeof import('credit-card-type');
  const hasCheckDigit = require('validator/lib/isLuhnNumber') as TextCheck;
  // RuPay, UATP and Troy, and old ranges of JCB, UnionPay and Visa, which the library lacks.
  const others = /^(?:8[12]\d{14,17}|9792\d{12}|1\d{14}|2131\d{11}|4\d{12}(?:\d{3,6})?)$/;
  const isIssued = (digits: string): boolean =>
    networksOf(digits).some(({ lengths }) => lengths.includes(digits.length)) || others.test(digits);
  return (text) => {
    const digits = withPlainGaps(text).replace(/[ -]/g, '');
    return /^\d{12,19}$/.test(digits) && isIssued(digits) && hasCheckDigit(digits);
  };
}

export const creditCard = builtIn({
  description: 'A card number of a known issuer with a right check digit. Spaces and dashes are allowed.',
  args: [],
  reads: ['text'],
  prepare: loadCardCheck,
  test: passes,
  schema: () => ({ type: 'string' }),
  approximate: true,
  example: () => '4111111111111111',
});

export const iban = builtIn({
  description: 'An IBAN in its country’s format with right check digits. Spaces are allowed.',
  args: [],
  prepare: () => (require('validator/lib/isIBAN') as { default: TextCheck }).default,
  test: (value, isIban) => matches(value, /^[a-zA-Z0-9\p{Zs}]{15,42}$/u) && isIban(withPlainGaps(value as string)),
  schema: () => ({ type: 'string' }),
  approximate: true,
  example: () => 'GB82WEST12345698765432',
});
