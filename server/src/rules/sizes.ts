import type { JsonSchema } from '../language/json-schema';
import { Mistake } from '../language/problems';
import type { Draft, FieldInfo } from '../language/rule';
import { isPlainObject } from '../language/values';
import { builtIn } from './built-in';
import { compare, type Exact } from './decimals';
import { numberSchema, readLimit } from './numbers';

interface Bound {
  limit: number;
  /** The limit with all its digits, on a field with a numeric rule. */
  value: Exact | undefined;
  /** The field has `object`. On any other, an object must not pass for a short text. */
  byKeys: boolean;
}

export function countCodePoints(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1) count++;
  return count;
}

/** By how much the value is over the bound; `NaN` if it cannot be measured. */
function excess(value: unknown, bound: Bound): number {
  if (bound.value !== undefined) return compare(value, bound.value);
  if (typeof value === 'string') return countCodePoints(value) - bound.limit;
  if (Array.isArray(value)) return value.length - bound.limit;
  return bound.byKeys && isPlainObject(value) ? Object.keys(value).length - bound.limit : NaN;
}

function schemaOf(side: 'min' | 'max', { limit, value, byKeys }: Bound): JsonSchema {
  if (value !== undefined) return numberSchema(`${side}imum`, value);
  if (byKeys) return { type: 'object', [`${side}Properties`]: limit };
  return { type: ['string', 'array'], [`${side}Length`]: limit, [`${side}Items`]: limit };
}

const MOST_EXAMPLE_KEYS = 1000;

/** Text grows by its middle character, which other rules allow and which leaves both of its ends as they are. */
function resize({ limit, value: exact, byKeys }: Bound, { value }: Draft): unknown {
  if (exact !== undefined) return exact;
  if (byKeys && limit <= MOST_EXAMPLE_KEYS)
    return Object.fromEntries(Array.from({ length: limit }, (_, index) => [`key${index + 1}`, 'example']));
  if (typeof value !== 'string') return value;
  const middle = value.length >> 1;
  return (value.slice(0, middle) + value.slice(middle).padStart(limit - middle, value[middle])).slice(0, limit);
}

const bounded = {
  args: ['text'],
  reads: ['length'],
  prepare([text]: [string], field: FieldInfo): Bound {
    const exact = readLimit(text);
    const limit = Number(exact);
    if (field.numeric) return { limit, value: exact, byKeys: false };
    if (!Number.isInteger(limit) || limit < 0) {
      throw new Mistake(`${limit} is not a length. To compare by value, add "number", "integer" or "float".`);
    }
    return { limit, value: undefined, byKeys: field.rulesOf()?.some(({ rule }) => rule.type === 'object') ?? false };
  },
  wording(value: unknown, bound: Bound): string | undefined {
    if (bound.value !== undefined) return 'number';
    return Array.isArray(value) ? 'array' : bound.byKeys ? 'object' : undefined;
  },
  example: resize,
} as const;

// A code point is one or two UTF-16 units, so `length` alone settles most strings without counting.

export const min = builtIn({
  description: 'At least this many characters, items or keys; on a field with a numeric rule, at least this value.',
  usage: 'min:8',
  ...bounded,
  shortcut: true,
  test: (value, bound) =>
    (typeof value === 'string' && bound.value === undefined && value.length >= 2 * bound.limit) ||
    excess(value, bound) >= 0,
  schema: (bound) => schemaOf('min', bound),
});

export const max = builtIn({
  description: 'At most this many characters, items or keys; on a field with a numeric rule, at most this value.',
  usage: 'max:200',
  ...bounded,
  blanks: (bound) => (bound.value === undefined && !bound.byKeys ? 'spaces' : undefined),
  shortcut: true,
  test: (value, bound) =>
    (typeof value === 'string' && bound.value === undefined && value.length <= bound.limit) ||
    excess(value, bound) <= 0,
  schema: (bound) => schemaOf('max', bound),
});

export const maxBytes = builtIn({
  description: 'A string of at most this many bytes of UTF-8.',
  usage: 'max_bytes:72',
  args: ['count'],
  reads: ['text'],
  blanks: 'spaces',
  test: (value, [most]) => typeof value === 'string' && Buffer.byteLength(value) <= most,
  schema: ([most]) => ({ type: 'string', maxLength: most }),
  approximate: true,
  example: ([most], { value }) => String(value).slice(0, most),
});

export const size = builtIn({
  description: 'Exactly this many characters, items or keys; on a field with a numeric rule, exactly this value.',
  usage: 'size:2',
  ...bounded,
  test: (value, bound) => excess(value, bound) === 0,
  schema: (bound) => ({ ...schemaOf('min', bound), ...schemaOf('max', bound) }),
});
