/** What a JSON Schema cannot say of an object, since it depends on a condition or on another record. */
import type { JsonSchema } from '../language/json-schema';
import type { Shape } from '../language/plan';
import { formatRule } from '../rules/rule-string';
import { describeShape, type FieldDescription } from './describe';

/** The rules that can refuse, by the dotted key of their field. */
const rulesByField = (fields: readonly FieldDescription[]): Record<string, string[]> =>
  Object.fromEntries(
    fields
      .map(({ field, rules }) => [field, rules.filter(({ tier }) => tier !== 'warn').map(formatRule)] as const)
      .filter(([, rules]) => rules.length > 0),
  );

export function unstatedOf(shape: Shape): JsonSchema {
  const isOfOthers = shape.fields.some(
    ({ linked, outside, shape: list }) => linked ?? list?.each?.linked ?? outside === 'previous',
  );
  if (!shape.blocks && !isOfOthers) return {};

  const { fields, when = [] } = describeShape(shape);
  const blocks = when.map(({ unless, fields: added, ...block }) => ({
    [unless ? 'unless' : 'if']: rulesByField(unless ?? block.if ?? []),
    rules: rulesByField(added),
  }));
  const starts = shape.fields.flatMap(({ key, linked, outside, shape: list }) =>
    linked || outside === 'previous' ? `${key}.` : list?.each?.linked ? `${key}.*.` : [],
  );
  const others = rulesByField(fields.filter(({ field }) => starts.some((start) => field.startsWith(start))));
  return {
    ...(blocks.length > 0 && { 'x-when': blocks }),
    ...(starts.length > 0 && {
      'x-rules': Object.entries(others).map(([field, rules]) => `${field}: ${rules.join('|')}`),
    }),
  };
}
