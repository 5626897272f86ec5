/** Rules that never run or never fail where they stand. */
import { expectsList, type Field } from '../plan';
import { doubt, named, type Doubt } from './doubt';

export function* idleDoubts(field: Field): Generator<Doubt> {
  const own = field.checks.filter(({ tier }) => !tier);
  const notNull = field.nullable && named(own, 'notNull');
  if (notNull) yield doubt(notNull, '"not_null" never fails beside "nullable".');
  const present = field.sometimes && named(own, 'present');
  if (present) yield doubt(present, '"present" never fails beside "sometimes".');
  if (field.aliases.includes(field.key)) yield doubt(field, `"alias" names the field's own key.`);
}

/** Keys that no request has. `keys` lead to the field from the root. */
export function* keyDoubts(field: Field, keys: readonly string[]): Generator<Doubt> {
  const dotted = !field.key.includes('[')
    ? field.key
    : field.key.replace(/\[\*?\]/g, '.*').replace(/\[(\w+)\]/g, '.$1');
  if (dotted !== field.key) yield doubt(field, `"${field.key}" is one key here, brackets and all.`, dotted);
  if (keys[keys.length - 2] === '_ctx' && !['user', 'params', '*'].includes(field.key))
    yield doubt(field, '"_ctx" holds only "user" and "params".');

  const distinct = named(field.checks, 'distinct');
  if (!distinct) return;
  const item = keys.lastIndexOf('*');
  // A key of an item that says nothing else of itself is taken for a scalar: that is how Laravel writes it.
  if (
    item >= 0 &&
    item < keys.length - 1 &&
    !expectsList(field) &&
    !field.transforms.some(({ name }) => name === 'split')
  ) {
    const list = keys.slice(0, item).join('.');
    const advice = `Put "distinct:${keys.slice(item + 1).join('.')}" on "${list}", or add "array" if this is a list.`;
    yield doubt(distinct, `"distinct" goes on a list, not on a key of its items. ${advice}`);
  }
}
