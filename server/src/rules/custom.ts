import type { CustomRule, Rule } from '../language/rule';
import { isObject } from '../language/values';

/** A custom rule failed to give a verdict. It carries no `status`, so that a host answers 500 whatever was thrown. */
export class RuleError extends Error {
  override readonly name = 'RuleError';

  constructor(
    rule: string,
    readonly cause: unknown,
  ) {
    super(`The rule "${rule}" failed: ${cause instanceof Error ? cause.message : String(cause)}`);
  }
}

/** Makes a rule that we did not write safe to run: neither an error nor a stray promise can count as a pass. */
export function contain(name: string, rule: CustomRule, warn: (message: string) => void): Rule {
  let hasWarned = false;
  // Other libraries take text for an error message. Here it has always passed.
  const noteText = <Result>(result: Result): Result => {
    if (rule.test && typeof result === 'string' && result !== '' && !hasWarned) {
      hasWarned = true;
      warn(`The rule "${name}" returned text, which passes. To fail with a message, return context.fail(message).`);
    }
    return result;
  };
  const raise = (cause: unknown): never => {
    throw new RuleError(name, cause);
  };
  const guarded =
    <Args extends unknown[], Result>(step: (...args: Args) => Result) =>
    (...args: Args): Result => {
      try {
        const result = step.apply(rule, args);
        if (!isObject(result) || typeof result.then !== 'function') return noteText(result);
        if (rule.async) return Promise.resolve(result).then(noteText, raise) as Result;
        Promise.resolve(result).catch(() => undefined);
        throw new Error('It returned a promise, which only a test with "async: true" may.');
      } catch (cause) {
        return raise(cause);
      }
    };
  // A user's rule may keep data of its own under a name by which the built-in ones declare something.
  const { choices, format, idempotent, quota, lint, richText, onRichText, explain, schema, example, ...declared } =
    rule;
  const common = {
    ...declared,
    schema: schema?.bind(rule),
    example: example?.bind(rule),
    custom: true,
    reads: ['value', 'context'],
    blanks: rule.presence ? 'all' : undefined,
  } as const;
  return (
    rule.test
      ? { ...common, kind: 'check', test: guarded(rule.test) }
      : { ...common, kind: 'transform', transform: guarded(rule.transform) }
  ) as Rule;
}
