import { Mistake } from './problems';

/** The key under which rules reach the signed-in user and the route's parameters. */
export const CONTEXT_KEY = '_ctx';

export const isIndex = (key: string): boolean => /^(?:0|[1-9]\d{0,8})$/.test(key);

/**
 * Another field, as seen from the field whose rule names it. Steps are counted up from that field, so they hold
 * wherever its validator is referenced.
 */
export class FieldPath {
  /** How that field's type rules see its value, if they cast it. */
  cast: ((value: unknown) => unknown) | undefined = undefined;

  private constructor(
    /** As it was written. */
    readonly text: string,
    /** Where the keys start: the request's body, its context, or that many levels up. */
    readonly from: 'body' | 'context' | number,
    /** A number stands for the current key of the level that many steps up. */
    readonly keys: readonly (string | number)[],
  ) {}

  /** Resolves `text` for a rule on the field with the keys `at` in its validator. */
  static parse(text: string, at: readonly string[]): FieldPath {
    const absolute = text.startsWith('/');
    const written = text.slice(absolute ? 1 : 0).split('.');
    if (written.includes('')) throw new Mistake(`"${text}" is not the name of a field.`);

    const loops = at.flatMap((key, level) => (key === '*' || isIndex(key) ? [at.length - 1 - level] : []));
    const keys = written.map((key) => {
      const step = key === '*' ? loops.shift() : key;
      if (step === undefined) throw new Mistake(`"${text}" has more "*" than the field that it is used on.`);
      return step;
    });

    if (keys[0] === CONTEXT_KEY) return new FieldPath(text, 'context', keys.slice(1));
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
