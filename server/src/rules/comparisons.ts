import { FieldPath } from '../language/field-path';
import { SCALAR, scalarsOf, type JsonSchema } from '../language/json-schema';
import { Mistake } from '../language/problems';
import type { FieldInfo } from '../language/rule';
import { isBlank, isHollow, scalarText, toText } from '../language/values';
import { builtIn } from './built-in';
import { spellings } from './conditions';
import { compare } from './decimals';
import { isBlankBlocks } from './prose/empty';

const choices = (args: readonly string[], field: FieldInfo): string[] => spellings(args, field.castOf());

const isAmong = (value: unknown, allowed: readonly (string | undefined)[]): boolean =>
  allowed.includes(typeof value === 'string' ? value : scalarText(value));

/** `["admin"]` fails too: a database or a template may well read it as `admin`. */
function isNotAmong(value: unknown, refused: readonly string[]): boolean {
  const text = scalarText(value);
  return text !== undefined && !refused.includes(text);
}

const amongSchema = (allowed: readonly string[]): JsonSchema => ({ enum: scalarsOf(allowed) });

const notAmongSchema = (refused: readonly string[]): JsonSchema => ({ type: SCALAR, not: amongSchema(refused) });

const oneOf = builtIn({
  description: 'One of these values, compared by text.',
  usage: 'in:small,medium,large',
  args: ['text+'],
  choices: true,
  prepare: choices,
  shortcut: true,
  test: isAmong,
  schema: amongSchema,
});
export { oneOf as in };

export const notIn = builtIn({
  description: 'A string, number or boolean that is none of these values, compared by text.',
  usage: 'not_in:admin,root',
  args: ['text+'],
  prepare: choices,
  test: isNotAmong,
  schema: notAmongSchema,
});

export const equals = builtIn({
  description: 'This value, compared by text.',
  usage: 'equals:yes',
  args: ['text'],
  prepare: choices,
  shortcut: true,
  test: isAmong,
  schema: amongSchema,
});

export const notEquals = builtIn({
  description: 'A string, number or boolean other than this value, compared by text.',
  usage: 'not_equals:none',
  args: ['text'],
  prepare: choices,
  test: isNotAmong,
  schema: notAmongSchema,
});

const unlessBlank = (value: unknown): unknown => (isBlank(value) ? undefined : value);

/** Each side is read by the other's type, so that `5` and `"5"` are the same where either field is a number. */
const counterpart = {
  args: ['text'],
  castsOthers: true,
  prepare: ([name]: [string], field: FieldInfo) => [field.other(name, unlessBlank), field.castOf(name)] as const,
} as const;

const isSame = (value: unknown, other: unknown, cast?: (value: unknown) => unknown): boolean =>
  value === other || (cast !== undefined && cast(value) === other);

export const same = builtIn({
  description: 'The same scalar as the other field, unless that is blank. A blank value of `_ctx` fails.',
  usage: 'same:password',
  ...counterpart,
  prepare(args: [string], field: FieldInfo) {
    const [other, cast] = counterpart.prepare(args, field);
    // A user or a tenant that is not there owns nothing.
    return [other, cast, !(other instanceof FieldPath && other.from === 'context')] as const;
  },
  test: (value, [other, cast, mayBeBlank]) => (other === undefined ? mayBeBlank : isSame(value, other, cast)),
  example: ([other]) => other,
});

export const different = builtIn({
  description: 'Not the same scalar as the other field.',
  usage: 'different:old_password',
  ...counterpart,
  lint: { opposites: ['same'] },
  test: (value, [other, cast]) => other === undefined || !isSame(value, other, cast),
});

export const confirmed = builtIn({
  description: 'The sibling `<key>_confirmation` repeats it. That sibling gets the same transforms.',
  args: [],
  reads: ['spelling', 'input'],
  confirms: true,
  castsOthers: true,
  prepare(_, field) {
    const key = field.at[field.at.length - 1];
    if (key === '*') throw new Mistake('It needs a named key, and cannot go on an item.');
    return counterpart.prepare([`${key}_confirmation`], field);
  },
  test: (value, [other, cast]) =>
    typeof value === 'number'
      ? compare(value, other) === 0
      : isSame(value, other, cast) || (typeof value === 'string' && value === toText(other)),
});

/** A form sends an empty list, and an editor empty blocks, for a field that was left alone. */
const holdsNothing = (value: unknown): boolean => isBlank(value) || isHollow(value) || isBlankBlocks(value);

export const invalidWith = builtIn({
  description: 'The value is blank, or all of these fields are.',
  usage: 'invalid_with:video,gallery',
  args: ['text+'],
  prepare: (names: string[], field) => names.map((name) => field.other(name, holdsNothing)),
  test: (value, areBlank) => holdsNothing(value) || areBlank.every(Boolean),
});

export { anyOf } from './any-of';
