/** The validator key `strict`: what a rule asks of a value from a JSON body, beyond its own test. */
import type { RuleContext } from '../language/contexts';
import type { Rule } from '../language/rule';

type Test = (value: unknown, args: unknown, context: RuleContext) => boolean;

const isNumber = (value: unknown): boolean => typeof value === 'number';
const isBoolean = (value: unknown): boolean => typeof value === 'boolean';

const JSON_TYPES: Partial<Record<NonNullable<Rule['type']>, Test>> = {
  number: isNumber,
  integer: isNumber,
  boolean: isBoolean,
};

/** `undefined` for a rule that `strict` leaves as it is. */
export function strictTestOf({ type, alternatives }: Rule): Test | undefined {
  if (!alternatives) return type && JSON_TYPES[type];
  return (value, args, context) =>
    alternatives(args).some(
      ({ rule, params }) =>
        rule.test?.(value, params, context) && (strictTestOf(rule)?.(value, params, context) ?? true),
    );
}
