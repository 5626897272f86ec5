/**
 * A call to a rule costs little until V8 has used up its allowance to inline, or has seen the rule meet other types in
 * other validators. So the commonest rules are first tried in place, by what their JSON Schema says. A value that is not
 * sure to pass goes to the rule, which alone can fail it.
 */
import { fieldsReadBy } from '../../language/bind';
import { typesOf, type JsonSchema, type JsonType } from '../../language/json-schema';
import type { BoundRule } from '../../language/plan';
import { toExact } from '../../rules/decimals';
import type { Source } from './source';

const MOST_CHOICES = 8;

const RELATIONS = { minimum: '>=', maximum: '<=', exclusiveMinimum: '>', exclusiveMaximum: '<' };

/** Code that is true only for a value that passes the rule; `undefined` if there is none. */
export function shortcutOf(source: Source, check: BoundRule, value: string): string | undefined {
  const { rule, params } = check;
  if (!rule.shortcut || rule.custom || fieldsReadBy(check).length > 0) return undefined;
  // A schema rounds a limit that no double can hold, or leaves it out.
  if (check.args.some((arg) => typeof toExact(arg) === 'string' || Math.abs(Number(arg)) > Number.MAX_SAFE_INTEGER))
    return undefined;
  const schema = rule.schema?.(params) ?? {};
  // A numeric rule takes text too, but only some.
  const types = typesOf(schema)?.includes('number') ? (['number'] as const) : (typesOf(schema) ?? []);
  const ways = schema.enum
    ? choices(source, schema.enum, value)
    : types.flatMap((type) => testsOf(source, type, schema, value)?.join(' && ') ?? []);
  return ways.length > 0 ? ways.map((way) => `(${way})`).join(' || ') : undefined;
}

const choices = (source: Source, listed: readonly unknown[], value: string): string[] =>
  listed.length > MOST_CHOICES
    ? []
    : listed.flatMap((one) => (typeof one === 'string' ? `${value} === ${source.constant(interned(one))}` : []));

/** V8 keeps one copy of a key, and of a short text from JSON, so that two can be compared by their address. */
const interned = (text: string): string => Object.keys({ [text]: true })[0] as string;

function testsOf(source: Source, type: JsonType, schema: JsonSchema, value: string): string[] | undefined {
  const limit = (keyword: string, measure: string, relation: string, factor = 1): string[] =>
    typeof schema[keyword] === 'number' ? [`${measure} ${relation} ${source.constant(schema[keyword] * factor)}`] : [];
  const length = `${value}.length`;
  switch (type) {
    case 'string':
      // A code point is one or two UTF-16 units.
      return [
        `typeof ${value} === "string"`,
        ...limit('minLength', length, '>=', 2),
        ...limit('maxLength', length, '<='),
      ];
    case 'array':
      return [`Array.isArray(${value})`, ...limit('minItems', length, '>='), ...limit('maxItems', length, '<=')];
    case 'object':
      return Object.keys(schema).length > 1
        ? undefined
        : [`typeof ${value} === "object"`, `${value} !== null`, `!Array.isArray(${value})`];
    case 'boolean':
      return [`typeof ${value} === "boolean"`];
    case 'integer':
    case 'number': {
      const limits = Object.entries(RELATIONS).flatMap(([keyword, relation]) => limit(keyword, value, relation));
      return [type === 'integer' ? `Number.isInteger(${value})` : `Number.isFinite(${value})`, ...limits];
    }
    default:
      return undefined;
  }
}
