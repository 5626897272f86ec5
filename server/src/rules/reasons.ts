/** What a rule says of a failure beside its verdict. It is kept by the context that the rule was called with. */
import type { Explanation, Text } from '../language/contexts';

export interface Reason {
  /** A template. */
  message?: Text;
  /** A message from elsewhere, which is shown as it is. */
  text?: string;
  explanation?: Explanation;
  /** The rule threw, and so gave no verdict. */
  thrown?: Error;
}

const reasons = new WeakMap<object, Reason>();

export function giveReason(context: object, reason: Reason): false {
  reasons.set(context, reason);
  return false;
}

export const reasonIn = (context: object | undefined): Reason | undefined => context && reasons.get(context);
