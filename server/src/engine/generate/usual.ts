/** One test that nearly every value of a field passes. It stands for the field's blank handling and all of its shortcuts. */
import type { BoundRule, Field } from '../../language/plan';
import { reads } from '../../language/rule';
import { isLiteral } from './access';
import { shortcutsOf, typeTests, type Way } from './shortcuts';
import type { Source } from './source';

/** `required` does, while `present` asks only that the key be sent. */
export const requiresValue = ({ rule }: BoundRule): boolean => rule.blanks === 'required' && !reads(rule, 'input');

/** Empty blocks then fail the type rule, which says more than `required` would. */
export const wantsOtherThanList = (checks: readonly BoundRule[]): boolean =>
  checks.some(({ rule }) => rule.type !== undefined && rule.type !== 'array');

/** The type that the field's rules ask for, or else text. */
function expectedType({ checks, shape }: Field): Way['type'] {
  const isNumeric = checks.some(({ rule }) => rule.format === 'number');
  const type = checks.find(({ rule }) => rule.type)?.rule.type ?? shape?.type ?? (isNumeric ? 'number' : 'string');
  return type === 'integer' ? 'number' : type;
}

/** Ways for a value not to be missing, of which the first is for the type that the field expects. */
export function waysToBeThere(field: Field, value: string): Way[] {
  const isRequired = field.checks.some(requiresValue);
  if (isRequired && field.checks.some(({ rule }) => rule.richText)) return [];
  // Text that starts with a visible ASCII character is neither blank nor invisible.
  const text: Way = {
    type: 'string',
    tests: [...typeTests('string', value), `${value}.length > 0`, `(${value}.charCodeAt(0) - 33 >>> 0) < 94`],
  };
  const type = expectedType(field);
  if (type === 'string') return [text];
  const tests = typeTests(type, value);
  // A list may be blocks that show nothing, unless its first item has no `type`.
  if (type === 'array' && isRequired) tests.push(`${value}.length > 0`, `typeof ${value}[0]?.type !== "string"`);
  return type === 'array' || type === 'object' ? [{ type, tests }] : [{ type, tests }, text];
}

export interface Usual {
  type: Way['type'];
  /** The tests for a value of that type which, unless it fails a shortcut, is not missing. */
  isThere: string[];
  /** The shortcuts of its rules. */
  passes: string[];
  /** The rules that such a value has passed. None of them would have cast it. */
  passed: ReadonlySet<BoundRule>;
}

/** `undefined` if no test can tell that the field's value is there. */
export function usualOf(source: Source, field: Field, value: string): Usual | undefined {
  const [there] = waysToBeThere(field, value);
  if (!there) return undefined;
  const { type } = there;
  const ways: Way[] = [];
  // A condition asks more of its fields than `required` does.
  const passed = new Set(field.inCondition ? [] : field.checks.filter(({ rule }) => rule.blanks === 'required'));
  for (const check of field.checks) {
    const way = shortcutsOf(source, check, value).find((one) => one.type === type);
    // The rules after a cast may be shown another value.
    if (!way && check.rule.cast) break;
    if (!way) continue;
    ways.push(way);
    passed.add(check);
  }
  const passes = new Set(ways.flatMap(({ tests }) => tests).filter((test) => !there.tests.includes(test)));
  const isText = ways.some(({ showsText }) => showsText) && typeTests(type, value);
  // V8 learns both from one look at the object's layout, which reading its fields needs anyway.
  const isObject = type === 'object' && field.shape && [isLiteral(source, value)];
  return { type, isThere: isText || isObject || there.tests, passes: [...passes], passed };
}
