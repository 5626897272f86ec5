import { Mistake } from './problems';
import type { Typing } from './typing';
import { hasOwn, isObject, own, type Fields } from './values';

/** The key under which rules reach the signed-in user and the rest of the request. */
export const CONTEXT_KEY = '_ctx';

export const CONTEXT_PARTS = ['user', 'params', 'query', 'headers', 'state'];

/** The key under which rules reach the record as it was before the write. */
export const PREVIOUS_KEY = '_previous';

export const isIndex = (key: string): boolean => /^(?:0|[1-9]\d{0,8})$/.test(key);

/** Node gives header names in lower case. These are the keys below `_ctx`. */
const withHeaderName = <Key>(keys: readonly Key[]): (Key | string)[] =>
  keys.map((key, at) => (at === 1 && keys[0] === 'headers' && typeof key === 'string' ? key.toLowerCase() : key));

/** The keys of the list that a path spans, or of the path itself. */
export const upToItems = (keys: readonly string[]): string[] =>
  keys.slice(0, keys.includes('*') ? keys.indexOf('*') : undefined);

/** Finds the keys of dotted paths in values that no longer change. One of the keys may have dots of its own. */
export class KeyFinder {
  /** For each object, how many pieces its dotted keys have. Going through a map's keys for each of its values is too slow. */
  private spans: Map<Fields, number[]> | undefined = undefined;

  keysIn(root: unknown, path: string): string[] {
    const pieces = path.split('.');
    const keys: string[] = [];
    for (let [holder, at] = [root, 0]; at < pieces.length; holder = own(holder, keys[keys.length - 1] as string)) {
      const keyOf = (span: number): string => pieces.slice(at, at + span).join('.');
      const isKey = (span: number): boolean => at + span <= pieces.length && hasOwn(holder as Fields, keyOf(span));
      const span = (isObject(holder) && at + 1 < pieces.length && this.spansOf(holder).find(isKey)) || 1;
      keys.push(keyOf(span));
      at += span;
    }
    return keys;
  }

  private spansOf(holder: Fields): number[] {
    const spans = (this.spans ??= new Map<Fields, number[]>()).get(holder) ?? [
      ...new Set(Object.keys(holder).flatMap((key) => (key.includes('.') ? key.split('.').length : []))),
    ];
    this.spans.set(holder, spans);
    return spans;
  }
}

/**
 * Another field, as seen from the field whose rule names it. Steps are counted up from that field, so they hold
 * wherever its validator is referenced.
 */
export class FieldPath {
  /** How that field's type rules see its value, if they cast it. */
  cast: ((value: unknown) => unknown) | undefined = undefined;
  /** What the rule needs to know of that value, if not all of it. */
  summarize: ((value: unknown) => unknown) | undefined = undefined;
  /** What the host's schema says of that field, or of the last one on the way to it that the schema has. */
  typing: Typing | undefined = undefined;

  private constructor(
    /** As it was written. */
    readonly text: string,
    /** Where the keys start: the request's body, its context, or that many levels up. */
    readonly from: 'body' | 'context' | number,
    /** A number stands for the current key of the level that many steps up. */
    readonly keys: readonly (string | number)[],
    /** It is that field as it was before the write. */
    readonly previous = false,
  ) {}

  /**
   * Resolves `text` for a rule on the field with the keys `at` in its validator, which may declare a field called
   * `_previous`. In a path that `spans` lists, a further `*` stands for every item.
   */
  static parse(text: string, at: readonly string[], { declaresPrevious = false, spans = false } = {}): FieldPath {
    const absolute = text.startsWith('/');
    const written = text.slice(absolute ? 1 : 0).split('.');
    if (written.includes('')) throw new Mistake(`"${text}" is not the name of a field.`);

    const loops = at.flatMap((key, level) => (key === '*' || isIndex(key) ? [at.length - 1 - level] : []));
    const keys = written.map((key) => {
      const step = key === '*' ? (loops.shift() ?? (spans ? key : undefined)) : key;
      if (step === undefined) throw new Mistake(`"${text}" has more "*" than the field that it is used on.`);
      return step;
    });

    if (keys[0] === CONTEXT_KEY) return new FieldPath(text, 'context', withHeaderName(keys.slice(1)));
    if (keys[0] === PREVIOUS_KEY && !declaresPrevious)
      return new FieldPath(text, absolute ? 'body' : at.length, keys.slice(1), true);
    if (absolute) return new FieldPath(text, 'body', keys);
    if (keys.length > 1) return new FieldPath(text, at.length, keys);
    // An item has no named siblings, so `tags.*` shares those of `tags`.
    let named = at.length;
    while (named > 1 && at[named - 1] === '*') named--;
    return new FieldPath(text, at.length - named + 1, keys);
  }

  /** Its keys in the body, for a rule on the field at `keys`. */
  keysFrom(keys: readonly string[]): string[] {
    const start = typeof this.from === 'number' ? keys.slice(0, keys.length - this.from) : [];
    const keyOf = (step: string | number): string =>
      String(typeof step === 'string' ? step : keys[keys.length - 1 - step]);
    return [...start, ...this.keys.map(keyOf)];
  }
}
