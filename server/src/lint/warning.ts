/** What the warnings about fields share: their form, and what can be known of a field without a request. */
import { fieldsReadBy } from '../language/bind';
import type { WarningCode } from '../language/config-error';
import type { JsonSchema } from '../language/json-schema';
import { snakeCase } from '../language/names';
import type { BoundRule, Field } from '../language/plan';
import type { Spot } from '../language/problems';
import { castIfPasses, reads, takesNull, type RuleContext } from '../language/rule';
import { formatRule } from '../rules/rule-string';
import { isBlank } from '../language/values';

export interface Warning {
  spot: Spot;
  code: WarningCode;
  message: string;
  suggestion?: string;
}

/** A warning at the place of a rule or a field. */
export const warning = (
  { spot }: { spot: Spot },
  code: WarningCode,
  message: string,
  suggestion?: string,
): Warning => ({ spot, code, message, suggestion });

export const quote = ({ name, args }: BoundRule): string => `"${formatRule({ name: snakeCase(name), args })}"`;

/** A custom rule must not be run at start-up, not even its `schema`. */
const isBuiltIn = ({ rule }: BoundRule): boolean => !rule.custom;

export const schemaOf = ({ rule, params }: BoundRule): JsonSchema | undefined =>
  reads(rule, 'context') ? undefined : rule.schema?.(params);

export const NO_CONTEXT = undefined as unknown as RuleContext;

/** What these transforms make of a value; `undefined` if one of them is custom. */
export const transformed = (steps: readonly BoundRule[], value: unknown): unknown =>
  steps.every(isBuiltIn)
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
