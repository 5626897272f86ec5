import type { RuleContext } from '../language/contexts';
import type { CustomRule, Rule } from '../language/rule';
import { isObject, isPlainObject, listOf, own } from '../language/values';
import { giveReason } from './reasons';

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

/** Strapi's errors are known by name, since an app may have several copies of their classes. */
function isApplicationError(error: unknown): error is Error {
  for (let link: unknown = error; isObject(link); link = Object.getPrototypeOf(link))
    if (own(link, 'name') === 'ApplicationError' || link.constructor?.name === 'ApplicationError') return true;
  return false;
}

const isError = (value: unknown): value is Error =>
  value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';

/** Makes a rule that we did not write safe to run: neither an error nor a stray promise can count as a pass. */
export function contain(name: string, rule: CustomRule, warn: (message: string) => void): Rule {
  let hasWarned = false;
  const failWith = ({ message }: Error, context: RuleContext): false =>
    giveReason(context, { text: message || undefined });

  function verdictIn(result: unknown, context: RuleContext): unknown {
    if (typeof result === 'boolean') return result;
    if (isError(result)) return failWith(result, context);
    // Other libraries take these for a failure. Here they have always passed.
    const kind =
      typeof result === 'string'
        ? result && 'text'
        : Array.isArray(result)
          ? 'a list'
          : isPlainObject(result) && 'an object';
    if (kind && !hasWarned) {
      hasWarned = true;
      warn(`The rule "${name}" returned ${kind}, which passes. To fail with a message, return context.fail(message).`);
    }
    return result;
  }

  /** A test that throws at once is a failure until the run knows whether there are others. */
  function caught(cause: unknown, context: RuleContext): false {
    if (rule.test && isApplicationError(cause)) return failWith(cause, context);
    const thrown = new RuleError(name, cause);
    if (rule.async || !rule.test) throw thrown;
    return giveReason(context, { thrown });
  }

  function guarded(value: unknown, args: unknown, context: RuleContext): unknown {
    try {
      const result: unknown = rule.test ? rule.test(value, args, context) : rule.transform(value, args, context);
      if (!isObject(result) || typeof result.then !== 'function')
        return rule.test ? verdictIn(result, context) : result;
      if (rule.async) {
        return Promise.resolve(result).then(
          (answer) => verdictIn(answer, context),
          (cause: unknown) => caught(cause, context),
        );
      }
      Promise.resolve(result).catch(() => undefined);
      throw new Error('It returned a promise, which only a test with "async: true" may.');
    } catch (cause) {
      return caught(cause, context);
    }
  }

  // A user's rule may keep data of its own under a name by which the built-in ones declare something.
  const { choices, format, idempotent, quota, lint, richText, onRichText, explain, owns, readsPublished, ...declared } =
    rule;
  const common = {
    ...declared,
    schema: rule.schema?.bind(rule),
    example: rule.example?.bind(rule),
    custom: true,
    reads: ['value', 'context'],
    paths: rule.test && listOf(rule.reads).filter((path) => typeof path === 'string'),
    blanks: rule.presence ? 'all' : undefined,
  } as const;
  return (
    rule.test ? { ...common, kind: 'check', test: guarded } : { ...common, kind: 'transform', transform: guarded }
  ) as Rule;
}
