/** Where a record will be after a write, from what the request sends and what is stored. */
import { isBlank, isObject } from '../../language/values';
import { lookupOf } from '../models';
import type { Pending } from '../run';
import type { Probe, Store, StoredValues, StoreModel } from '../store';
import type { Budget } from './budget';
import { targetsOf } from './values';

const sentScope = ({ args }: Pending): unknown[] => (args as unknown[]).slice(1);

/** Whether the stored value of a column outlasts a write that sends `value` for it. */
function stays(value: unknown, store: Store | undefined): 'yes' | 'no' | 'maybe' {
  const relation = isObject(value) ? store?.relation?.(value) : undefined;
  return value === undefined || relation?.untouched ? 'yes' : relation?.mayStay ? 'maybe' : 'no';
}

export const lacksValues = (pending: Pending, store: Store | undefined): boolean =>
  pending.value === undefined || sentScope(pending).some((value) => stays(value, store) !== 'no');

/**
 * Every scope that the record may be in after the write. `undefined` if a scope is not what its column holds, in which
 * case nothing can be said to be free within it.
 */
export function scopesOf(
  pending: Pending,
  { model, stored }: { model: StoreModel; stored?: StoredValues },
  store: Store | undefined,
  budget: Budget,
): Probe['scope'][] | undefined {
  let scopes: Probe['scope'][] = [{}];
  const sent = sentScope(pending);
  for (const [index, column] of lookupOf(pending.check).scope.entries()) {
    const kept = stays(sent[index], store);
    const value = kept === 'no' ? sent[index] : stored?.[column];
    const targets = value === undefined || value === null ? [] : targetsOf(value, store);
    const described = model.column?.(column);
    if (!targets || (targets.length > 1 && !described?.list)) return undefined;
    if (targets.some((one) => !isBlank(one) && described?.cannotRead?.(one))) return undefined;
    // A record with a list is in the scope of each item.
    const outcomes = [...new Set(targets.length === 0 || kept === 'maybe' ? [...targets, null] : targets)];
    budget.expect(scopes.length * outcomes.length);
    scopes = scopes.flatMap((scope) => outcomes.map((outcome) => ({ ...scope, [column]: outcome })));
  }
  return scopes;
}
