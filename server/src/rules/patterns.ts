/** Regular expressions as JSON Schema and examples need them. */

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

/** A text that is likely to match. The same seed gives the same text. */
export function sampleOf(pattern: RegExp, seed: number): string | undefined {
  const RandExp = require('randexp') as typeof import('randexp');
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
