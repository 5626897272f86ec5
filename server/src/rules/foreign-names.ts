/** What people who come from Laravel, Joi, Zod or Yup write, and what it is called here. */
import { nearest, snakeCase } from '../language/names';
import { Mistake } from '../language/problems';
import { formatRule } from './rule-string';

/** Our rule, and the names that it has elsewhere. */
const EQUIVALENTS = {
  unexists: 'unique',
  range: 'between',
  float: 'numeric decimal double finite',
  integer: 'int bigint safe',
  boolean: 'bool',
  string: 'str text',
  array: 'list items tuple',
  object: 'record keys shape',
  'sometimes|required': 'filled',
  sometimes: 'optional',
  nullable: 'nullish',
  required: 'exist',
  present: 'defined',
  empty: 'nonempty not_empty',
  prohibited: 'forbidden missing never',
  required_with_any: 'required_with with',
  required_without_any: 'required_without',
  required_when: 'when required_if_accepted required_if_declined',
  invalid_when: 'prohibited_if missing_if',
  exclude_when: 'exclude_if',
  omit: 'exclude strip',
  alias: 'rename',
  in: 'enum valid one_of only native_enum',
  not_in: 'invalid disallow not_one_of',
  equals: 'literal equal eq',
  same: 'ref same_as',
  any_of: 'union alternatives or',
  size: 'length len',
  min: 'min_length minimum min_items',
  max: 'max_length maximum max_items',
  gt: 'greater greater_than more_than',
  lt: 'less less_than',
  'above:0': 'positive',
  'under:0': 'negative',
  'gte:0': 'nonnegative',
  'lte:0': 'nonpositive',
  multiple_of: 'multiple step divisible_by',
  'multiple_of:0.01': 'precision',
  'integer|range:0,65535': 'port',
  alpha_numeric: 'alpha_num alphanum',
  regex: 'pattern matches match regexp',
  not_regex: 'doesnt_start_with doesnt_end_with',
  includes: 'contains',
  lower_case: 'lowercase to_lower_case',
  upper_case: 'uppercase to_upper_case',
  slug: 'slugify',
  url: 'uri active_url http_url',
  uuid: 'guid',
  'uuid:4': 'uuidv4',
  'uuid:7': 'uuidv7',
  date: 'iso_date iso iso_datetime',
  time: 'iso_time',
  phone: 'mobile tel phone_number',
  'file:image': 'image',
  mimes: 'mimetypes mime extensions',
  valid_password: 'current_password',
};

const CHANGES = ' It changes the text, and refuses none.';

const DIFFERENCES: Partial<Record<string, string>> = {
  unexists: ' To spare the record being updated, use "available"; for the items of a list, "distinct".',
  range: ' For a length, use "min" and "max".',
  lower_case: CHANGES,
  upper_case: CHANGES,
};

/** Theirs too, with nothing like them here. A guess from the spelling would mislead: a ULID is no UUID. */
const WITHOUT_EQUIVALENT = [
  ...['ulid', 'cuid', 'cuid2', 'mac', 'hex', 'any', 'nan', 'map', 'set', 'cidr', 'cidrv4', 'cidrv6', 'sign', 'sort'],
  ...['accepted_if', 'present_if', 'prohibits', 'date_equals', 'min_digits', 'max_digits', 'in_array'],
];

/** For a rule that Laravel has too, where it takes these arguments and ours does not. */
export function withOtherArguments(name: string, args: readonly string[]): string | undefined {
  if (args.length === 0) return undefined;
  if (name === 'requiredIf' && args.length > 1) return formatRule({ name: 'required_when', args });
  if (name === 'confirmed') return formatRule({ name: 'same', args });
  if (name === 'date') return formatRule({ name: 'date_format', args });
  return undefined;
}

/** `known` is in snake_case. */
export function unknownRule(written: string, known: readonly string[]): Mistake {
  const name = snakeCase(written).replace(/^_/, '');
  const message = `Unknown rule "${written}".`;
  const [ours] = Object.entries(EQUIVALENTS).find(([, theirs]) => theirs.split(' ').includes(name)) ?? [];
  if (ours) return new Mistake(message + (DIFFERENCES[ours] ?? ''), ours);
  return new Mistake(message, WITHOUT_EQUIVALENT.includes(name) ? undefined : nearest(written, known));
}
