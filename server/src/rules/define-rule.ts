import type { Arguments, ArgumentSpec } from '../language/argument-specs';
import { isArgumentSpec } from '../language/arguments';
import { ConfigError } from '../language/config-error';
import type { TestContext } from '../language/contexts';
import type { CustomRule, RuleDefinition } from '../language/rule';
import { isObject } from '../language/values';

/**
 * Makes a rule for the option `rules`. With `args`, such as `['number', 'field?']`, the arguments are checked at
 * start-up and arrive typed; without it they arrive as text.
 */
export function defineRule<const S extends readonly ArgumentSpec[] = ['text*']>(
  definition: RuleDefinition<Arguments<S>, TestContext> & { args?: S },
): CustomRule {
  const message = flawOf(definition);
  if (message) throw new ConfigError([{ message }]);
  return definition as CustomRule;
}

/** Why `rule` is not a rule, if it is not. */
export function flawOf(rule: unknown): string | undefined {
  if (!isObject(rule)) return 'A rule is an object made by defineRule.';
  const isOtherKind = rule.flag || rule.lookup || typeof rule.file === 'function';
  if (isOtherKind || (typeof rule.test === 'function') === (typeof rule.transform === 'function'))
    return 'A rule needs either a "test" function or a "transform" function.';
  const hook = ['schema', 'example'].find((key) => rule[key] !== undefined && typeof rule[key] !== 'function');
  if (hook) return `"${hook}" is a function of the rule's arguments.`;
  if (rule.transform && rule.async) return 'A transform cannot be async.';
  if (rule.args !== undefined && !(Array.isArray(rule.args) && rule.args.every(isArgumentSpec))) {
    return '"args" lists text, number, count, field or numberOrField, each with an optional ?, + or *.';
  }
  if (rule.transform && /field/i.test(String(rule.args)))
    return 'A transform reads other fields from its context, not from "args".';
  return undefined;
}
