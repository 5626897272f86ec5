/** Regular expressions as JSON Schema, examples and warnings need them. */

export const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

/** The source of a pattern that JSON Schema reads, which it does as with the flag `u` and no other. */
export function portableSource({ source, flags }: RegExp): string | undefined {
  if (flags === 'u') return source;
  if (flags !== '' || /\\[pPu]\{/.test(source)) return undefined;
  try {
    return new RegExp(source, 'u').source;
  } catch {
    return undefined;
  }
}

/** Without the flag `u` an emoji is two characters to `.`, `\S` or `[^a]`; to JSON Schema it is one. */
export const splitsEmoji = ({ source, unicode }: RegExp): boolean =>
  !unicode && /\.|\[\^|\\[SWDBu]|[^\0-\ud7ff]/.test(source.replace(/\\[\\.[]/g, ''));

export const ANY_EMOJI = '[^\\u0000-\\uffff]';

/** Why a pattern does not mean what it seems to, if it does not. */
export function flawOfPattern(pattern: RegExp, written: string): string | undefined {
  const { source, unicode } = pattern;
  const bare = source.replace(/\\\\/g, '');
  if (!unicode && /\\[pP]\{/.test(bare)) return 'Without the flag "u", "\\p" is the letter p. Write /…/u.';
  if (source.includes('\b')) return 'In JSON "\\b" is a backspace. For a word boundary, write "\\\\b".';
  if (/^(?:[#~%@!]|\\\/)\^/.test(source))
    return 'The pattern matches nothing. Write it bare, or as /…/ with flags from "imsu".';
  // Nobody writes `-|-` or `a/|/b`, so in `/-|-/` and `/a/|/b/` the slashes are text.
  if (/^\/(?:([^|]+)\|(?:.*\|)?\1|.*\w\/\|\/\w.*)\/[a-z]*$/.test(written) && !source.startsWith('\\/'))
    return `The slashes at both ends are read as delimiters. To match them, write (?:${written}).`;
  // What matches no characters at the start of one text does so in all.
  const isFree = !/\$|\(\?<?!|\\B/.test(bare) && pattern.test('');
  return isFree ? 'The pattern matches every text. To match a whole one, put it between ^ and $.' : undefined;
}

/** A text that is likely to match. The same seed gives the same text. */
export function sampleOf(pattern: RegExp, seed: number): string | undefined {
  // As `scripts/bundle-readers.mjs` builds it. The path holds from the sources too.
  const RandExp = require('../../../dist/vendor/randexp.js') as typeof import('randexp');
  let state = seed + 1;
  try {
    const sampler = new RandExp(pattern);
    sampler.max = 4 + seed;
    sampler.randInt = (from, to) => from + ((state = (state * 48271) % 0x7fffffff) % (to - from + 1));
    return sampler.gen();
  } catch {
    // The library does not know all of today's syntax.
    return undefined;
  }
}
