/** A form as the list of its inputs, from its text or from what a parser made of it. */
import { groupBy, isPlainObject, type Fields } from '../../language/values';

/** Where `qs` and Node's `querystring` stop, without a word. They count the empty parts of `a=1&&b=2` too. */
export const MOST_READ = 1000;

/** Up to this many fields past the limit may be a middleware's, rather than a sign of a higher limit. */
export const MOST_ADDED = 50;

/** A middleware may have added an object that refers to itself. */
const DEEPEST = 100;

/** One value of a parsed form, with the keys that lead to it. */
export type Pair = readonly [keys: readonly string[], value: string];

export function pairsOf(value: unknown, keys: readonly string[] = []): Pair[] {
  if (!Array.isArray(value) && !isPlainObject(value)) return [[keys, typeof value === 'object' ? '' : String(value)]];
  return keys.length > DEEPEST ? [] : Object.entries(value).flatMap(([key, inner]) => pairsOf(inner, [...keys, key]));
}

/** The inputs by name, with a list for a name that is repeated. */
export function byName<Value>(inputs: readonly (readonly [string, Value])[]): Fields {
  const groups = [...groupBy(inputs, ([name]) => name)];
  return Object.fromEntries(
    groups.map(([name, sent]) => [name, sent.length > 1 ? sent.map(([, value]) => value) : sent[0][1]]),
  );
}
