import { Mistake } from './problems';
import { remembering } from './remember';
import type { Typing } from './typing';
import { groupBy, isObject, own, type Fields } from './values';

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

/** The dotted keys of one object that start with the same `depth` pieces. A branch is sorted out when a path first takes it. */
class DottedKeys {
  readonly hasWhole: boolean;
  private groups: Map<string | undefined, string[][]> | undefined = undefined;
  private readonly branches = new Map<string, DottedKeys>();

  constructor(
    private readonly keys: readonly string[][],
    readonly depth = 0,
  ) {
    this.hasWhole = keys.some(({ length }) => length === depth);
  }

  next(piece: string): DottedKeys | undefined {
    const keys = (this.groups ??= groupBy(this.keys, (pieces) => pieces[this.depth])).get(piece);
    if (keys && !this.branches.has(piece)) this.branches.set(piece, new DottedKeys(keys, this.depth + 1));
    return this.branches.get(piece);
  }
}

/** Finds the keys of dotted paths in values that no longer change. One of the keys may have dots of its own. */
export class KeyFinder {
  /** Going through a map's keys for each of its values is too slow. */
  private readonly dottedIn = remembering((holder) => {
    const dotted = Object.keys(holder as Fields).filter((key) => key.includes('.'));
    return new DottedKeys(dotted.map((key) => key.split('.')));
  });

  keysIn(root: unknown, path: string): string[] {
    const pieces = path.split('.');
    const keys: string[] = [];
    for (let [holder, at] = [root, 0]; at < pieces.length; holder = own(holder, keys[keys.length - 1] as string)) {
      const span = isObject(holder) && at + 1 < pieces.length ? this.spanAt(holder, pieces, at) : 1;
      keys.push(pieces.slice(at, (at += span)).join('.'));
    }
    return keys;
  }

  /** How many pieces the longest key of the holder has that fits the path here. */
  private spanAt(holder: Fields, pieces: readonly string[], at: number): number {
    let span = 1;
    let keys: DottedKeys | undefined = this.dottedIn(holder);
    while (keys && at + keys.depth < pieces.length) {
      keys = keys.next(pieces[at + keys.depth] as string);
      if (keys?.hasWhole) span = keys.depth;
    }
    return span;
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
