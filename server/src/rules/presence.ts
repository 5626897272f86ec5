import { NOT_BLANK, scalarsOf } from '../language/json-schema';
import { isBlank, isHollow } from '../language/values';
import { fieldAndValues, otherHasValue } from './conditions';
import { defineRule } from './define-rule';
import { isBlankBlocks } from './prose/blocks';

const isMissing = (value: unknown): boolean => isBlank(value) || isBlankBlocks(value);

const isGiven = (value: unknown): boolean => !isMissing(value);

/** As in Indicative, the conditional rules ask for more than `required` does: `[]` and `{}` are not enough. */
const isFilled = (value: unknown): boolean => isGiven(value) && !isHollow(value);

/** For a rule that judges blank values only. The export learns which of them pass from its `test`. */
const onlyBlanks = () => ({});

const conditional = { presence: true, demands: 'conditionally' } as const;

export const required = defineRule({
  description: 'The value is not absent, `null`, a string of white space or blank blocks.',
  args: [],
  presence: true,
  demands: 'always',
  test: isGiven,
  schema: onlyBlanks,
});

export const present = defineRule({
  description: 'The key exists, even if its value is blank.',
  args: [],
  presence: true,
  demands: 'always',
  test: (value) => value !== undefined,
  schema: onlyBlanks,
});

export const notNull = defineRule({
  description: 'The value is not `null`. It may be absent.',
  args: [],
  presence: true,
  test: (value) => value !== null,
  schema: onlyBlanks,
});

export const prohibited = defineRule({
  description: 'The key is absent. A blank value fails too, since it could clear what is stored.',
  args: [],
  presence: true,
  test: (value) => value === undefined,
  schema: () => ({ not: {} }),
});

export const empty = defineRule({
  description: 'The value is not `""`, `[]` or `{}`. Absent and `null` pass.',
  args: [],
  presence: true,
  test: (value) => value !== '' && !isHollow(value),
  schema: () => ({ minItems: 1, minProperties: 1 }),
});

export const requiredIf = defineRule({
  description: 'Required if the other field is not blank.',
  usage: 'required_if:street',
  args: ['field'],
  ...conditional,
  test: (value, [other]) => isMissing(other) || isFilled(value),
  condition: ([other], has) => has(other, NOT_BLANK),
});

export const requiredWhen = defineRule({
  description: 'Required when the other field has one of these values.',
  usage: 'required_when:kind,company,charity',
  ...fieldAndValues,
  ...conditional,
  test: (value, args) => !otherHasValue(args) || isFilled(value),
  condition: ([other, ...values], has) => has(other, { enum: scalarsOf(values) }),
});

export const requiredUnless = defineRule({
  description: 'Required unless the other field has one of these values.',
  usage: 'required_unless:delivery,pickup',
  ...fieldAndValues,
  ...conditional,
  test: (value, args) => otherHasValue(args) || isFilled(value),
  condition: ([other, ...values], has) => ({ not: has(other, { enum: scalarsOf(values) }) }),
});

export const requiredWithAll = defineRule({
  description: 'Required if none of these fields is blank.',
  usage: 'required_with_all:street,city',
  args: ['field+'],
  ...conditional,
  test: (value, others) => others.some(isMissing) || isFilled(value),
  condition: (others, has) => ({ allOf: others.map((other) => has(other, NOT_BLANK)) }),
});

export const requiredWithAny = defineRule({
  description: 'Required if any of these fields is not blank.',
  usage: 'required_with_any:street,city',
  args: ['field+'],
  ...conditional,
  test: (value, others) => others.every(isMissing) || isFilled(value),
  condition: (others, has) => ({ anyOf: others.map((other) => has(other, NOT_BLANK)) }),
});

export const requiredWithoutAll = defineRule({
  description: 'Required if all of these fields are blank.',
  usage: 'required_without_all:phone,email',
  args: ['field+'],
  ...conditional,
  test: (value, others) => others.some(isGiven) || isFilled(value),
  condition: (others, has) => ({ not: { anyOf: others.map((other) => has(other, NOT_BLANK)) } }),
});

export const requiredWithoutAny = defineRule({
  description: 'Required if any of these fields is blank.',
  usage: 'required_without_any:phone,email',
  args: ['field+'],
  ...conditional,
  test: (value, others) => others.every(isGiven) || isFilled(value),
  condition: (others, has) => ({ not: { allOf: others.map((other) => has(other, NOT_BLANK)) } }),
});

export const invalidWhen = defineRule({
  description: 'The value is blank, or the other field has none of these values.',
  usage: 'invalid_when:type,apartment,yacht',
  ...fieldAndValues,
  test: (value, args) => isMissing(value) || !otherHasValue(args),
});

export const excludeWhen = defineRule({
  description: 'When the other field has one of these values, this one has no rules and leaves the output.',
  usage: 'exclude_when:kind,person',
  ...fieldAndValues,
  excludes: otherHasValue,
});

export const excludeUnless = defineRule({
  description: 'Unless the other field has one of these values, this one has no rules and leaves the output.',
  usage: 'exclude_unless:kind,company,charity',
  ...fieldAndValues,
  excludes: (args) => !otherHasValue(args),
});

export const sometimes = defineRule({
  description: 'Skips all rules of the field when its key is absent.',
  args: [],
  flag: 'sometimes',
});

export const nullable = defineRule({
  description: '`null` passes all rules of the field.',
  args: [],
  flag: 'nullable',
});

export const bail = defineRule({
  description: 'Stops the field at its first failure.',
  args: [],
  flag: 'bail',
});
