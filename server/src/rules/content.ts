/** Rules for what editors write: the length of a text as it is read, and what a dynamic zone holds. */
import type { JsonSchema } from '../language/json-schema';
import type { Draft, Quota } from '../language/rule';
import { isObject, listOf, own, scalarText } from '../language/values';
import { builtIn } from './built-in';
import { isBlankBlocks } from './prose/blocks';
import { countCharacters, countWords, readableText } from './prose/count';

const LONGEST_EXAMPLE = 100_000;

/** Blocks that are blank are skipped, as blank text is. */
function holdsOfText(value: unknown, holds: (text: string) => boolean): boolean {
  if (isBlankBlocks(value)) return true;
  const text = readableText(value);
  return text !== undefined && holds(text);
}

/** The text, as blocks if the draft is a list. */
const inFormOf = ({ value }: Draft, text: string): unknown =>
  Array.isArray(value) ? [{ type: 'paragraph', children: [{ type: 'text', text }] }] : text;

const wordsOf = ({ value }: Draft): string[] => (readableText(value) || 'example').split(' ');

const ofText = {
  args: ['count'],
  schema: (): JsonSchema => ({ type: ['string', 'array'] }),
  approximate: true,
} as const;

export const minWords = builtIn({
  description: 'At least this many words of readable text.',
  usage: 'min_words:50',
  ...ofText,
  test: (value, [least]) => holdsOfText(value, (text) => countWords(text, least) >= least),
  example([least], draft) {
    const words = wordsOf(draft);
    const length = Math.min(least, LONGEST_EXAMPLE);
    return inFormOf(draft, Array.from({ length }, (_, index) => words[index] ?? 'a').join(' '));
  },
});

export const maxWords = builtIn({
  description: 'At most this many words of readable text.',
  usage: 'max_words:300',
  ...ofText,
  test: (value, [most]) => holdsOfText(value, (text) => countWords(text, most) <= most),
  example: ([most], draft) => inFormOf(draft, wordsOf(draft).slice(0, most).join(' ')),
});

export const maxChars = builtIn({
  description: 'At most this many characters of readable text, spaces included.',
  usage: 'max_chars:160',
  ...ofText,
  test: (value, [most]) => holdsOfText(value, (text) => text.length <= most || countCharacters(text) <= most),
  example: ([most], draft) => inFormOf(draft, wordsOf(draft).join(' ').slice(0, most)),
});

const isOfKind = (item: unknown, { kind, key }: Quota): boolean => scalarText(own(item, key)) === kind;

const countOfKind = (value: unknown, quota: Quota): number =>
  Array.isArray(value) ? value.filter((item) => isOfKind(item, quota)).length : NaN;

const ofKind = {
  args: ['count', 'text', 'text?'],
  prepare: ([limit, kind, key = '__component']: [number, string, string?]): Quota => ({ limit, kind, key }),
  approximate: true,
} as const;

export const minOf = builtIn({
  description: 'A list with at least this many of one component, or of items that have this value under the key.',
  usage: 'min_of:1,sections.hero',
  ...ofKind,
  quota: 'min',
  test: (value, quota) => countOfKind(value, quota) >= quota.limit,
  schema: ({ limit }) => ({ type: 'array', minItems: limit }),
  example: ({ limit, kind, key }, { value }) => [
    ...listOf(value).filter(isObject),
    ...Array.from({ length: Math.min(limit, LONGEST_EXAMPLE) }, () => ({ [key]: kind })),
  ],
});

export const maxOf = builtIn({
  description: 'A list with at most this many of one component, or of items that have this value under the key.',
  usage: 'max_of:1,sections.hero',
  ...ofKind,
  quota: 'max',
  test: (value, quota) => countOfKind(value, quota) <= quota.limit,
  schema: () => ({ type: 'array' }),
});
