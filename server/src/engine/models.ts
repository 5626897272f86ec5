import { nearest } from '../language/names';
import { checksOf, type BoundRule, type Plan } from '../language/plan';
import { Mistake, unknownName, type Problems } from '../language/problems';
import type { Lookup, Total } from '../language/lookup';
import { refuses } from '../language/tiers';
import type { Store, StoreModel } from './store';

export const lookupOf = (check: BoundRule): Lookup => (check.params as [Lookup])[0];

export const lookupsOf = (plan: Plan): BoundRule[] => checksOf(plan).filter(({ rule }) => rule.lookup);

/** A rule that a write of another record could make untrue, other than as a warning. */
export const isClaimed = (check: BoundRule): boolean =>
  (check.rule.lookup === 'absent' || check.rule.lookup === 'others') && refuses(check);

/** `unexists` or `available`, other than as a warning. */
export const isUnique = (check: BoundRule): boolean => isClaimed(check) && !lookupOf(check).total;

/** Throws a `Mistake` if the store has no such model or column, or cannot honour an option. */
export function findModel(lookup: Lookup, store: Store | undefined): StoreModel {
  const { model: name, plugin, column, inputs, where, selfColumn, total } = lookup;
  if (!store) throw new Mistake('This rule needs a database. Pass the option "store".');
  const model = store.model(name, plugin);
  if (!model) throw unknownName('model', plugin ? `${name},${plugin}` : name, store.modelNames?.() ?? []);

  const known = model.columns;
  for (const wanted of [total ? undefined : column, ...inputs, ...where.map(([fixed]) => fixed), selfColumn]) {
    if (wanted === undefined || known.includes(wanted)) continue;
    throw new Mistake(`The model "${name}" has no column "${wanted}" that can be looked up.`, nearest(wanted, known));
  }
  checkSupport(lookup, store, model);
  for (const [fixed, value] of where) {
    const described = model.column?.(fixed);
    if (value === null || !described || described.read(value) !== undefined) continue;
    throw new Mistake(`The column "${fixed}" cannot hold "${value}", so no record would count.`);
  }
  if (total) checkMeasured(total, model);
  return model;
}

function checkSupport({ inputs, where, anyLocale, selfColumn, total }: Lookup, store: Store, model: StoreModel): void {
  for (const option of [total?.rule, where.length > 0 && 'where', anyLocale && 'any_locale', selfColumn && 'self']) {
    if (!option || store.options?.some((listed) => listed === option)) continue;
    const what = option === 'self' ? '"self" with a column' : `"${option}"`;
    throw new Mistake(`${what} needs a store that honours it, and lists it in its "options".`);
  }
  const lacks = (what: string, method: string): Mistake =>
    new Mistake(`"${what}" needs a store whose models have a "${method}" method.`);
  if (inputs.length > 0 && !model.read) throw lacks(total?.rule ?? 'scope', 'read');
  if (total && !model.tally) throw lacks(total.rule, 'tally');
  if (selfColumn && selfColumn !== 'id' && !model.find) throw lacks('self', 'find');
  if (selfColumn && !model.columns.includes('id'))
    throw new Mistake(`"self" cannot name a record of "${model.name}", which has no "id" and no key of one column.`);
}

function checkMeasured({ columns, standIn }: Total, model: StoreModel): void {
  const [first, second] = columns;
  const [holds, alsoHolds] = columns.map((name) => {
    const column = model.column?.(name);
    return column?.list ? 'other' : column?.holds;
  });
  if (second === undefined && holds !== undefined && holds !== 'numbers')
    throw new Mistake(`The column "${first}" does not hold a number, so it cannot be added up.`);
  if (second !== undefined && (holds === 'other' || holds !== alsoHolds))
    throw new Mistake(`"${first}" and "${second}" are no span. Both must hold dates, times, numbers or text.`);
  if (standIn !== undefined && model.columns.includes(standIn))
    throw new Mistake(`"${first}" has no rules, and this field has a column of its own. Add "${first}": [].`);
}

export function checkModels(lookups: readonly BoundRule[], store: Store | undefined, problems: Problems): void {
  for (const check of lookups) problems.attempt(check.spot, () => findModel(lookupOf(check), store));
}
