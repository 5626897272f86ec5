/** Indicative's slugs, which drop every letter that their table lacks, with those letters kept. */

type Slug = (text: string) => string;

/** The table holds these as currencies. Among other Chinese or Japanese letters they are part of a word. */
const CURRENCY_LETTERS = /[元円]/;
const OTHER_HAN_OR_KANA = /(?![元円])[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u;

/** The table has these as silent, and no letters past the last. */
const SILENT = /[ъьЪЬ]/;
const LAST_IN_TABLE = '\u2fff';

/** Marks the ends of a stretch that is kept as it is. Being no letter, the table would drop it anyway. */
const FENCE = '\uffff';

export function createSlug(transliterate: (text: string) => unknown): Slug {
  // The library's pattern is quadratic in a run of capitals, so it gets short pieces, cut at a space where there is one.
  const ascii: Slug = (text) =>
    (text.match(/.{1,250}(?: |$)|.{1,250}/gs) ?? []).map(transliterate).filter(Boolean).join('-');

  const known = new Map<string, boolean>();
  function isInTable(letter: string): boolean {
    if (letter > LAST_IN_TABLE) return false;
    if (!known.has(letter)) known.set(letter, SILENT.test(letter) || transliterate(letter) !== '');
    return known.get(letter) as boolean;
  }

  /** A letter with its marks, as the table can take it or else fenced. */
  function spell(letter: string, marks: string, inWords: boolean): string {
    if (isInTable(letter) || (!inWords && CURRENCY_LETTERS.test(letter))) return letter;
    const base = letter.normalize('NFKD').replace(/\p{M}/gu, '');
    return /^[a-z\d]+$/i.test(base) ? base : FENCE + (letter + marks).toLowerCase() + FENCE;
  }

  /** Between kept letters. A word in two scripts stays one word. */
  function between(text: string): string {
    if (/^[a-z]*$/.test(text)) return text;
    const gap = (edge: RegExp): string => (edge.test(text) ? '-' : '');
    return gap(/^[^\p{L}\p{N}'’]/u) + ascii(text) + gap(/[^\p{L}\p{N}'’]$/u);
  }

  return (text) => {
    if (!/[^\0-\x7f]/.test(text)) return ascii(text);
    const inWords = OTHER_HAN_OR_KANA.test(text);
    const pieces = text
      .replace(/\uffff|\u200c|\u200d/g, '')
      // Normalizing is quadratic in a run of marks, and no script has one this long.
      .replace(/\p{M}(?<=\p{M}{9})/gu, '')
      .normalize('NFC')
      .replace(/(?![\0-\x7f])([\p{L}\p{Nd}])(\p{M}*)/gu, (_, letter: string, marks: string) =>
        spell(letter, marks, inWords),
      )
      .replace(/\uffff\uffff/g, '')
      .split(FENCE);
    if (pieces.length === 1) return ascii(pieces.join(''));
    const slug = pieces.map((piece, index) => (index % 2 ? piece : between(piece))).join('');
    return slug.replace(/-+/g, '-').replace(/^-|-$/g, '');
  };
}
