import type { Pending } from '../run';
import type { Probe, StoreModel } from '../store';
import type { Hold } from './hold';
import { keysOf } from './keys';

/** The probes by which one rule asks that its values be free. */
export interface UniqueValues {
  pending: Pending;
  batch: { model: StoreModel; column: string };
  probes: Probe[];
}

/** Names a record among the claims. */
export const recordName = (model: string, id: unknown): string => `${model}\0${String(id)}`;

/** The one record that every probe leaves out, if there is one. */
function soleRecord(all: readonly UniqueValues[]): string | undefined {
  const records = all.map(({ batch, probes: [probe] }) =>
    probe?.except?.id === undefined ? undefined : recordName(batch.model.name, probe.except.id),
  );
  return new Set(records).size === 1 ? records[0] : undefined;
}

/** Resolves when no other write holds any of the values. */
export async function claimValues(hold: Hold, all: readonly UniqueValues[]): Promise<void> {
  const wanted: string[] = [];
  for (const { pending, batch, probes } of all) {
    const keys = keysOf(hold.ledger.columns, batch.model, batch.column).of(probes);
    pending.claims = Array.isArray(keys) ? keys : await keys;
    for (const key of pending.claims) wanted.push(key);
  }
  if (hold.writes === undefined) hold.updates = soleRecord(all);
  await hold.take(wanted);
}
