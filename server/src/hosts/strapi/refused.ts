import type { Judge } from '../../content/judge';
import type { Write } from '../../content/write';
import type { FieldError } from '../../engine/result';

/** Why a gate refused a write. */
export interface Refused {
  judge: Judge;
  write: Write;
  errors: FieldError[];
}

const reasons = new WeakMap<Error, Refused>();

export function withReason(error: Error, reason: Refused): Error {
  reasons.set(error, reason);
  return error;
}

/** `undefined` for an error that no gate threw. */
export const reasonOf = (error: Error): Refused | undefined => reasons.get(error);
