import type { Schema } from '../../content/schema';
import type { Turn } from '../../engine/claims/entries';
import { recordName } from '../../engine/claims/values';
import type { Setup } from '../../engine/options';
import type { EntryTable } from './entry-table';

/** Only the writes in one line wait for each other. */
export interface Line extends Pick<Turn, 'acrossProcesses'> {
  name: string;
}

/**
 * Requests have a line of their own. A write that the app runs through a queue is not known to belong to its request,
 * and would otherwise wait for it.
 */
export const REQUESTS: Line = { name: 'requests', acrossProcesses: true };
export const UNLOCKED_WRITES: Line = { name: 'writes', acrossProcesses: true };

const LOCKING_WRITES: Line = { name: 'locking', acrossProcesses: false };
const lines = new WeakMap<object, Line>();
let lastLine = 0;

/** For writes that lock their rows. Those of one transaction share its locks, so they need a line of their own. */
export function lineIn(transaction: object | undefined): Line {
  if (!transaction) return LOCKING_WRITES;
  const line = lines.get(transaction) ?? { name: String(++lastLine), acrossProcesses: false };
  lines.set(transaction, line);
  return line;
}

/** An entry's name among the claims, the same for its routes and for `enforce`. */
export const entryName = ({ store }: Setup, { uid }: Schema, id: unknown): string =>
  recordName(store?.model(uid)?.name ?? uid, id);

export const turnOf = (table: EntryTable, entries: readonly string[], { name, acrossProcesses }: Line): Turn => ({
  keys: entries.map((entry) => `\0${name}\0${entry}`),
  acrossProcesses,
  isQueued: (since) => table.isQueued(since),
});
