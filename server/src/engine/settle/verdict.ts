import type { Explanation } from '../../language/contexts';
import type { Pending } from '../run';

/** Whether a rule has passed. It is called once the store has answered. */
export type Verdict = () => boolean;

export const PASSES: Verdict = () => true;

/** The question could not be put, as when its scope is missing. */
export const UNKNOWN: Explanation = { wording: 'unknown' };

export function failWith(pending: Pending, explanation: Explanation | undefined): false {
  pending.rule = pending.rule.with({ explanation });
  return false;
}
