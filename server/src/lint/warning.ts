/** What the warnings about fields share: their form, and what can be known of a field without a request. */
import { NO_CONTEXT, verdictOf } from '../language/bind';
import type { JsonSchema } from '../language/json-schema';
import type { BoundRule, Field } from '../language/plan';
import type { Spot } from '../language/problems';
import { castIfPasses, reads, readsText, takesNull, type FieldInfo } from '../language/rule';
import { isBlank } from '../language/values';
import { spell } from '../rules/rule-string';

/** The rule or the field that it is about, then its code, its message and a suggestion. */
export type Warning = [about: { spot: Spot }, ...Parameters<FieldInfo['warn']>];

export type Warn = (...warning: Warning) => void;

export const CONTEXT_HOLDS = '"_ctx" holds only "user", "params", "query", "headers" and "state".';

export const quote = (check: BoundRule): string => `"${spell(check)}"`;

/** A custom rule must not be run at start-up, not even its `schema`. */
export const schemaOf = ({ rule, params }: BoundRule): JsonSchema | undefined =>
  reads(rule, 'context') ? undefined : rule.schema?.(params);

/** What these transforms make of a value; `undefined` if one of them is custom. */
export const transformed = (steps: readonly BoundRule[], value: unknown): unknown =>
  steps.some(({ rule }) => rule.custom)
    ? undefined
    : steps.reduce((old, { rule, params }) => rule.transform?.(old, params, NO_CONTEXT), value);

/** The first of the field's `rules` that fails this value, whatever else the request holds. */
export function ruleThatFails(field: Field, value: unknown): BoundRule | undefined {
  if (value === null && field.nullable) return undefined;
  const sent = value;
  for (const check of field.checks) {
    if (check.tier || (isBlank(value) && !takesNull(check))) continue;
    const passesAsSent = readsText(check.rule) && verdictOf(check, sent) !== false;
    if (!passesAsSent && verdictOf(check, value) === false) return check;
    value = castIfPasses(check.rule)(value);
  }
  return undefined;
}
