import { NOT_BLANK, scalarsOf, type JsonSchema } from '../language/json-schema';
import type { FieldInfo, Rule } from '../language/rule';
import { isBlank, isHollow, isNull } from '../language/values';
import { builtIn, flagRule } from './built-in';
import { fieldAndValues, otherHasValue } from './conditions';
import { isBlankBlocks, isMissing } from './prose/empty';
import { declaredFormat, type Format } from './prose/read';

/** As in Indicative, the conditional rules ask for more than `required` does: `[]` and `{}` are not enough. */
const isFilled = (value: unknown, format: Format | undefined): boolean => !isMissing(value, format) && !isHollow(value);

/** For a rule that judges blank values only. The export learns which of them pass from its `test`. */
const onlyBlanks = () => ({});

const conditional = { blanks: 'conditional', reads: ['length'] } as const;

export const required = builtIn({
  description: 'The value is not absent, `null`, text that shows nothing or empty rich text.',
  args: [],
  blanks: 'required',
  reads: ['type'],
  ignoredBy: 'ignoreRequired',
  prepare: (_, field) => declaredFormat(field),
  test: (value, format) => !isMissing(value, format),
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
  test: (value) => !isNull(value),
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

/** The other field and its values, then the format of this field's rich text. */
type ByValue = [other: unknown, ...values: string[], own: { format: Format | undefined }];

/** Required when the other field's having one of the values is as `wanted`. */
const byValue = (wanted: boolean) =>
  ({
    ...fieldAndValues,
    ...conditional,
    prepare: (args: [string, ...string[]], field: FieldInfo): ByValue => [
      ...fieldAndValues.prepare(args, field),
      { format: declaredFormat(field) },
    ],
    test: (value: unknown, args: ByValue): boolean =>
      otherHasValue(args) !== wanted || isFilled(value, (args[args.length - 1] as { format?: Format }).format),
    condition([other, ...values]: ByValue, has: Has): JsonSchema {
      const schema = has(other, { enum: scalarsOf(values.slice(0, -1) as string[]) });
      return wanted ? schema : { not: schema };
    },
  }) as const;

/** The format of this field's rich text, then for each other field whether it is as the rule asks. */
type ByOthers = [format: Format | undefined, ...others: unknown[]];

type Has = Parameters<NonNullable<Rule['condition']>>[1];

/** Required if `all` or `any` of the other fields are there (`with`), or are not (`without`). */
function byOthers(sense: 'with' | 'without', quantity: 'all' | 'any') {
  // A value that would not meet the rule itself cannot stand in for this one.
  const meets =
    (format: Format | undefined) =>
    (other: unknown): boolean =>
      sense === 'with' ? !isMissing(other, format) : !isFilled(other, format);
  const isAll = quantity === 'all';
  return {
    ...conditional,
    prepare: (names: string[], field: FieldInfo): ByOthers => [
      declaredFormat(field),
      ...names.map((name) => field.other(name, meets(declaredFormat(field, name)))),
    ],
    test(value: unknown, args: ByOthers): boolean {
      const applies = isAll ? !args.includes(false, 1) : args.includes(true, 1);
      return !applies || isFilled(value, args[0]);
    },
    condition([, ...others]: ByOthers, has: Has): JsonSchema {
      const given = others.map((other) => has(other, sense === 'with' ? NOT_BLANK : FILLED));
      if (sense === 'with') return isAll ? { allOf: given } : { anyOf: given };
      return { not: isAll ? { anyOf: given } : { allOf: given } };
    },
  } as const;
}

const FILLED: JsonSchema = { ...NOT_BLANK, minItems: 1, minProperties: 1 };

export const requiredIf = builtIn({
  description: 'Required if the other field is not blank.',
  usage: 'required_if:street',
  args: ['text'],
  ...byOthers('with', 'all'),
  ignoredBy: 'ignoreRequiredIf',
  condition: ([, other]: ByOthers, has: Has) => has(other, NOT_BLANK),
});

export const requiredWhen = builtIn({
  description: 'Required when the other field has one of these values.',
  usage: 'required_when:kind,company,charity',
  ...byValue(true),
  ignoredBy: 'ignoreRequiredWhen',
});

export const requiredUnless = builtIn({
  description: 'Required unless the other field has one of these values.',
  usage: 'required_unless:delivery,pickup',
  ...byValue(false),
});

export const requiredWithAll = builtIn({
  description: 'Required if none of these fields is blank.',
  usage: 'required_with_all:street,city',
  args: ['text+'],
  ...byOthers('with', 'all'),
});

export const requiredWithAny = builtIn({
  description: 'Required if any of these fields is not blank.',
  usage: 'required_with_any:street,city',
  args: ['text+'],
  ...byOthers('with', 'any'),
});

export const requiredWithoutAll = builtIn({
  description: 'Required if all of these fields are blank, `[]` or `{}`.',
  usage: 'required_without_all:phone,email',
  args: ['text+'],
  ...byOthers('without', 'all'),
});

export const requiredWithoutAny = builtIn({
  description: 'Required if any of these fields is blank, `[]` or `{}`.',
  usage: 'required_without_any:phone,email',
  args: ['text+'],
  ...byOthers('without', 'any'),
});

export const invalidWhen = builtIn({
  description: 'The value is blank, or the other field has none of these values.',
  usage: 'invalid_when:type,apartment,yacht',
  ...fieldAndValues,
  lint: { condition: true, opposites: ['requiredWhen'] },
  test: (value, args) => !otherHasValue(args) || isBlank(value) || isBlankBlocks(value),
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
