/** What the claims of Strapi 4 and 5 need: its transactions, and a table that its schema sync spares. */
import { StoreError } from '../engine/result';
import type { Store } from '../engine/store';
import { CLAIM_TABLE, ClaimTable, type Transaction } from './sql/claims';
import { trafficOf } from './sql/traffic';
import { inSchema, type Database } from './strapi-tables';

type Kept = string | { name: string };

export interface CoreStore {
  get(query: object): Promise<unknown>;
  set(query: object): Promise<unknown>;
}

export async function transactionOf(
  db: Pick<Database, 'inTransaction' | 'transaction'>,
): Promise<Transaction | undefined> {
  return db.inTransaction?.() ? (await db.transaction()).get() : undefined;
}

export async function isQueued(db: Database, since: number): Promise<boolean> {
  return trafficOf((await transactionOf(db)) ?? db.connection).isQueued(since);
}

/** When a schema changes, Strapi 4 drops every table that is neither its own nor in this list. */
async function keepTable(store: CoreStore): Promise<void> {
  const query = { type: 'core', key: 'persisted_tables' };
  const kept = ((await store.get(query)) ?? []) as Kept[];
  if (kept.some((table) => (typeof table === 'string' ? table : table.name) === CLAIM_TABLE)) return;
  await store.set({ ...query, value: [...kept, { name: CLAIM_TABLE }] });
}

/** By transaction, what has to hold when it commits. */
const conditions = new WeakMap<Transaction, (() => Promise<void>)[]>();

/** Strapi rolls back a transaction whose `commit` rejects. */
function beforeCommit(transaction: Transaction, check: () => Promise<void>): void {
  const known = conditions.get(transaction);
  if (known) return void known.push(check);
  const checks = [check];
  conditions.set(transaction, checks);
  const { commit } = transaction;
  transaction.commit = async (value) => {
    try {
      await Promise.all(checks.map((one) => one()));
      await commit(value);
      // Knex tells only here of a commit that has failed, as it does when PostgreSQL has ended a stalled transaction.
      await transaction.executionPromise;
    } catch (cause) {
      throw new StoreError(cause);
    }
  };
}

export function strapiClaims(strapi: {
  db: Database;
  store: CoreStore;
}): Pick<Store, 'claim' | 'prepareClaims' | 'transaction' | 'isQueued'> {
  let known: ClaimTable | undefined;
  const table = (): ClaimTable => (known ??= new ClaimTable(strapi.db.connection, inSchema(strapi.db, CLAIM_TABLE)));
  return {
    claim: async (keys, ms) => table().claim(keys, ms, await transactionOf(strapi.db)),
    prepareClaims: () => keepTable(strapi.store).then(() => table().prepare()),
    isQueued: (since) => isQueued(strapi.db, since),
    async transaction() {
      const transaction = await transactionOf(strapi.db);
      if (!transaction) return undefined;
      // On SQLite a transaction that has written keeps every other process from claiming.
      if (transaction.client.dialect === 'sqlite3') return { ended: transaction.executionPromise };
      return { ended: transaction.executionPromise, beforeCommit: (check) => beforeCommit(transaction, check) };
    },
  };
}
