/** Rules that never run or never fail where they stand. */
import { verdictOf } from '../language/bind';
import { CONTEXT_PARTS } from '../language/field-path';
import { expectsList, type Field } from '../language/plan';
import { reads } from '../language/rule';
import { CONTEXT_HOLDS, quote, type Warn } from './warning';

export function lintIdleRules(field: Field, warn: Warn): void {
  for (const check of field.checks.filter(({ rule, tier }) => !tier && reads(rule, 'type'))) {
    const failed = [undefined, null, '', 'a'].filter((value) => !verdictOf(check, value));
    const flag = failed[0] === null ? 'nullable' : 'sometimes';
    if (failed.length === 1 && field[flag]) warn(check, 'never-fails', `${quote(check)} never fails beside "${flag}".`);
  }
  if (field.aliases.includes(field.key)) warn(field, 'self-reference', `"alias" names the field's own key.`);
}

/** Keys that no request has. `keys` lead to the field from the root. */
export function lintKey(field: Field, keys: readonly string[], warn: Warn): void {
  const { key, checks, transforms } = field;
  const dotted = key.includes('[') ? key.replace(/\[\*?\]/g, '.*').replace(/\[(\w+)\]/g, '.$1') : key;
  if (dotted !== key) warn(field, 'bracket-key', `"${key}" is one key here, brackets and all.`, dotted);
  if (keys[keys.length - 2] === '_ctx' && ![...CONTEXT_PARTS, '*'].includes(key))
    warn(field, 'unknown-field', CONTEXT_HOLDS);

  // Laravel puts `distinct` on a key of the items. Any argument but its two is a key, so the field is meant as a list.
  const item = keys.lastIndexOf('*');
  if (item < 0 || key === '*') return;
  const distinct = checks.find(
    ({ rule, args }) => reads(rule, 'repeats') && /^(?:strict|ignore_case|)$/.test(String(args)),
  );
  if (!distinct || expectsList(field) || transforms.some(({ rule }) => rule.change === 'textToList')) return;
  const [list, below] = [keys.slice(0, item).join('.'), keys.slice(item + 1).join('.')];
  const advice = `Put "distinct:${below}" on "${list}", or add "array" if this is a list.`;
  warn(distinct, 'misplaced-distinct', `"distinct" goes on a list, not on a key of its items. ${advice}`);
}
