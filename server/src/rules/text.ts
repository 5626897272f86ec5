import { hasStrays, withoutInvisible } from '../language/characters';
import { textMatching, type JsonSchema } from '../language/json-schema';
import { Mistake, unknownName } from '../language/problems';
import type { Draft, FieldInfo } from '../language/rule';
import { toText } from '../language/values';
import { builtIn } from './built-in';
import { ANY_EMOJI, escapePattern, flawOfPattern, portableSource, sampleOf, splitsEmoji } from './patterns';

export const matches = (value: unknown, pattern: RegExp): boolean => typeof value === 'string' && pattern.test(value);

/** For a rule with one optional keyword, as in `alpha:unicode`. */
export function hasKeyword(arg: string | undefined, keyword: string): boolean {
  if (arg !== undefined && arg !== keyword) throw unknownName('argument', arg, [keyword]);
  return arg !== undefined;
}

// Searching for a wrong character needs no backtracking, however long the text.
const lacks = (value: unknown, stray: RegExp): boolean =>
  typeof value === 'string' && value !== '' && !stray.test(value);

/** Unicode has some invisible characters as letters, and the joiners that some words are spelt with as none. */
const isWord = (text: string, stray: RegExp): boolean => !hasStrays(text) && lacks(withoutInvisible(text), stray);

const JOINERS = '\\u180e\\u200c\\u200d';

const characters = (ascii: RegExp, unicode: RegExp) =>
  ({
    args: ['text?'],
    prepare: ([arg]: [string?]): RegExp => (hasKeyword(arg, 'unicode') ? unicode : ascii),
    reads: ['text'],
    test: (value: unknown, stray: RegExp): boolean =>
      stray === ascii ? lacks(value, stray) : typeof value === 'string' && isWord(value, stray),
    schema: ({ source, unicode }: RegExp): JsonSchema =>
      textMatching(`^${source.replace('[^', unicode ? `[${JOINERS}` : '[')}+$`),
    example: (_: RegExp, { attempt }: Draft) =>
      `example${String(attempt).replace(/\d/g, (digit) => 'abcdefghij'.charAt(Number(digit)))}`,
  }) as const;

export const alpha = builtIn({
  description: 'Letters from A to Z only; with `unicode`, letters of any script.',
  usage: 'alpha:unicode',
  format: 'text',
  ...characters(/[^a-zA-Z]/, /[^\p{L}\p{M}]/u),
  reads: undefined,
});

export const alphaNumeric = builtIn({
  description: 'Letters and digits only; with `unicode`, of any script.',
  ...characters(/[^a-zA-Z0-9]/, /[^\p{L}\p{M}\p{Nd}]/u),
});

export const alphaDash = builtIn({
  description: 'Letters, digits, `-` and `_` only; with `unicode`, of any script.',
  ...characters(/[^\w-]/, /[^\p{L}\p{M}\p{Nd}_-]/u),
});

export const digits = builtIn({
  description: 'Exactly this many digits, as a string or a number.',
  usage: 'digits:6',
  args: ['count'],
  reads: ['text'],
  lint: { lengths: ([count]) => [count, count] },
  prepare(args: [number], field: FieldInfo) {
    if (args[0] === 0) field.warn('never-passes', 'No value has 0 digits.');
    return args;
  },
  pattern: ([count]) => new RegExp(`^\\d{${count}}$`),
  test: (value, [count]) => toText(value)?.length === count && lacks(toText(value), /\D/),
  schema: ([count]) => ({
    type: ['string', 'integer'],
    pattern: `^[0-9]{${count}}$`,
    ...(count <= 15 && { minimum: count > 1 ? 10 ** (count - 1) : 0, maximum: 10 ** count - 1 }),
  }),
  example: ([count], { attempt }) => String(attempt).padStart(count, '123456789'),
});

export const startsWith = builtIn({
  description: 'A string that starts with this text.',
  usage: 'starts_with:SKU-',
  args: ['text'],
  reads: ['text'],
  test: (value, [text]) => typeof value === 'string' && value.startsWith(text),
  schema: ([text]) => textMatching(`^${escapePattern(text)}`),
  example: ([text], { value }) => text + String(value),
});

export const endsWith = builtIn({
  description: 'A string that ends with this text.',
  usage: 'ends_with:.pdf',
  args: ['text'],
  reads: ['text'],
  test: (value, [text]) => typeof value === 'string' && value.endsWith(text),
  schema: ([text]) => textMatching(`${escapePattern(text)}$`),
  example: ([text], { value }) => String(value) + text,
});

export const includes = builtIn({
  description: 'A string that contains this text.',
  usage: 'includes:@',
  args: ['text'],
  reads: ['text'],
  test: (value, [text]) => typeof value === 'string' && value.includes(text),
  schema: ([text]) => textMatching(escapePattern(text)),
  example: ([text], { value }) => String(value) + text,
});

const PASSWORD_CLASSES = [/\p{Lu}/u, /\p{Ll}/u, /\p{Nd}/u, /[\p{P}\p{S}]/u];

export const password = builtIn({
  description:
    'A string of at least this length (8 by default) with an upper-case and a lower-case letter, a digit and a symbol.',
  usage: 'password:12',
  args: ['count'],
  defaults: ['8'],
  test: (value, [least]) =>
    typeof value === 'string' &&
    [...value.slice(0, 2 * least)].length >= least &&
    PASSWORD_CLASSES.every((kind) => kind.test(value)),
  schema: ([least]) => ({ type: 'string', minLength: least }),
  approximate: true,
  example: ([least], { attempt }) => `Pa$s${attempt}`.padEnd(least, 'word'),
});

const TEXTUAL = ['string', 'number'] as const;

/** Reads `pattern`, `/pattern/flags` or `pattern,flags`. */
function readPattern([written]: [string], field: FieldInfo): RegExp {
  const [, source = written, flags = ''] =
    /^\/(.+)\/([gimsuy]*)$/s.exec(written) ?? /^(.+),([gimsuy]{1,6})$/s.exec(written) ?? [];
  try {
    // `g` and `y` would carry a position from one request to the next.
    const pattern = new RegExp(source, flags.replace(/[gy]/g, ''));
    const flaw = flawOfPattern(pattern, written);
    if (flaw) field.warn('misread-pattern', flaw);
    return pattern;
  } catch (error) {
    throw new Mistake(`${(error as Error).message}.`);
  }
}

export const regex = builtIn({
  description: 'A string or number that matches this pattern. Flags go as `/…/i` or a trailing `,i`.',
  usage: 'regex:^[A-Z]{2,3}$',
  args: ['text'],
  reads: ['spelling'],
  verbatim: 'text',
  prepare: readPattern,
  pattern: (pattern) => pattern,
  test: (value, pattern) => matches(toText(value), pattern),
  schema(pattern) {
    const source = portableSource(pattern);
    return { type: TEXTUAL, ...(source && { pattern: splitsEmoji(pattern) ? `${source}|${ANY_EMOJI}` : source }) };
  },
  approximate: true,
  example: (pattern, { attempt }) => sampleOf(pattern, attempt),
});

export const notRegex = builtIn({
  description: 'A string or number that does not match this pattern.',
  usage: 'not_regex:/^admin/i',
  args: ['text'],
  reads: ['spelling'],
  verbatim: 'text',
  lint: { opposites: ['regex'] },
  prepare: readPattern,
  test: (value, pattern) => toText(value) !== undefined && !matches(toText(value), pattern),
  schema(pattern) {
    const source = splitsEmoji(pattern) ? undefined : portableSource(pattern);
    return { type: TEXTUAL, ...(source && { not: textMatching(source) }) };
  },
  approximate: true,
});
