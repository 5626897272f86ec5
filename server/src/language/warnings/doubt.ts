/** What the warnings share: how one is given, and how much of a field can be known without a request. */
import { fieldsReadBy } from '../bind';
import { snakeCase } from '../names';
import type { BoundRule, Field } from '../plan';
import { Mistake } from '../problems';
import { castIfPasses, reads, takesNull, type RuleContext } from '../rule';
import { formatRule } from '../rule-string';
import { isBlank } from '../values';

/** A rule that cannot do its job, and why. */
export interface Doubt {
  about: Pick<BoundRule, 'spot'>;
  mistake: Mistake;
}

export const doubt = (about: Doubt['about'], message: string, suggestion?: string): Doubt => ({
  about,
  mistake: new Mistake(message, suggestion),
});

export const quote = ({ name, args }: BoundRule): string => `"${formatRule({ name: snakeCase(name), args })}"`;

/** A custom rule may have a built-in one's name, and must not be run at start-up. */
export const isOurs = ({ rule }: BoundRule): boolean => !rule.custom;

export const named = (rules: readonly BoundRule[], ...names: string[]): BoundRule | undefined =>
  rules.find((bound) => isOurs(bound) && names.includes(bound.name));

const NO_CONTEXT = undefined as unknown as RuleContext;

/** What these transforms make of a value; `undefined` if one of them is not ours. */
export const transformed = (steps: readonly BoundRule[], value: unknown): unknown =>
  steps.every(isOurs)
    ? steps.reduce((old, { rule, params }) => rule.transform?.(old, params, NO_CONTEXT), value)
    : undefined;

/** The first of the field's `rules` that fails this value, whatever else the request holds. */
export function ruleThatFails(field: Field, value: unknown): BoundRule | undefined {
  if (value === null && field.nullable) return undefined;
  let seen = value;
  return field.checks.find((check) => {
    const { rule, params, tier } = check;
    if (tier || !rule.test || reads(rule, 'context') || fieldsReadBy(check).length > 0) return false;
    if (isBlank(seen) && !takesNull(check)) return false;
    const passes = rule.test(seen, params, NO_CONTEXT);
    seen = castIfPasses(rule)(seen);
    return !passes;
  });
}
