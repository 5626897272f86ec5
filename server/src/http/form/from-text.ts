/** Reads from a form's text what its parser cut off or misread, and keeps what a middleware has changed since. */
import { groupBy, type Fields } from '../../language/values';
import { cutShort } from '../unread';
import { byName, MOST_ADDED, MOST_READ, pairsOf } from './pairs';

interface Input {
  name: string;
  value: string;
  /** Its place among the parts of the text. */
  index: number;
}

const KEYS = /[^.[\]]+/g;

/** The field that a name belongs to, however a parser nests it. */
const fieldOf = (name: string): string => name.match(KEYS)?.[0] ?? name;

/** Equal for the same inputs, in whatever way they are nested. Parsers renumber lists, so indices do not count. */
function fingerprint(inputs: readonly Omit<Input, 'index'>[]): string {
  const pathOf = (name: string): string[] => (name.match(KEYS) ?? []).filter((key) => !/^\d+$/.test(key));
  return inputs
    .map(({ name, value }) => JSON.stringify([pathOf(name), value]))
    .sort()
    .join();
}

function inputsOf(text: string, parts: readonly string[]): Input[] {
  const indices = parts.flatMap((part, index) => (part === '' ? [] : index));
  // The `&` keeps `URLSearchParams` from dropping a `?` at the start of a name.
  return [...new URLSearchParams(`&${text}`)].map(([name, value], at) => ({ name, value, index: indices[at] ?? 0 }));
}

/**
 * `parsed`, with all the inputs of `text`. With `hasDotsNested`, the parser has taken every dot for a level, and such
 * names are given back as they were sent. Throws an `Unread` if a part of the text is lost.
 */
export function fromText(parsed: Fields, text: string, hasDotsNested = false): Fields {
  const mendsDots = hasDotsNested && /(?:^|&)[^=&.]*\./.test(text);
  if (!mendsDots && text.length <= MOST_READ) return parsed;
  const parts = text.split('&');
  if (!mendsDots && parts.length <= MOST_READ) return parsed;

  const held = groupBy(
    pairsOf(parsed).map(([keys, value]) => ({ name: keys.join('.'), value })),
    ({ name }) => fieldOf(name),
  );
  const reread = new Map<string, Input[]>();
  const missing: Input[][] = [];
  /** The inputs past the usual limit that the form has all the same. */
  let late = 0;
  let lastHeld = 0;

  for (const [field, sent] of groupBy(inputsOf(text, parts), ({ name }) => fieldOf(name))) {
    const now = held.get(field) ?? [];
    const early = sent.filter(({ index }) => index < MOST_READ);
    if (fingerprint(now) === fingerprint(sent)) {
      late += sent.length - early.length;
      lastHeld = Math.max(lastHeld, lastOf(sent));
      if (mendsDots && sent.some(({ name }) => name.includes('.'))) reread.set(field, sent);
    } else if (early.length === sent.length || isReplaced(now.length, early.length, sent.length)) {
      continue;
    } else {
      missing.push(sent);
      if (fingerprint(now) === fingerprint(early)) reread.set(field, sent);
    }
  }

  const hasHigherLimit = late > MOST_ADDED;
  for (const sent of missing) {
    const field = fieldOf(sent[0]?.name ?? '');
    // The parser has read past this field, so the difference is a middleware's doing.
    if (hasHigherLimit && lastOf(sent) < lastHeld) reread.delete(field);
    else if (hasHigherLimit || !reread.has(field)) throw cutShort('a higher "queryString: { parameterLimit }"');
  }
  if (reread.size === 0) return parsed;

  const kept = Object.entries(parsed).filter(([key]) => !reread.has(fieldOf(key)));
  const inputs = [...reread.values()].flat().map(({ name, value }) => [name, value] as const);
  return { ...Object.fromEntries(kept), ...byName(inputs) };
}

const lastOf = (inputs: readonly Input[]): number => inputs[inputs.length - 1]?.index ?? 0;

/** A middleware has removed the field, or set the one value that it has. Its later inputs must not undo that. */
const isReplaced = (now: number, early: number, sent: number): boolean =>
  (now === 0 && early > 0) || (now === 1 && (sent === 1 || early === 0));
