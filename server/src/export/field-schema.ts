/** The JSON Schema of one field as a client sends it, which is before the transforms. */
import { typesAllowedBy, type JsonSchema, type JsonType, type Types } from '../language/json-schema';
import { fieldsUnder, hasTransforms, type BoundRule, type Field } from '../language/plan';
import { blanksOf, reads, takesAbsent } from '../language/rule';
import { verdictOf } from '../language/bind';
import { spell } from '../rules/rule-string';
import { constraintsOf, defaultOf, mayBe, schemaOf } from './constraints';
import { allOf, anyOf, constrains, ofTypes, prune } from './keywords';
import { isOutput, isUncast } from './output-plan';

export interface FieldSetting {
  isItem: boolean;
  /** The schema of its shape, if it has one. */
  children?: JsonSchema;
  /** The rules that the parent's schema states. */
  stated?: readonly BoundRule[];
}

interface Statement {
  schema: JsonSchema;
  /** The rules of which it says all that there is to say. */
  stated: BoundRule[];
}

export const changesBelow = (field: Field): boolean => fieldsUnder([field]).some(hasTransforms);

export const mayBeAbsent = (field: Field, isItem: boolean): boolean =>
  field.transforms.some(takesAbsent) || mayBe(undefined, field, isItem);

export function fieldSchema(field: Field, setting: FieldSetting): JsonSchema {
  const { schema, stated } = field.transforms.every(({ rule }) => rule.change)
    ? judged(field, setting)
    : unforeseen(field);
  const fallback = defaultOf(field);
  const unstated = [...field.transforms.filter(({ rule }) => rule.change !== 'absent'), ...field.checks].filter(
    (check) => !stated.includes(check) && !setting.stated?.includes(check),
  );
  const title = typeof field.label === 'object' ? (field.label.en ?? Object.values(field.label)[0]) : field.label;
  return {
    ...(title !== undefined && { title }),
    ...schema,
    ...(fallback !== undefined && { default: fallback }),
    ...examplesOf(field),
    ...(unstated.length > 0 && { 'x-rules': unstated.map(spell) }),
  };
}

/** A custom transform can make anything of anything, so only its own schema holds for what is sent. */
function unforeseen({ transforms: [first] }: Field): Statement {
  const schema = first && schemaOf(first);
  return { schema: schema ? anyOf([schema, { type: ['string', 'null'], pattern: '^\\s*$' }]) : {}, stated: [] };
}

function judged(field: Field, { isItem, children }: FieldSetting): Statement {
  const { types, schemas } = constraintsOf(field);
  const changes = field.transforms.map(({ rule }) => rule.change);
  const takesText = changes.includes('textToList') || (changes.includes('text') && (types?.includes('string') ?? true));
  // A transform may mend any text, so the keywords hold for the other types only.
  const kept = takesText ? types?.filter((type) => type !== 'string') : types;

  const usable = [...schemas].filter(([, schema]) => survivesChildren(field, prune(schema, kept)));
  const keywords = usable.map(([, schema]) => prune(schema, kept));
  const blanks = blanksPassing(field, isItem, kept, takesText);
  const given = allOf([children ?? ofTypes(kept), ...keywords]);
  const branches = kept?.length === 0 ? [] : [allOf([given, ...exclusions(given, blanks, kept)])];

  if (isOutput(field)) branches.push(...otherForms(field, isItem, blanks));
  if (takesText)
    branches.push(
      changes.includes('textToList') || mayBe('', field, isItem)
        ? { type: 'string' }
        : { type: 'string', minLength: 1 },
    );
  else if (blanks.text && (!isItem || field.nullsBlank)) branches.push(...blankBranch(field, given, blanks.text));

  const isStated = ([check, schema]: [BoundRule, JsonSchema]): boolean => {
    const { rule } = check;
    const presence = takesAbsent(check);
    const saysMore = Object.keys(schema).some((keyword) => keyword !== 'type');
    if (rule.approximate || (presence && reads(rule, 'context')) || (takesText && (saysMore || presence))) return false;
    return !saysMore || !typesAllowedBy(schema) || (types ?? []).every((type) => constrains(schema, type));
  };
  return {
    schema: anyOf(blanks.null ? orNull(branches) : branches),
    stated: usable.filter(isStated).map(([check]) => check),
  };
}

/** Text that an output may hold in a field of another type. */
function otherForms(field: Field, isItem: boolean, { ignoresText }: Blanks): JsonSchema[] {
  const check = field.checks.find(({ rule }) => rule.cast);
  const type = check?.rule.type;
  if (isUncast(field) && type !== 'boolean') return [{ type: 'string' }];

  const passing = (values: readonly unknown[]): unknown[] =>
    values.filter((value) => check && verdictOf(check, value) !== false);
  const keepsBlank =
    ignoresText && !isItem && !field.nullsBlank && (mayBe('', field, false) || mayBe(' ', field, false));
  // A cast leaves as text the digits that a number cannot hold.
  const keepsDigits = field.cast && (type === 'integer' || type === 'number');
  return [
    ...(isUncast(field) ? [{ enum: passing([0, 1, '0', '1', 'true', 'false']) }] : []),
    ...(keepsBlank ? [{ type: 'string' as const, pattern: '^\\s*$' }] : []),
    ...(keepsDigits ? [{ type: 'string' as const, pattern: '(?:\\d\\.?){16}|\\d[eE]' }] : []),
  ];
}

/** Blank text skips the keywords, other than that of `max`. */
function blankBranch({ checks }: Field, given: JsonSchema, pattern: string): JsonSchema[] {
  const limits = checks.filter((check) => blanksOf(check) === 'spaces' && check.tier !== 'warn');
  const maxLength = Math.min(...limits.map((check) => Number(schemaOf(check)?.maxLength)));
  const skipped = Object.entries(given).filter(([keyword, value]) => keyword !== 'maxLength' || value !== maxLength);
  if (!constrains(Object.fromEntries(skipped), 'string')) return [];
  return [{ type: 'string', pattern, ...(limits.length > 0 && { maxLength }) }];
}

/** When children are changed, a rule on their parent sees other contents. Only a plain array's length is as sent. */
function survivesChildren(field: Field, keywords: JsonSchema): boolean {
  const keepsLength = field.shape?.type === 'array' && field.shape.fields.length === 0;
  return Object.keys(keywords).every((keyword) => keepsLength && /^m..Items$/.test(keyword)) || !changesBelow(field);
}

interface Blanks {
  null: boolean;
  /** The pattern of the blank texts that pass. */
  text: string | undefined;
  /** No text is of the field's type, or all of it is described elsewhere. */
  ignoresText: boolean;
}

function blanksPassing(field: Field, isItem: boolean, types: Types, takesText: boolean): Blanks {
  const ignoresText = takesText || !(types?.includes('string') ?? true);
  const text = mayBe('', field, isItem) ? '^\\s*$' : mayBe(' ', field, isItem) ? '^\\s+$' : undefined;
  // A rule judges an item that is `null` like any other, so its schema has said whether that passes.
  const takesNull = mayBe(null, field, isItem) && (!isItem || field.nullable || (types?.includes('null') ?? true));
  return { null: takesNull, text: ignoresText ? undefined : text, ignoresText };
}

/** Refuses the blank values that fail, unless the keywords do so already. */
function exclusions(given: JsonSchema, blanks: Blanks, types: Types): JsonSchema[] {
  const lets = (text: string): boolean =>
    !blanks.ignoresText && (given.enum?.includes(text) ?? true) && new RegExp(given.pattern ?? '', 'u').test(text);
  return [
    ...(!blanks.null && !types ? [{ not: { type: 'null' as const } }] : []),
    ...(!blanks.text && (lets('') || lets(' ') || lets('    ')) ? [{ pattern: '\\S' }] : []),
    ...(blanks.text === '^\\s+$' && lets('') ? [{ minLength: 1 }] : []),
  ];
}

/** Adds `null` to the types of a branch whose keywords leave it alone, or else as a branch of its own. */
function orNull(branches: readonly JsonSchema[]): JsonSchema[] {
  const open = branches.find((branch) => !constrains(branch, 'null'));
  if (!open) return [...branches, { type: 'null' }];
  const types = typesAllowedBy(open);
  const widened = { ...open, ...ofTypes(types && [...new Set<JsonType>([...types, 'null'])]) };
  return branches.map((branch) => (branch === open ? widened : branch));
}

/** Without one, API documentation makes up text from the pattern. */
function examplesOf({ checks }: Field): JsonSchema {
  const source = checks.find(
    (check) => check.rule.example && !reads(check.rule, 'context') && schemaOf(check)?.pattern,
  );
  const example = source?.rule.example?.(source.params, { value: 'name', attempt: 0, written: source.args });
  // Beside a rule such as `after:now`, the schema would change from day to day.
  const suits = (check: BoundRule): boolean =>
    !check.rule.cast && (check === source || !check.rule.approximate) && verdictOf(check, example) !== false;
  return example !== undefined && checks.every(suits) ? { examples: [example] } : {};
}
