import { NUMERIC, type JsonSchema } from '../language/json-schema';
import { Mistake } from '../language/problems';
import type { Draft, FieldTraits } from '../language/rule';
import { toNumber } from '../language/values';
import { defineRule } from './define-rule';

interface Bound {
  limit: number;
  byValue: boolean;
}

function countCodePoints(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1) count++;
  return count;
}

function measure(value: unknown, { byValue }: Bound): number {
  if (byValue) return toNumber(value);
  if (typeof value === 'string') return countCodePoints(value);
  return Array.isArray(value) ? value.length : NaN;
}

const atLeast = ({ limit, byValue }: Bound): JsonSchema =>
  byValue ? { type: NUMERIC, minimum: limit } : { type: ['string', 'array'], minLength: limit, minItems: limit };

const atMost = ({ limit, byValue }: Bound): JsonSchema =>
  byValue ? { type: NUMERIC, maximum: limit } : { type: ['string', 'array'], maxLength: limit, maxItems: limit };

/** Text grows by its middle character, which other rules allow and which leaves both of its ends as they are. */
function resize({ limit, byValue }: Bound, { value }: Draft): unknown {
  if (byValue) return limit;
  if (typeof value !== 'string') return value;
  const middle = value.length >> 1;
  return (value.slice(0, middle) + value.slice(middle).padStart(limit - middle, value[middle])).slice(0, limit);
}

const bounded = {
  args: ['number'],
  prepare([limit]: [number], { numeric }: FieldTraits): Bound {
    if (!numeric && !(Number.isInteger(limit) && limit >= 0)) {
      throw new Mistake(`${limit} is not a length. To compare by value, add "number", "integer" or "float".`);
    }
    return { limit, byValue: numeric };
  },
  wording: (value: unknown, { byValue }: Bound) => (byValue ? 'number' : Array.isArray(value) ? 'array' : undefined),
  example: resize,
} as const;

// A code point is one or two UTF-16 units, so `length` alone settles most strings without counting.

export const min = defineRule({
  description: 'At least this many characters or items; on a field with a numeric rule, at least this value.',
  usage: 'min:8',
  ...bounded,
  test: (value, bound) =>
    (typeof value === 'string' && !bound.byValue && value.length >= 2 * bound.limit) ||
    measure(value, bound) >= bound.limit,
  schema: atLeast,
});

export const max = defineRule({
  description: 'At most this many characters or items; on a field with a numeric rule, at most this value.',
  usage: 'max:200',
  ...bounded,
  test: (value, bound) =>
    (typeof value === 'string' && !bound.byValue && value.length <= bound.limit) ||
    measure(value, bound) <= bound.limit,
  schema: atMost,
});

export const size = defineRule({
  description: 'Exactly this many characters or items; on a field with a numeric rule, exactly this value.',
  usage: 'size:2',
  ...bounded,
  test: (value, bound) => measure(value, bound) === bound.limit,
  schema: (bound) => ({ ...atLeast(bound), ...atMost(bound) }),
});
