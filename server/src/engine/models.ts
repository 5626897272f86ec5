import { nearest } from '../language/names';
import { checksOf, type BoundRule, type Plan } from '../language/plan';
import { Mistake, unknownName, type Problems } from '../language/problems';
import type { Lookup } from '../language/lookup';
import { refuses } from '../language/tiers';
import { STORE_OPTIONS, type Store, type StoreModel } from './store';

export const lookupOf = (check: BoundRule): Lookup => (check.params as [Lookup])[0];

export const lookupsOf = (plan: Plan): BoundRule[] => checksOf(plan).filter(({ rule }) => rule.lookup);

/** `unexists` or `available`, other than as a warning. */
export const isUnique = (check: BoundRule): boolean =>
  (check.rule.lookup === 'absent' || check.rule.lookup === 'others') && refuses(check);

/** Throws a `Mistake` if the store has no such model or column, or cannot honour an option. */
export function findModel(lookup: Lookup, store: Store | undefined): StoreModel {
  const { model: name, plugin, column, scope, where, anyLocale } = lookup;
  if (!store) throw new Mistake('This rule needs a database. Pass the option "store".');
  const model = store.model(name, plugin);
  if (!model) throw unknownName('model', plugin ? `${name},${plugin}` : name, store.modelNames?.() ?? []);

  const known = model.columns;
  for (const wanted of [column, ...scope, ...where.map(([fixed]) => fixed)]) {
    if (known.includes(wanted)) continue;
    throw new Mistake(`The model "${name}" has no column "${wanted}" that can be looked up.`, nearest(wanted, known));
  }
  if (scope.length > 0 && !model.read) throw new Mistake('"scope" needs a store whose models have a "read" method.');
  for (const option of STORE_OPTIONS) {
    if ((option === 'where' ? where.length === 0 : !anyLocale) || store.options?.includes(option)) continue;
    throw new Mistake(`"${option}" needs a store that honours it, and lists it in its "options".`);
  }
  for (const [fixed, value] of where) {
    const described = model.column?.(fixed);
    if (value === null || !described || described.read(value) !== undefined) continue;
    throw new Mistake(`The column "${fixed}" cannot hold "${value}", so no record would count.`);
  }
  return model;
}

export function checkModels(lookups: readonly BoundRule[], store: Store | undefined, problems: Problems): void {
  for (const check of lookups) problems.attempt(check.spot, () => findModel(lookupOf(check), store));
}
