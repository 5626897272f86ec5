import type { Source } from '../language/definition';
import type { BoundRule, Field } from '../language/plan';
import type { Context, Writer } from '../language/contexts';
import type { Hold } from './claims/hold';
import type { FieldRule } from './field-rule';
import type { History } from './history';
import type { StoreRequest } from './store';

/** The way to a value, from the root of its part. */
export type Keys = readonly (string | number)[];

/** Says whether a rule counts on a field. One that does not cannot fail, and is not looked up. */
export type Filter = (field: string, rule: FieldRule, source?: Source) => boolean;

/** What the transforms and the finish ask a host that writes the body over a stored record. */
export interface CleaningHooks {
  /** Whether a transform, or a cast, is to leave alone the value that was `sent`. */
  skips(step: BoundRule, field: Field, keys: Keys, sent: unknown): boolean;
  /** Whether blank text stays as it is under `"blank": "null"`. */
  keepsBlank(keys: Keys, text: unknown): boolean;
  /** Whether `"unknown": "strip"` removes this key without rules. */
  strips(keys: Keys, value: unknown): boolean;
  /** The value that picks a case of `variants` when the body leaves it out. */
  standIn(keys: Keys): unknown;
}

/** What a host knows of a request, beyond what a caller of the library may give. */
export interface RequestContext extends Context, Pick<StoreRequest, 'contentLocale'> {
  /** Set by a caller that goes on to write. It claims the values that must be free. */
  hold?: Hold;
  /** The route's path pattern, such as `/users/:id`. */
  route?: string;
  /** For a write outside any route: the model written, and the id of the record if it is an update. */
  write?: { model: string; id?: string | number };
  /** A form sends a list of one as the value alone. This says which values of the body may be such a list. */
  mayBeList?(value: unknown): boolean;
  /** In place of `previous`, from a host that knows more of the write. */
  history?: History;
  /** Where neither `state` nor `user` tells. */
  writer?: Writer;
  ruleFilter?: Filter;
  cleaningHooks?: CleaningHooks;
}
