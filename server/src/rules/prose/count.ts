/** Words and characters as a reader counts them. */

interface Segmenter {
  segment(text: string): Iterable<{ isWordLike: boolean }>;
}

/** White space, dashes between words, the ellipsis, and what parts words in Ethiopic, Tibetan and East Asian text. */
const GAP = /[ –—…\u1361\u0f0b\u3001\u3002\uff01\uff0c\uff1a\uff1b\uff1f]/;
const WORDLIKE = /[\p{L}\p{N}]/u;

/** A run of a script without spaces. It is bounded, since `Intl.Segmenter` takes quadratic time on a long text. */
const UNSPACED = /((?:[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}\p{sc=Laoo}\p{sc=Khmr}\p{sc=Mymr}ーｰ]){1,200})/u;
const IDEOGRAPHIC = /^[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}]/u;

let segmenter: Segmenter | undefined;

function wordsInRun(run: string): number {
  const { Segmenter } = Intl as { Segmenter?: new (locale: string, options: object) => Segmenter };
  // Node 14 has no dictionary, so the usual length of a word stands in for it.
  if (!Segmenter) return Math.ceil([...run].length / (IDEOGRAPHIC.test(run) ? 1.7 : 4));
  segmenter ??= new Segmenter('en', { granularity: 'word' });
  return [...segmenter.segment(run)].filter(({ isWordLike }) => isWordLike).length;
}

/** It may stop once the count is above `most`. */
export function countWords(text: string, most: number): number {
  let count = 0;
  // The scripts without spaces all lie above U+0DFF.
  const isSpaced = !/[\u0e00-\uffff]/.test(text);
  for (const token of text.split(GAP)) {
    for (const [index, piece] of (isSpaced ? [token] : token.split(UNSPACED)).entries()) {
      count += index % 2 ? wordsInRun(piece) : Number(WORDLIKE.test(piece));
      if (count > most) return count;
    }
  }
  return count;
}

/** A letter with its accents is one character, and so is a flag or an emoji of several. */
export const countCharacters = (text: string): number =>
  (require('unicode-segmenter/grapheme') as typeof import('unicode-segmenter/grapheme')).countGraphemes(text);
