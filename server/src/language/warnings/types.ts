/** Rules on a type that they cannot judge, and transforms on one that they leave alone. */
import { intersect, SCALAR, typesAllowedBy, type JsonType, type Types } from '../json-schema';
import type { BoundRule, Field } from '../plan';
import { isNumeric, reads } from '../rule';
import { isUnion } from '../unions';
import { isDecimal } from '../values';
import { doubt, isOurs, named, quote, type Doubt } from './doubt';

const ALL_BUT_TEXT: JsonType[] = ['number', 'boolean', 'array', 'object'];

const DATE_RULES = ['date', 'time', 'datetime', 'dateFormat'];
const TEXT_RULES = ['email', 'url', 'ip', 'ipv4', 'ipv6', 'uuid', 'timezone', 'alpha'];

/** Each rule on numbers, with the one that does the same for dates. */
const NUMBER_RULES = new Map([
  ['gt', 'after'],
  ['above', 'after'],
  ['gte', 'after_or_equal'],
  ['lt', 'before'],
  ['under', 'before'],
  ['lte', 'before_or_equal'],
  ['range', undefined],
  ['multipleOf', undefined],
]);

/** The types of value that a rule can pass. */
export function typesJudgedBy(check: BoundRule): Types {
  const { rule, params } = check;
  if (reads(rule, 'context')) return undefined;
  if (rule.cast) return ['string', 'number', ...(rule.type === 'boolean' ? (['boolean'] as const) : [])];
  if (rule.castsOthers) return SCALAR;
  const schema = rule.schema?.(params);
  return schema && typesAllowedBy(schema);
}

/** Follows the types that a field's value can have from rule to rule, up to a rule that takes none of them. */
export function followTypes(field: Field): { types: Types; cause: string; clash?: BoundRule } {
  const split = field.transforms.find(({ rule }) => rule.change === 'textToList');
  const shape = field.checks.some(isUnion) ? undefined : field.shape;
  let types: Types = shape ? [shape.type] : split && ALL_BUT_TEXT;
  let cause = shape ? 'has children' : split ? `has ${quote(split)}` : '';
  for (const check of field.checks) {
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
  if (!isOurs(check)) return undefined;
  const checks = field.checks.filter(({ tier }) => tier !== 'warn');
  if (check.rule.bound) return named(checks, ...TEXT_RULES);
  if (!NUMBER_RULES.has(check.name) && !isNumeric(check.rule)) return undefined;
  const date = named(checks, ...DATE_RULES);
  return date && !writesNumbers(date) ? date : named(checks, ...TEXT_RULES);
}

/** The rule that was meant, where a number rule meets a date. */
export const forDates = (check: BoundRule, format: BoundRule): string | undefined =>
  DATE_RULES.includes(format.name) ? NUMBER_RULES.get(check.name) : undefined;

export function* typeDoubts(field: Field): Generator<Doubt> {
  const { types, cause, clash } = followTypes(field);
  const isList = String(types) === 'array';
  const onItems = isList ? ` For its items, put it on "${field.key}.*".` : '';
  if (clash) {
    const counts = types?.includes('object') && named([clash], 'min', 'max', 'size');
    const advice = counts ? ' To count its keys, add "object".' : onItems;
    const suggestion = isList && clash.name === 'in' ? 'subset' : undefined;
    yield doubt(clash, `${quote(clash)} cannot judge a field that ${cause}.${advice}`, suggestion);
    return;
  }

  for (const check of field.checks) {
    const format = formatAgainst(check, field);
    if (format)
      yield doubt(check, `${quote(check)} cannot judge a field that has ${quote(format)}.`, forDates(check, format));
  }

  // Text reaches a transform unless the field holds a list or an object, or an earlier step has split it.
  const split = field.transforms.findIndex(({ rule }) => rule.change === 'textToList');
  const holdsMany = isList || String(types) === 'object';
  for (const [index, step] of field.transforms.entries()) {
    if (step.rule.change === 'text' && (split >= 0 ? index > split : holdsMany))
      yield doubt(step, `${quote(step)} changes only text, which this field does not hold.${onItems}`);
  }
}
