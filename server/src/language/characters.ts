/**
 * Which characters are space, and which are invisible, for every rule. Unicode's properties decide, so that a character
 * that comes with pasted text needs no list of ours.
 */

/** White space, controls, and what a font leaves out, such as U+200B. The empty Braille cell has no such property. */
const UNSEEN = '\\p{White_Space}\\p{Cc}\\p{Default_Ignorable_Code_Point}\\u2800';

const VISIBLE = new RegExp(`[^${UNSEEN}]`, 'u');
const INVISIBLE = `[${UNSEEN}](?<!\\p{White_Space})`;

/** No word of these three scripts is spelt with a joiner, so one in it only makes two names look alike. */
const JOINING = `(?![\\p{sc=Latn}\\p{sc=Grek}\\p{sc=Cyrl}${UNSEEN}])[\\p{L}\\p{M}]`;

/** Invisible characters that are part of a word or an emoji, since they change how it is drawn. */
const SHAPING = [
  `(?<=${JOINING}|\\p{Extended_Pictographic}|[^\\0-\\x7f\\p{L}${UNSEEN}])\\p{Variation_Selector}`,
  '(?<=[#*\\d])\\ufe0f(?=\\u20e3)',
  // The flags of England, Scotland and Wales.
  '(?<=\\u{1f3f4})[\\u{e0020}-\\u{e007e}]{1,8}\\u{e007f}',
  '(?<=[\\p{Extended_Pictographic}\\p{Emoji_Modifier}]\\ufe0f?)\\u200d(?=\\p{Extended_Pictographic})',
  `(?<=${JOINING})(?:\\u200c|\\u200d|\\u034f|\\u180e){1,2}(?=${JOINING})`,
  // Malayalam, Kannada and Persian have words that end in a joiner.
  `(?<=${JOINING})(?:\\u200d|(?<=\\p{M})\\u200c)`,
].join('|');

const SHAPING_HERE = new RegExp(SHAPING, 'uy');
const SHAPING_OR_INVISIBLE = new RegExp(`(?=${INVISIBLE})(?:(${SHAPING})|[^])`, 'gu');
const ANY_INVISIBLE = new RegExp(INVISIBLE, 'gu');

/** They open and close a stretch of one direction, and so come in pairs. */
const DIRECTION = /[\u202a-\u202e\u2066-\u2069]/;
const LAST_DIRECTION = /[\u202a-\u202e\u2066-\u2069](?=[^\u202a-\u202e\u2066-\u2069]*$)/;

/** Most text starts and ends with one, which settles a question faster than a pattern does. */
const isVisibleAscii = (code: number): boolean => code > 32 && code < 127;

export const showsNothing = (text: string): boolean => !isVisibleAscii(text.charCodeAt(0)) && !VISIBLE.test(text);

/** Without its invisible characters, other than those that are part of a word or an emoji. */
export const withoutStrays = (text: string): string =>
  text.search(ANY_INVISIBLE) < 0 ? text : text.replace(SHAPING_OR_INVISIBLE, '$1');

export const hasStrays = (text: string): boolean => withoutStrays(text).length < text.length;

export const withoutInvisible = (text: string): string => text.replace(ANY_INVISIBLE, '');

/** One plain space for each run of white space. */
export const collapseSpace = (text: string): string => text.replace(/\p{White_Space}{2,}|[^\P{White_Space} ]/gu, ' ');

/** With ASCII's space and hyphen for those that word processors and phones put between groups of digits. */
export const withPlainGaps = (text: string): string => text.replace(/\p{Zs}/gu, ' ').replace(/\p{Dash}/gu, '-');

/**
 * Without the space and the invisible characters at its ends. Text that shows nothing loses only its white space: if it
 * became blank, the rules that refuse it would skip it.
 */
export const trimText = (text: string): string => (hasPlainEnds(text) ? text : trimInvisible(text.trim()));

const hasPlainEnds = (text: string): boolean =>
  text.length > 0 && isVisibleAscii(text.charCodeAt(0)) && isVisibleAscii(text.charCodeAt(text.length - 1));

/** The text has a visible character. */
function endOfVisible(text: string): number {
  for (let end = text.length; ;) {
    const start = end - ((text.codePointAt(end - 2) ?? 0) > 0xffff ? 2 : 1);
    if (VISIBLE.test(text.slice(start, end))) return end;
    end = start;
  }
}

function trimInvisible(text: string): string {
  if (hasPlainEnds(text)) return text;
  const start = text.search(VISIBLE);
  if (start < 0) return text;
  const after = (SHAPING_HERE.lastIndex = endOfVisible(text));
  const end = SHAPING_HERE.test(text) ? SHAPING_HERE.lastIndex : after;
  if (!DIRECTION.test(text.slice(start, end))) return text.slice(start, end);
  // Half of a pair would turn the text that is shown after this one around.
  return text.slice(Math.min(start, text.search(DIRECTION)), Math.max(end, text.search(LAST_DIRECTION) + 1));
}

/**
 * Normalizing takes quadratic time in a run of combining marks, and no language has one this long. A pattern
 * with no bound would overflow the stack on millions.
 */
const ENDLESS_MARKS = /((?<!\p{M})\p{M}{256}|(?<=\p{M}{256})\p{M}{1,4096})/u;

/** Unicode's NFC. */
export const composed = (text: string): string =>
  text
    .split(ENDLESS_MARKS)
    .map((piece, index) => (index % 2 ? piece : piece.normalize('NFC')))
    .join('');
