import { namesField } from '../language/arguments';
import { NUMERIC, type JsonSchema } from '../language/json-schema';
import { Mistake } from '../language/problems';
import type { Rule } from '../language/rule';
import { isBlank, toNumber } from '../language/values';
import { builtIn } from './built-in';
import { compare, isMultiple, isNumeral, toComparable, toExact, type Exact } from './decimals';

/** Unlike an argument of the kind `number`, it keeps every digit. */
export function readLimit(text: string): Exact {
  if (!isNumeral(text)) throw new Mistake(`"${text}" is not a number.`);
  return toExact(text);
}

type Keyword = 'minimum' | 'maximum' | 'exclusiveMinimum' | 'exclusiveMaximum';

/** A schema holds doubles. A limit that is rounded to one must let that double through. */
export function numberSchema(keyword: Keyword, limit: unknown): JsonSchema {
  if (typeof limit === 'number') return { type: NUMERIC, [keyword]: limit };
  const rounded = Number(limit);
  const inclusive = keyword.endsWith('inimum') ? 'minimum' : 'maximum';
  return { type: NUMERIC, ...(Number.isFinite(rounded) && { [inclusive]: rounded }) };
}

/** For a limit that a double would round. The other limits are met by the values that their schemas suggest. */
function nextTo(limit: unknown, step: number): string | undefined {
  if (typeof limit !== 'string') return undefined;
  const whole = limit.includes('e') ? '0' : limit.replace(/\..*/, '');
  return step === 0 ? limit : String(BigInt(whole) + BigInt(step));
}

const beyond = (usage: string, relation: string, sign: 1 | -1, forDates: string): Rule =>
  builtIn({
    description: `A number ${relation} this one.`,
    usage,
    args: ['text'],
    format: 'number',
    lint: { forDates },
    prepare: ([limit]) => readLimit(limit),
    shortcut: true,
    test: (value, limit) => sign * compare(value, limit) > 0,
    schema: (limit) => numberSchema(sign > 0 ? 'exclusiveMinimum' : 'exclusiveMaximum', limit),
    example: (limit) => nextTo(limit, sign),
  });

export const above = beyond('above:0', 'greater than', 1, 'after');
export const under = beyond('under:100', 'less than', -1, 'before');

export const range = builtIn({
  description: 'A number from the first to the second, both included.',
  usage: 'range:1,10',
  args: ['text', 'text'],
  format: 'number',
  prepare([first, second], field) {
    const [least, most] = [readLimit(first), readLimit(second)];
    const empty = `No number is from ${least} to ${most}.`;
    if (Number(least) > Number(most)) throw new Mistake(empty);
    // Limits that differ only in digits that a double drops have loaded before.
    if (compare(least, most) > 0) field.warn('never-passes', empty);
    return { least, most };
  },
  shortcut: true,
  test: (value, { least, most }) => compare(value, least) >= 0 && compare(value, most) <= 0,
  schema: ({ least, most }) => ({ ...numberSchema('minimum', least), ...numberSchema('maximum', most) }),
  example: ({ least }) => nextTo(least, 0),
});

const limitIn = (other: unknown): unknown => (isBlank(other) ? undefined : toComparable(other));

/** With a blank field there is nothing to compare; whether it may be blank is for its own rules to say. */
const comparison = (name: string, keyword: Keyword, holds: (order: number) => boolean, lint: Rule['lint']): Rule =>
  builtIn({
    description: `A number ${holds(1) ? 'greater' : 'less'} than ${holds(0) ? 'or equal to ' : ''}this number, or the other field unless that is blank.`,
    usage: `${name}:10`,
    args: ['text'],
    format: 'number',
    lint,
    prepare: ([text], field) => [namesField(text) ? field.other(text, limitIn) : readLimit(text)],
    shortcut: true,
    test: (value, args) => (args[0] === undefined ? isNumeral(value) : holds(compare(value, args[0]))),
    schema: ([limit]) => numberSchema(keyword, limit),
    example([other], { attempt }) {
      const step = ([0, 1, -1].find(holds) ?? 0) * (attempt + 1);
      const limit = toExact(String(other));
      return nextTo(limit, step) ?? (toNumber(limit) || 0) + step;
    },
  });

export const gt = comparison('gt', 'exclusiveMinimum', (order) => order > 0, { forDates: 'after' });
export const gte = comparison('gte', 'minimum', (order) => order >= 0, { forDates: 'after_or_equal' });
export const lt = comparison('lt', 'exclusiveMaximum', (order) => order < 0, {
  forDates: 'before',
  opposites: ['gt', 'gte'],
});
export const lte = comparison('lte', 'maximum', (order) => order <= 0, {
  forDates: 'before_or_equal',
  opposites: ['gt'],
});

export const multipleOf = builtIn({
  description: 'A whole multiple of this number, in exact decimal arithmetic.',
  usage: 'multiple_of:0.05',
  args: ['text'],
  format: 'number',
  prepare([text]) {
    const step = readLimit(text);
    if (compare(step, 0) <= 0) throw new Mistake('The step must be greater than 0.');
    return step;
  },
  reads: ['spelling'],
  test: (value, step) => isMultiple(toExact(value), step),
  // Schema validators divide in binary, and would refuse 0.3 as a multiple of 0.1.
  schema: (step) => (Number.isInteger(step) ? { type: NUMERIC, multipleOf: step } : undefined),
  example: (step, { value }) =>
    typeof step === 'string' ? step : Number((Math.ceil((toNumber(value) || step) / step) * step).toPrecision(15)),
});
