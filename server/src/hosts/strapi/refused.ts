import type { EntryValidator } from '../../content/setup/entry-validator';
import type { Write } from '../../content/write';
import type { Finding } from '../../engine/finding';
import type { Action } from '../../language/definition';

/** Why a gate refused a write. */
export interface Refused {
  validator: EntryValidator;
  write: Write;
  errors: Finding[];
  /** What a route says at the top of its answer. */
  message: string;
  /** Set where the call sends no data, and the stored entry does not permit it. */
  action?: Action;
}

const reasons = new WeakMap<Error, Refused>();

/** By the request's `ctx.state`. */
const latest = new WeakMap<object, Error>();

export function withReason(error: Error, reason: Refused, state: object | undefined): Error {
  reasons.set(error, reason);
  if (state) latest.set(state, error);
  return error;
}

/** `undefined` for an error that no gate threw. */
export const reasonOf = (error: Error): Refused | undefined => reasons.get(error);

export const lastRefusalIn = (state: object): Error | undefined => latest.get(state);
