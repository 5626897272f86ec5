import { lookupOf } from '../models';
import type { Pending } from '../run';
import type { StoreModel } from '../store';
import type { Hold } from './hold';
import { claimedColumn, keysOf, type Claimed } from './keys';

/** What one rule needs to stay as it finds it. */
export interface Claim {
  pending: Pending;
  model: StoreModel;
  probes: Claimed[];
}

/** Names a record among the claims. */
export const recordName = (model: string, id: unknown): string => `${model}\0${String(id)}`;

/** The one record that every probe leaves out, if there is one. */
function soleRecord(all: readonly Claim[]): string | undefined {
  const records = all.map(({ model, probes: [probe] }) =>
    probe?.except?.id === undefined ? undefined : recordName(model.name, probe.except.id),
  );
  return new Set(records).size === 1 ? records[0] : undefined;
}

/** Resolves when no other write holds any of the values. */
export async function claimValues(hold: Hold, all: readonly Claim[]): Promise<void> {
  const wanted: string[] = [];
  for (const { pending, model, probes } of all) {
    const keys = keysOf(hold.ledger.columns, model, claimedColumn(lookupOf(pending.check))).of(probes);
    pending.claims = Array.isArray(keys) ? keys : await keys;
    for (const key of pending.claims) wanted.push(key);
  }
  if (hold.writes === undefined) hold.updates = soleRecord(all);
  await hold.take(wanted);
}
