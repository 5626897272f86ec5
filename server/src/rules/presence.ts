import { NOT_BLANK, scalarsOf } from '../language/json-schema';
import { isBlank, isHollow } from '../language/values';
import { builtIn, flagRule } from './built-in';
import { fieldAndValues, otherHasValue } from './conditions';
import { isBlankBlocks } from './prose/blocks';

const isMissing = (value: unknown): boolean => isBlank(value) || isBlankBlocks(value);

const isGiven = (value: unknown): boolean => !isMissing(value);

/** As in Indicative, the conditional rules ask for more than `required` does: `[]` and `{}` are not enough. */
const isFilled = (value: unknown): boolean => isGiven(value) && !isHollow(value);

/** For a rule that judges blank values only. The export learns which of them pass from its `test`. */
const onlyBlanks = () => ({});

const conditional = { blanks: 'conditional', reads: ['length'] } as const;

export const required = builtIn({
  description: 'The value is not absent, `null`, a string of white space or blank blocks.',
  args: [],
  blanks: 'required',
  reads: ['type'],
  ignoredBy: 'ignoreRequired',
  test: isGiven,
  schema: onlyBlanks,
});

export const present = builtIn({
  description: 'The key exists, even if its value is blank.',
  args: [],
  blanks: 'required',
  reads: ['type', 'input'],
  test: (value) => value !== undefined,
  schema: onlyBlanks,
});

export const notNull = builtIn({
  description: 'The value is not `null`. It may be absent.',
  args: [],
  blanks: 'all',
  reads: ['type'],
  test: (value) => value !== null,
  schema: onlyBlanks,
});

export const prohibited = builtIn({
  description: 'The key is absent. A blank value fails too, since it could clear what is stored.',
  args: [],
  blanks: 'all',
  reads: ['type', 'input'],
  lint: { opposites: ['required', 'present'] },
  test: (value) => value === undefined,
  schema: () => ({ not: {} }),
});

export const empty = builtIn({
  description: 'The value is not `""`, `[]` or `{}`. Absent and `null` pass.',
  args: [],
  blanks: 'all',
  reads: ['length'],
  test: (value) => value !== '' && !isHollow(value),
  schema: () => ({ minItems: 1, minProperties: 1 }),
});

export const requiredIf = builtIn({
  description: 'Required if the other field is not blank.',
  usage: 'required_if:street',
  args: ['field'],
  ...conditional,
  ignoredBy: 'ignoreRequiredIf',
  test: (value, [other]) => isMissing(other) || isFilled(value),
  condition: ([other], has) => has(other, NOT_BLANK),
});

export const requiredWhen = builtIn({
  description: 'Required when the other field has one of these values.',
  usage: 'required_when:kind,company,charity',
  ...fieldAndValues,
  ...conditional,
  ignoredBy: 'ignoreRequiredWhen',
  test: (value, args) => !otherHasValue(args) || isFilled(value),
  condition: ([other, ...values], has) => has(other, { enum: scalarsOf(values) }),
});

export const requiredUnless = builtIn({
  description: 'Required unless the other field has one of these values.',
  usage: 'required_unless:delivery,pickup',
  ...fieldAndValues,
  ...conditional,
  test: (value, args) => otherHasValue(args) || isFilled(value),
  condition: ([other, ...values], has) => ({ not: has(other, { enum: scalarsOf(values) }) }),
});

export const requiredWithAll = builtIn({
  description: 'Required if none of these fields is blank.',
  usage: 'required_with_all:street,city',
  args: ['field+'],
  ...conditional,
  test: (value, others) => others.some(isMissing) || isFilled(value),
  condition: (others, has) => ({ allOf: others.map((other) => has(other, NOT_BLANK)) }),
});

export const requiredWithAny = builtIn({
  description: 'Required if any of these fields is not blank.',
  usage: 'required_with_any:street,city',
  args: ['field+'],
  ...conditional,
  test: (value, others) => others.every(isMissing) || isFilled(value),
  condition: (others, has) => ({ anyOf: others.map((other) => has(other, NOT_BLANK)) }),
});

export const requiredWithoutAll = builtIn({
  description: 'Required if all of these fields are blank.',
  usage: 'required_without_all:phone,email',
  args: ['field+'],
  ...conditional,
  test: (value, others) => others.some(isGiven) || isFilled(value),
  condition: (others, has) => ({ not: { anyOf: others.map((other) => has(other, NOT_BLANK)) } }),
});

export const requiredWithoutAny = builtIn({
  description: 'Required if any of these fields is blank.',
  usage: 'required_without_any:phone,email',
  args: ['field+'],
  ...conditional,
  test: (value, others) => others.every(isGiven) || isFilled(value),
  condition: (others, has) => ({ not: { allOf: others.map((other) => has(other, NOT_BLANK)) } }),
});

export const invalidWhen = builtIn({
  description: 'The value is blank, or the other field has none of these values.',
  usage: 'invalid_when:type,apartment,yacht',
  ...fieldAndValues,
  lint: { condition: true, opposites: ['requiredWhen'] },
  test: (value, args) => isMissing(value) || !otherHasValue(args),
});

export const excludeWhen = builtIn({
  description: 'When the other field has one of these values, this one has no rules and leaves the output.',
  usage: 'exclude_when:kind,person',
  ...fieldAndValues,
  kind: 'exclusion',
  excludes: otherHasValue,
});

export const excludeUnless = builtIn({
  description: 'Unless the other field has one of these values, this one has no rules and leaves the output.',
  usage: 'exclude_unless:kind,company,charity',
  ...fieldAndValues,
  kind: 'exclusion',
  excludes: (args) => !otherHasValue(args),
});

export const sometimes = flagRule('sometimes', 'Skips all rules of the field when its key is absent.');
export const nullable = flagRule('nullable', '`null` passes all rules of the field.');
export const bail = flagRule('bail', 'Stops the field at its first failure.');
