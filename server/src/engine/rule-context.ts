import { readText } from '../language/read-field';
import type { RuleContext, TestContext, Text } from '../language/rule';
import type { Fields } from '../language/values';

const reasons = new WeakMap<RuleContext, Text>();

/** The message that a rule gave to `fail`, if it gave one. */
export const reasonIn = (context: RuleContext | undefined): Text | undefined => context && reasons.get(context);

/** One is made for each call of a rule, so that rules which run together keep their messages apart. */
export class CallContext implements TestContext {
  constructor(
    readonly user: unknown,
    readonly params: Fields,
    readonly query: Fields,
    readonly headers: Fields,
    readonly locale: string,
    readonly field: string,
    readonly parent: unknown,
    readonly body: unknown,
  ) {}

  /** A getter, so that it works when it is destructured, and costs nothing until then. */
  get fail(): TestContext['fail'] {
    return (message) => {
      if (message !== undefined) reasons.set(this, readText(message));
      return false;
    };
  }
}
