/** Gives the texts that some database takes for equal one spelling. Folding too much costs a wait, never a verdict. */

const PLAIN = /^[ -~]*$/;

/** Letters that Unicode does not decompose, and that collations read as these. */
const LETTERS: Readonly<Record<string, string>> = {
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ŧ: 't',
  ς: 'σ',
  ґ: 'г',
  ゕ: 'か',
  ヵ: 'か',
  ゖ: 'け',
  ヶ: 'け',
  // The forms that end a Hebrew word.
  ...Object.fromEntries([...'ךםןףץ'].map((last) => [last, String.fromCharCode(last.charCodeAt(0) + 1)])),
};

const ANY_OF_LETTERS = new RegExp(`[${Object.keys(LETTERS).join('')}]`, 'g');

/** Katakana is hiragana, and a small kana is the large one that follows it. */
function kana(letter: string): string {
  const code = letter.charCodeAt(0) - (letter >= 'ァ' ? 0x60 : 0);
  return String.fromCharCode(code + ('ぁぃぅぇぉっゃゅょゎ'.includes(String.fromCharCode(code)) ? 1 : 0));
}

/** Each script's digits are ten code points in a row. */
function digit(one: string): string {
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint((one.codePointAt(0) as number) - before - 1))) before++;
  return String(before % 10);
}

/** As the Unicode collations do: no case, accents, width, invisible characters or trailing space. */
export function fold(text: string): string {
  if (PLAIN.test(text)) return text.toLowerCase().trimEnd();
  // Normalizing sorts a run of marks, in quadratic time. They are dropped, so it may be done in pieces.
  return text
    .replace(/[^]{1,256}/gu, (piece) => piece.normalize('NFKD'))
    .replace(/[\p{M}\p{Cf}\p{Cc}\u00b7\u0640]/gu, '')
    .toLowerCase()
    .toUpperCase()
    .toLowerCase()
    .replace(ANY_OF_LETTERS, (one) => LETTERS[one] ?? one)
    .replace(/[ぁ-ゖァ-ヶ]/g, kana)
    .replace(/(?![0-9])\p{Nd}/gu, digit)
    .trimEnd();
}

/** As the `general` collations of MySQL and MariaDB do, to which "ß" is one "s" and all emoji are the same. */
export const foldGenerally = (text: string): string =>
  fold(text.replace(/ß/g, 's').replace(/[\u{10000}-\u{10ffff}]/gu, '\ufffd'));
