import type { RefusedEntry } from '../contract.js';

const listeners = new Set<() => void>();
let entries: RefusedEntry[] = [];

/** The entries that stopped the last bulk publish, as a store for `useSyncExternalStore`. */
export const bulkRefusals = {
  get: (): RefusedEntry[] => entries,
  set(refused: RefusedEntry[]): void {
    entries = refused;
    listeners.forEach((listener) => listener());
  },
  subscribe(listener: () => void): () => void {
    listeners.add(listener);
    return () => listeners.delete(listener);
  },
};
