/** Rules on a type that they cannot judge, and transforms on one that they leave alone. */
import { isColumn, isLink } from '../content/schema';
import { attributesOf } from '../content/schema/typing';
import { intersect, SCALAR, typesAllowedBy, type JsonType, type Types } from '../language/json-schema';
import type { BoundRule, Field } from '../language/plan';
import { isNumeric, reads, readsText, type Rule } from '../language/rule';
import { refuses } from '../language/tiers';
import { isUnion } from '../language/unions';
import { isDecimal } from '../language/values';
import { quote, schemaOf, type Warn } from './warning';

const ALL_BUT_TEXT: JsonType[] = ['number', 'boolean', 'array', 'object'];

/** The types of value that a rule can pass. */
export function typesJudgedBy(check: BoundRule): Types {
  const { rule } = check;
  if (rule.cast) return rule.type === 'boolean' ? SCALAR : ['string', 'number'];
  if (rule.castsOthers) return SCALAR;
  const schema = schemaOf(check);
  return schema && typesAllowedBy(schema);
}

/** Follows the types that a field's value can have from rule to rule, up to a rule that takes none of them. */
export function followTypes(field: Field): { types: Types; cause: string; clash?: BoundRule } {
  const split = field.transforms.find(({ rule }) => rule.change === 'textToList');
  const shape = field.checks.some(isUnion) ? undefined : field.shape;
  let types: Types = shape ? [shape.type] : split && ALL_BUT_TEXT;
  let cause = shape ? 'has children' : split ? `has ${quote(split)}` : '';
  let isCast = false;
  for (const check of field.checks) {
    // It sees the text that was sent for a number or a boolean.
    if (isCast && readsText(check.rule)) continue;
    isCast ||= check.rule.cast !== undefined && !check.implied;
    const narrowed = intersect(types, typesJudgedBy(check));
    if (narrowed?.length === 0) return { types, cause, clash: check };
    if (check.tier === 'warn') continue;
    const next = check.rule.cast && check.rule.type ? [check.rule.type] : narrowed;
    if (String(next) !== String(types)) cause = `${check.implied ? 'is stored as' : 'has'} ${quote(check)}`;
    types = next;
  }
  return { types, cause };
}

/** `date_format:YYYY` holds numbers. */
const writesNumbers = ({ rule, params, args }: BoundRule): boolean =>
  isDecimal(rule.example?.(params, { value: undefined, attempt: 0, written: args }));

/** The rule of `field` under which its text is never the number, or the date, that `check` compares. */
export function formatAgainst(check: BoundRule, field: Field): BoundRule | undefined {
  const { rule } = check;
  const having = (format: Rule['format']): BoundRule | undefined =>
    field.checks.find((other) => other.rule.format === format && refuses(other));
  if (rule.bound) return having('text');
  if (rule.format !== 'number' && !isNumeric(rule)) return undefined;
  const date = having('date');
  return date && !writesNumbers(date) ? date : having('text');
}

/** The rule that was meant, where a number rule meets a date. */
export const forDates = (check: BoundRule, format: BoundRule): string | undefined =>
  format.rule.format === 'date' ? check.rule.lint?.forDates : undefined;

/** Rules whose output the attribute cannot store. Strapi converts between scalars, and takes links in many forms. */
export function lintAttribute(field: Field, warn: Warn): void {
  if (field.outside || field.inCondition) return;
  const [attribute, ...others] = attributesOf(field.typing);
  const typed = field.checks.find(({ rule, implied }) => rule.type && !implied);
  if (!attribute || others.length > 0 || isLink(attribute) || field.omit) return;
  if (!typed && !(field.shape && isColumn(attribute))) return;
  const [stored] = field.typing?.implies([]).filter(({ rule }) => !rule.richText) ?? [];
  const type = attribute.type === 'blocks' ? 'array' : stored?.rule.type;
  const storable = type === 'array' || type === 'object' ? ([type] as const) : stored && SCALAR;
  const { types, cause } = followTypes(field);
  if (intersect(types, storable)?.length !== 0) return;
  const message = `An attribute of type "${attribute.type}" cannot store a field that ${cause}. One that is not stored needs "omit".`;
  warn(typed ?? field, 'attribute-type', message);
}

export function lintTypes(field: Field, warn: Warn): void {
  const { types, cause, clash } = followTypes(field);
  const isList = String(types) === 'array';
  const onItems = isList ? ` For its items, put it on "${field.key}.*".` : '';
  const misfit = (check: BoundRule, why: string, suggestion?: string): void =>
    warn(check, 'wrong-type', `${quote(check)} cannot judge a field that ${why}`, suggestion);
  if (clash) {
    const counts = types?.includes('object') && reads(clash.rule, 'length');
    const advice = counts ? ' To count its keys, add "object".' : onItems;
    return misfit(clash, `${cause}.${advice}`, isList && clash.rule.choices ? 'subset' : undefined);
  }

  for (const check of field.checks) {
    const format = formatAgainst(check, field);
    if (format) misfit(check, `has ${quote(format)}.`, forDates(check, format));
  }

  // Text reaches a transform unless the field holds a list or an object, or an earlier step has split it.
  const split = field.transforms.findIndex(({ rule }) => rule.change === 'textToList');
  const holdsMany = isList || String(types) === 'object';
  for (const [index, step] of field.transforms.entries()) {
    if (step.rule.change === 'text' && (split >= 0 ? index > split : holdsMany))
      warn(step, 'wrong-type', `${quote(step)} changes only text, which this field does not hold.${onItems}`);
  }
}
