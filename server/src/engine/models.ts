import { checksOf, type BoundRule, type Plan } from '../language/plan';
import { Mistake, unknownName, type Problems } from '../language/problems';
import type { Lookup } from '../language/rule';
import { nearest } from '../language/names';
import type { Store, StoreModel } from './store';

export const lookupOf = (check: BoundRule): Lookup => (check.params as [Lookup])[0];

export const lookupsOf = (plan: Plan): BoundRule[] => checksOf(plan).filter(({ rule }) => rule.lookup);

/** Throws a `Mistake` if the store has no such model or column. */
export function findModel({ model: name, plugin, column, scope }: Lookup, store: Store | undefined): StoreModel {
  if (!store) throw new Mistake('This rule needs a database. Pass the option "store".');
  const model = store.model(name, plugin);
  if (!model) throw unknownName('model', plugin ? `${name},${plugin}` : name, store.modelNames?.() ?? []);

  const known = model.columns;
  for (const wanted of [column, ...scope]) {
    if (known.includes(wanted)) continue;
    throw new Mistake(`The model "${name}" has no column "${wanted}" that can be looked up.`, nearest(wanted, known));
  }
  if (scope.length > 0 && !model.read) throw new Mistake('"scope" needs a store whose models have a "read" method.');
  return model;
}

export function checkModels(lookups: readonly BoundRule[], store: Store | undefined, problems: Problems): void {
  for (const check of lookups) problems.attempt(check.spot, () => findModel(lookupOf(check), store));
}
