import { isDecimal, isObject, own } from '../language/values';
import { builtIn } from './built-in';
import { compare, isNumeral, isWhole, toExact } from './decimals';

const BOOLEANS = new Map<unknown, boolean>([
  ['true', true],
  ['1', true],
  [1, true],
  ['false', false],
  ['0', false],
  [0, false],
]);

const ACCEPTED = new Set<unknown>([true, 1, '1', 'true', 'yes', 'on']);

export const string = builtIn({
  description: 'A string.',
  args: [],
  type: 'string',
  shortcut: true,
  test: (value) => typeof value === 'string',
  schema: () => ({ type: 'string' }),
});

/** `12,50` and `1 200` are numbers to whoever typed them, so the message shows how to write one. */
const spelling = (value: unknown): string | undefined =>
  typeof value === 'string' && /\p{Nd}/u.test(value) && !isDecimal(value) ? 'spelling' : undefined;

const numeric = { args: [], shortcut: true, cast: toExact, wording: spelling } as const;

export const number = builtIn({
  description: 'A number that is not negative, or its decimal text. For negative numbers use `float`.',
  ...numeric,
  type: 'number',
  test: (value) => compare(value, 0) >= 0,
  schema: () => ({ type: 'number', minimum: 0 }),
});

export const float = builtIn({
  description: 'Any finite number, or its decimal text.',
  ...numeric,
  type: 'number',
  test: isNumeral,
  schema: () => ({ type: 'number' }),
});

export const integer = builtIn({
  description: 'A whole number, or its decimal text.',
  ...numeric,
  type: 'integer',
  test: isWhole,
  schema: () => ({ type: 'integer' }),
});

export const boolean = builtIn({
  description: '`true`, `false`, `1` or `0`, or the text of one of them.',
  args: [],
  type: 'boolean',
  shortcut: true,
  test: (value) => typeof value === 'boolean' || BOOLEANS.has(value),
  cast: (value) => (typeof value === 'boolean' ? value : BOOLEANS.get(value)),
  schema: () => ({ type: 'boolean' }),
});

export const accepted = builtIn({
  description: '`true`, `1`, `"1"`, `"true"`, `"yes"` or `"on"`. Add `required` to refuse an absent value.',
  args: [],
  test: (value) => ACCEPTED.has(value),
  schema: () => ({ enum: [...ACCEPTED] }),
});

export const array = builtIn({
  description: 'An array. Only an absent value is skipped: `null` and `""` fail.',
  args: [],
  type: 'array',
  shortcut: true,
  blanks: 'sent',
  reads: ['type'],
  test: (value) => Array.isArray(value),
  schema: () => ({ type: 'array' }),
});

export const object = builtIn({
  description: 'An object that is not an array.',
  args: [],
  type: 'object',
  shortcut: true,
  reads: ['type'],
  test: isObject,
  schema: () => ({ type: 'object' }),
});

export const instanceOf = builtIn({
  description: 'An instance of a class with one of these names, or of a subclass.',
  usage: 'instance_of:Date,Buffer',
  args: ['text+'],
  // By name, since a definition is data, and a class from another realm is another class.
  test(value, names) {
    if (typeof value !== 'object' && typeof value !== 'function') return false;
    for (let above: unknown = value; above && (above = Object.getPrototypeOf(above));) {
      const owner = own(above, 'constructor');
      if (typeof owner === 'function' && names.includes(owner.name)) return true;
    }
    return false;
  },
});
