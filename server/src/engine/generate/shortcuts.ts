/**
 * A call to a rule costs little until V8 has used up its allowance to inline, or has seen the rule meet other types in
 * other validators. So the commonest rules are first tried in place, by what their JSON Schema says. A value that is not
 * sure to pass goes to the rule, which alone can fail it.
 */
import { fieldsReadBy } from '../../language/bind';
import { showsNothing } from '../../language/characters';
import { typesOf, type JsonSchema, type JsonType } from '../../language/json-schema';
import type { BoundRule } from '../../language/plan';
import { toExact } from '../../rules/decimals';
import { countCodePoints } from '../../rules/sizes';
import { spellOut } from './fixed-pattern';
import type { Source } from './source';

const MOST_CHOICES = 8;

const RELATIONS = { minimum: '>=', maximum: '<=', exclusiveMinimum: '>', exclusiveMaximum: '<' };

/** A value of this type that meets all of the tests. */
export interface Way {
  type: 'string' | 'number' | 'boolean' | 'array' | 'object';
  tests: string[];
  /** They leave no text that is blank or invisible. */
  showsText?: boolean;
}

/** Code that is true for a value that takes any of the ways; `undefined` if there is none. */
export const codeOf = (ways: readonly Way[]): string | undefined =>
  ways.length > 0 ? ways.map(({ tests }) => `(${tests.join(' && ')})`).join(' || ') : undefined;

/** A processor cannot foresee which choice comes, so all are compared, with no branch between them. */
const isOneOf = (value: string, choices: readonly string[]): string =>
  `(${choices.map((choice) => `${value} === ${choice}`).join(' | ')})`;

export function typeTests(type: Way['type'], value: string): string[] {
  if (type === 'number') return [`Number.isFinite(${value})`];
  if (type === 'boolean') return [isOneOf(value, ['true', 'false'])];
  if (type === 'array') return [`Array.isArray(${value})`];
  const test = `typeof ${value} === "${type}"`;
  return type === 'object' ? [test, `${value} !== null`, `!Array.isArray(${value})`] : [test];
}

/** The ways in which a value is sure to pass the rule. */
export function shortcutsOf(source: Source, check: BoundRule, value: string): Way[] {
  const { rule, params } = check;
  if (rule.custom || fieldsReadBy(check).length > 0) return [];
  if (rule.pattern) {
    const { tests, showsText } = spellOut(rule.pattern(params), value) ?? {};
    return ways('string', value, tests).map((way) => ({ ...way, showsText }));
  }
  // A schema rounds a limit that no double can hold, or leaves it out.
  const isRounded = (arg: string): boolean =>
    typeof toExact(arg) === 'string' || Math.abs(Number(arg)) > Number.MAX_SAFE_INTEGER;
  if (!rule.shortcut || check.args.some(isRounded)) return [];
  const schema = rule.schema?.(params) ?? {};
  if (schema.enum) return choices(source, schema.enum, value);
  // A numeric rule takes text too, but only some.
  const types = typesOf(schema)?.includes('number') ? (['number'] as const) : (typesOf(schema) ?? []);
  return types.flatMap((type) =>
    type === 'null' ? [] : ways(type === 'integer' ? 'number' : type, value, testsOf(source, type, schema, value)),
  );
}

const ways = (type: Way['type'], value: string, tests: string[] | undefined): Way[] =>
  tests ? [{ type, tests: [...typeTests(type, value), ...tests] }] : [];

function choices(source: Source, listed: readonly unknown[], value: string): Way[] {
  const texts = listed.filter((one): one is string => typeof one === 'string');
  if (texts.length === 0 || listed.length > MOST_CHOICES) return [];
  const isOne = isOneOf(
    value,
    texts.map((text) => source.constant(interned(text))),
  );
  return [{ type: 'string', tests: [isOne], showsText: !texts.some(showsNothing) }];
}

/** V8 keeps one copy of a key, and of a short text from JSON, so that two can be compared by their address. */
const interned = (text: string): string => Object.keys({ [text]: true })[0] as string;

/** What the schema asks of a value beyond its type. */
function testsOf(source: Source, type: JsonType, schema: JsonSchema, value: string): string[] | undefined {
  const limit = (keyword: string, measure: string, relation: string, factor = 1): string[] =>
    typeof schema[keyword] === 'number' ? [`${measure} ${relation} ${source.constant(schema[keyword] * factor)}`] : [];
  const length = `${value}.length`;
  switch (type) {
    case 'string': {
      // A code point is one or two UTF-16 units.
      const least = limit('minLength', `${source.constant(countCodePoints)}(${value})`, '>=');
      return [
        ...least.map((counted) => `(${limit('minLength', length, '>=', 2)} || ${counted})`),
        ...limit('maxLength', length, '<='),
      ];
    }
    case 'array':
      return [...limit('minItems', length, '>='), ...limit('maxItems', length, '<=')];
    case 'integer':
    case 'number': {
      const limits = Object.entries(RELATIONS).flatMap(([keyword, relation]) => limit(keyword, value, relation));
      return type === 'integer' ? [`Number.isInteger(${value})`, ...limits] : limits;
    }
    default:
      return Object.keys(schema).length > 1 ? undefined : [];
  }
}
