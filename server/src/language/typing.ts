import type { WrittenRule } from './definition';

/** What a host's own schema says of a value, before any validator does. */
export interface Typing {
  /** Tells it from every other typing. */
  readonly id: number;
  /** The keys that the value may have. */
  readonly keys: readonly string[];
  /** Keys by which the host knows the value. `unknown` leaves them alone. */
  readonly handles: readonly string[];
  /** It is a number that travels as text, since JSON would round it. `strict` lets it. */
  readonly isDigits: boolean;
  /** The value names another entry or a file, or is a list of such names. */
  readonly isLink?: boolean;
  /** The value is a field of a linked entry. */
  readonly isLinked?: boolean;
  /** The one entry that the value names; `undefined` if it names none, or one whose fields cannot be read. */
  readonly target?: Typing;
  /** The key is `*` for each item. */
  child(key: string): Typing | undefined;
  /** The same value, once its key `by` is known to hold `name`; `undefined` if it never does. */
  inCase(by: string, name: string): Typing | undefined;
  /** The rules that its type stands for, on a field that has these and no children. A type that they state wins. */
  implies(written: readonly WrittenRule[]): Pick<WrittenRule, 'name' | 'args' | 'rule'>[];
}

/** Gives the typing of what `enforce` names. */
export type Typings = (uid: string | undefined) => Typing | undefined;
