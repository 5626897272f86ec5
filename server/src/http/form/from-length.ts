/** What can be told of a form whose text is gone, from its fields and its `Content-Length`. */
import { isPlainObject, type Fields } from '../../language/values';
import { cutShort } from '../unread';
import { MOST_ADDED, MOST_READ, pairsOf, type Pair } from './pairs';

/** With fewer fields than this, most of a form that was cut would have to be empty parts, or have been removed since. */
const SHORT_FORM = 400;
/** `qs` nests no deeper, so a deeper value is a middleware's. */
const DEEPEST_NAME = 8;

const formEncode = (text: string): string => new URLSearchParams({ '': text }).toString().slice(1);
const uriEncode = (text: string): string => encodeURIComponent(Buffer.from(text).toString());
const strictEncode = (text: string): string => uriEncode(text).replace(/[!'()*]/g, '%__');

/** How clients write the last key of a list's item. */
const ITEM_SPELLINGS = [(index: string) => `[${index}]`, () => '[]', () => ''];

function spell([first = '', ...below]: readonly string[], item: (index: string) => string): string {
  const isItem = (key: string, level: number): boolean => level === below.length - 1 && /^\d+$/.test(key);
  return first + below.map((key, level) => (isItem(key, level) ? item(key) : `[${key}]`)).join('');
}

/** The length of the text in each usual way of writing it. */
function lengthsOf(pairs: readonly Pair[]): number[] {
  const names = ITEM_SPELLINGS.map((item) => pairs.map(([keys]) => spell(keys, item)).join(''));
  const values = pairs.map(([, value]) => value).join('');
  const separators = 2 * pairs.length - 1;
  return [formEncode, uriEncode, strictEncode].flatMap((encode) => {
    const rest = encode(values).length + separators;
    return names.flatMap((text) => [encode(text).length + rest, Buffer.byteLength(text) + rest]);
  });
}

/** A cut leaves bytes that no field accounts for: at least one for each part that is missing from the limit. */
function mayBeCut(pairs: readonly Pair[], bytes: number): boolean {
  const room = MOST_READ - pairs.length;
  const lengths = lengthsOf(pairs);
  if (pairs.length < SHORT_FORM) return bytes - Math.max(...lengths) > room;
  if (room >= 0 && Math.abs(bytes - Math.min(...lengths)) <= room / 4) return false;
  // Around the limit, a longer spelling of these fields may have the very length of a shorter one with more of them.
  return (room <= 0 && room >= -MOST_ADDED) || !lengths.includes(bytes);
}

/** The names of an object's values as `a.b.c`. */
const dotted = (name: string, value: unknown): [string, unknown][] =>
  isPlainObject(value)
    ? Object.entries(value).flatMap(([key, inner]) => dotted(`${name}.${key}`, inner))
    : [[name, value]];

/** `hub.mode` and `hub[mode]` are parsed alike, and differ in length. */
function withDots(parsed: Fields, bytes: number, hasChildren: (key: string) => boolean): Fields {
  const entries = Object.entries(parsed);
  const isUnasked = (key: string, value: unknown): boolean => isPlainObject(value) && !hasChildren(key);
  if (!entries.some(([key, value]) => isUnasked(key, value))) return parsed;
  const pairs = pairsOf(parsed);
  if (pairs.some(([keys]) => keys.length > DEEPEST_NAME) || lengthsOf(pairs).includes(bytes)) return parsed;
  const flat = Object.fromEntries(
    entries.flatMap(([key, value]) => (isUnasked(key, value) ? dotted(key, value) : [[key, value]])),
  );
  return lengthsOf(pairsOf(flat)).includes(bytes) ? flat : parsed;
}

/** `bytes` is `NaN` where it is not known. Throws an `Unread` if the parser may have cut the form short. */
export function fromLength(parsed: Fields, bytes: number, hasChildren: (key: string) => boolean): Fields {
  const form = withDots(parsed, bytes, hasChildren);
  if (!(bytes <= MOST_READ) && mayBeCut(pairsOf(form), bytes)) throw cutShort('"includeUnparsed: true"');
  return form;
}
