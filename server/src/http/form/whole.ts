/** `qs` and Node's `querystring` stop at 1,000 fields without a word, and a long list would lose its tail. */
import type { Fields } from '../../language/values';
import { Unread } from '../unread';

const MOST_READ = 1000;

type Pair = [keys: string[], value: string];

function pairsOf(value: unknown, keys: string[] = []): Pair[] {
  if (typeof value !== 'object' || value === null) return [[keys, String(value ?? '')]];
  return Object.entries(value).flatMap(([key, inner]) => pairsOf(inner, [...keys, key]));
}

const cutShort = (): Unread =>
  new Unread(
    413,
    `The form has more fields than the ${MOST_READ} that are read. Send it as JSON.`,
    'To take such forms, give koa-body "includeUnparsed: true", or a higher "queryString: { parameterLimit }".',
  );

/** `parsed`, with all the fields of the text that it came from. Throws an `Unread` if some are lost. */
export function wholeOfText(parsed: Fields, text: string): Fields {
  if (text.length < 2 * MOST_READ) return parsed;
  const sent = [...new URLSearchParams(text)];
  if (sent.length <= MOST_READ) return parsed;
  const read = pairsOf(parsed);
  if (read.length > MOST_READ) return parsed;

  // Reading the text again would undo whatever a middleware has changed since.
  const valuesOf = (pairs: readonly (readonly [unknown, string])[]): string =>
    JSON.stringify(pairs.map(([, value]) => value).sort());
  if (valuesOf(read) !== valuesOf(sent.slice(0, MOST_READ))) throw cutShort();

  const lists = new Map<string, string[]>();
  for (const [name, value] of sent) if (!lists.get(name)?.push(value)) lists.set(name, [value]);
  return Object.fromEntries([...lists].map(([name, values]) => [name, values.length > 1 ? values : values[0]]));
}

const formEncode = (text: string): string => new URLSearchParams({ '': text }).toString().slice(1);
const uriEncode = (text: string): string => encodeURIComponent(Buffer.from(text).toString());

/** How clients write the last key of a list's item. */
const ITEM_SPELLINGS = [(index: string) => `[${index}]`, () => '[]', () => ''];

function spell([first = '', ...below]: string[], item: (index: string) => string): string {
  const isItem = (key: string, level: number): boolean => level === below.length - 1 && /^\d+$/.test(key);
  return first + below.map((key, level) => (isItem(key, level) ? item(key) : `[${key}]`)).join('');
}

/**
 * For a body whose text is gone. One with just as many fields as are read is whole only if some usual way of writing
 * them has its length. Throws an `Unread` otherwise.
 */
export function wholeOfLength(parsed: Fields, bytes: number): Fields {
  const read = bytes < 2 * MOST_READ ? [] : pairsOf(parsed);
  if (read.length !== MOST_READ) return parsed;

  const lengths = ITEM_SPELLINGS.flatMap((item) =>
    [formEncode, uriEncode].flatMap((encode) =>
      [encode, String].map(
        (encodeName) =>
          read.map(([keys, value]) => `${encodeName(spell(keys, item))}=${encode(value)}`).join('&').length,
      ),
    ),
  );
  if (lengths.includes(bytes)) return parsed;
  throw cutShort();
}
