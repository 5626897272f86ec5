/** What the claims of Strapi 4 and 5 need: its transactions, and a table that its schema sync spares. */
import type { Store } from '../engine/store';
import { CLAIM_TABLE, ClaimTable } from './sql/claims';
import { inSchema, type Database, type Transaction } from './strapi-tables';

type Kept = string | { name: string };

export interface CoreStore {
  get(query: object): Promise<unknown>;
  set(query: object): Promise<unknown>;
}

export async function transactionOf(db: Database): Promise<Transaction | undefined> {
  return db.inTransaction?.() ? (await db.transaction()).get() : undefined;
}

/** When a schema changes, Strapi 4 drops every table that is neither its own nor in this list. */
async function keepTable(store: CoreStore): Promise<void> {
  const query = { type: 'core', key: 'persisted_tables' };
  const kept = ((await store.get(query)) ?? []) as Kept[];
  if (kept.some((table) => (typeof table === 'string' ? table : table.name) === CLAIM_TABLE)) return;
  await store.set({ ...query, value: [...kept, { name: CLAIM_TABLE }] });
}

export function strapiClaims(strapi: {
  db: Database;
  store: CoreStore;
}): Pick<Store, 'claim' | 'prepareClaims' | 'transaction'> {
  let known: ClaimTable | undefined;
  const table = (): ClaimTable => (known ??= new ClaimTable(strapi.db.connection, inSchema(strapi.db, CLAIM_TABLE)));
  return {
    claim: async (keys, ms) => table().claim(keys, ms, await transactionOf(strapi.db)),
    prepareClaims: () => keepTable(strapi.store).then(() => table().prepare()),
    async transaction() {
      const transaction = await transactionOf(strapi.db);
      return transaction && { ended: transaction.executionPromise };
    },
  };
}
