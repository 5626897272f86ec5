/** Rules for what editors write: the length of a text as it is read, and what a dynamic zone holds. */
import type { JsonSchema } from '../language/json-schema';
import type { Draft, FieldInfo, Quota } from '../language/rule';
import { isObject, listOf, own, scalarText } from '../language/values';
import { builtIn } from './built-in';
import { countCharacters, countWords } from './prose/count';
import { isBlankBlocks } from './prose/empty';
import { exampleIn } from './prose/example';
import { judgeProse, USUAL } from './prose/judge';
import { declaredFormat, proseOf, type Format } from './prose/read';

const LONGEST_EXAMPLE = 100_000;

interface Count {
  limit: number;
  format: Format;
}

/** Blocks that are blank are skipped, as blank text is. */
function ofText(
  holds: (text: string, limit: number) => boolean,
  exampleOf: (words: string[], limit: number) => string,
) {
  const { test, explain } = judgeProse(({ text }, { limit }: Count) => (holds(text, limit) ? undefined : USUAL));
  return {
    args: ['count'],
    prepare: ([limit]: [number], field: FieldInfo): Count => ({ limit, format: declaredFormat(field) ?? 'any' }),
    test: (value: unknown, count: Count) => test(value, count) || isBlankBlocks(value),
    explain,
    schema: (): JsonSchema => ({ type: ['string', 'array', 'object'] }),
    approximate: true,
    example({ limit, format }: Count, draft: Draft): unknown {
      const words = (proseOf(draft.value, format)?.text || 'example').split(' ');
      return exampleIn(format, draft, exampleOf(words, limit));
    },
  } as const;
}

export const minWords = builtIn({
  description: 'At least this many words of readable text.',
  usage: 'min_words:50',
  ...ofText(
    (text, least) => countWords(text, least) >= least,
    (words, least) =>
      Array.from({ length: Math.min(least, LONGEST_EXAMPLE) }, (_, index) => words[index] ?? 'a').join(' '),
  ),
});

export const maxWords = builtIn({
  description: 'At most this many words of readable text.',
  usage: 'max_words:300',
  ...ofText(
    (text, most) => countWords(text, most) <= most,
    (words, most) => words.slice(0, most).join(' '),
  ),
});

export const maxChars = builtIn({
  description: 'At most this many characters of readable text, spaces included.',
  usage: 'max_chars:160',
  ...ofText(
    (text, most) => text.length <= most || countCharacters(text) <= most,
    (words, most) => words.join(' ').slice(0, most),
  ),
});

const isOfKind = (item: unknown, { kind, key }: Quota): boolean => scalarText(own(item, key)) === kind;

const countOfKind = (value: unknown, quota: Quota): number =>
  Array.isArray(value) ? value.filter((item) => isOfKind(item, quota)).length : NaN;

const ofKind = {
  args: ['count', 'text', 'text?'],
  prepare: ([limit, kind, key = '__component']: [number, string, string?]): Quota => ({ limit, kind, key }),
  wording: (_: unknown, { key }: Quota) => (key === '__component' ? undefined : 'keyed'),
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
