/** Slugs, spelt by Indicative's table of letters and symbols. What that table lacks is kept, not dropped. */
import { composed, withoutInvisible } from '../language/characters';

/** The table has these as silent, and past the last it has only these currencies. */
const SILENT = /[ъь]/;
const LAST_IN_TABLE = '\u2fff';
const CURRENCIES = /[元円﷼]/;

/**
 * The table has only part of each of these alphabets. If a text has a letter that it lacks, the whole alphabet is kept,
 * since a word in two of them can be read in neither.
 */
const ALPHABETS = [
  /\p{scx=Greek}/u,
  /\p{scx=Cyrillic}/u,
  /\p{scx=Arabic}/u,
  /\p{scx=Georgian}/u,
  /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}]/u,
];

const APOSTROPHES = /['‘’ʼ]/g;
const LETTER = /[\p{L}\p{Nd}]/u;
/** A character with its marks, unless it is a plain letter or digit that has none. */
const TO_SPELL = /([^a-z\d]|[a-z\d](?=\p{M}))\p{M}{0,4096}/gu;

export function createSlug(transliterate: (text: string) => unknown): (text: string) => string {
  const known = new Map<string, string | undefined>();
  function inTable(character: string): string | undefined {
    if (character > LAST_IN_TABLE && !CURRENCIES.test(character)) return undefined;
    if (!known.has(character))
      known.set(character, SILENT.test(character) ? '' : String(transliterate(character)) || undefined);
    return known.get(character);
  }

  /** In ASCII, by the table or without its accents; `undefined` if it has no such spelling. */
  function spelling(character: string): string | undefined {
    const listed = inTable(character);
    if (listed !== undefined) return listed;
    const base = character.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
    if (/^[a-z\d]+$/.test(base)) return base;
    // Beside a whole number, the digits of `½` must stay apart from it.
    if (/^\d+⁄\d+$/.test(base)) return `-${base.replace('⁄', '-')}-`;
    return /\p{sc=Greek}/u.test(character) ? inTable(base) : undefined;
  }

  /** What stands for a character in the slug; `undefined` if it stays, with its marks. */
  function replacement(character: string, kept: readonly RegExp[]): string | undefined {
    const isLetter = LETTER.test(character);
    if (isLetter && kept.some((alphabet) => alphabet.test(character))) return undefined;
    const ascii = spelling(character);
    if (ascii === undefined) return isLetter ? undefined : '-';
    // A symbol is spelt as a word of its own.
    return /[\p{L}\p{N}]/u.test(character) && !CURRENCIES.test(character) ? ascii : `-${ascii}-`;
  }

  return (sent) => {
    // Thai and Khmer part their words with U+200B.
    const visible = withoutInvisible(sent.replace(/(?<=[\u0e00-\u17ff])\u200b/g, ' '));
    const text = composed(visible.replace(APOSTROPHES, '').toLowerCase());
    const characters = [...new Set(text)];
    const lacking = characters.filter((one) => /\p{L}/u.test(one) && spelling(one) === undefined);
    const kept = ALPHABETS.filter((alphabet) => lacking.some((letter) => alphabet.test(letter)));

    const replacements = new Map(characters.map((one) => [one, replacement(one, kept)]));
    const spelt = text.replace(TO_SPELL, (whole, character: string) => replacements.get(character) ?? whole);
    return composed(spelt.replace(/-+/g, '-').replace(/^-|-$/g, ''));
  };
}
