import { NUMERIC } from '../language/json-schema';
import { Mistake } from '../language/problems';
import type { Rule } from '../language/rule';
import { isBlank, toNumber } from '../language/values';
import { defineRule } from './define-rule';

export const above = defineRule({
  description: 'A number greater than this one.',
  usage: 'above:0',
  args: ['number'],
  prepare: ([limit]) => limit,
  test: (value, limit) => toNumber(value) > limit,
  schema: (limit) => ({ type: NUMERIC, exclusiveMinimum: limit }),
});

export const under = defineRule({
  description: 'A number less than this one.',
  usage: 'under:100',
  args: ['number'],
  prepare: ([limit]) => limit,
  test: (value, limit) => toNumber(value) < limit,
  schema: (limit) => ({ type: NUMERIC, exclusiveMaximum: limit }),
});

export const range = defineRule({
  description: 'A number from the first to the second, both included.',
  usage: 'range:1,10',
  args: ['number', 'number'],
  prepare([least, most]) {
    if (least > most) throw new Mistake(`No number is from ${least} to ${most}.`);
    return { least, most };
  },
  test(value, { least, most }) {
    const number = toNumber(value);
    return number >= least && number <= most;
  },
  schema: ({ least, most }) => ({ type: NUMERIC, minimum: least, maximum: most }),
});

/** With a blank field there is nothing to compare; whether it may be blank is for its own rules to say. */
const comparison = (
  name: string,
  relation: string,
  keyword: string,
  holds: (value: number, other: number) => boolean,
): Rule =>
  defineRule({
    description: `A number ${relation} this number, or the other field unless that is blank.`,
    usage: `${name}:10`,
    args: ['numberOrField'],
    test: (value, args) => (isBlank(args[0]) ? toNumber(value) < Infinity : holds(toNumber(value), toNumber(args[0]))),
    schema: ([limit]) => ({ type: NUMERIC, [keyword]: limit }),
    example: ([other], { attempt }) =>
      [0, 1, -1]
        .map((side) => (toNumber(other) || 0) + side * (attempt + 1))
        .find((near) => holds(near, toNumber(other) || 0)),
  });

export const gt = comparison('gt', 'greater than', 'exclusiveMinimum', (value, other) => value > other);
export const gte = comparison('gte', 'greater than or equal to', 'minimum', (value, other) => value >= other);
export const lt = comparison('lt', 'less than', 'exclusiveMaximum', (value, other) => value < other);
export const lte = comparison('lte', 'less than or equal to', 'maximum', (value, other) => value <= other);

/** A number as whole digits and a power of ten. In binary fractions 0.3 is no multiple of 0.1. */
function decimal(number: number): { digits: bigint; exponent: number } {
  const [mantissa = '', exponent = ''] = number.toExponential().split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

function isMultiple(number: number, step: number): boolean {
  if (Number.isSafeInteger(number) && Number.isSafeInteger(step)) return number % step === 0;
  const [a, b] = [decimal(number), decimal(step)];
  const scale = (by: number): bigint => 10n ** BigInt(Math.max(by, 0));
  return (a.digits * scale(a.exponent - b.exponent)) % (b.digits * scale(b.exponent - a.exponent)) === 0n;
}

export const multipleOf = defineRule({
  description: 'A whole multiple of this number, in exact decimal arithmetic.',
  usage: 'multiple_of:0.05',
  args: ['number'],
  prepare([step]) {
    if (step <= 0) throw new Mistake('The step must be greater than 0.');
    return step;
  },
  test: (value, step) => toNumber(value) < Infinity && isMultiple(toNumber(value), step),
  // Schema validators divide in binary, and would refuse 0.3 as a multiple of 0.1.
  schema: (step) => (Number.isInteger(step) ? { type: NUMERIC, multipleOf: step } : undefined),
  example: (step, { value }) => Number((Math.ceil((toNumber(value) || step) / step) * step).toPrecision(15)),
});
