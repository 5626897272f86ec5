/** What we do with Strapi 5's transactions besides joining them. */
import { outsideRequests } from '../../engine/claims/alarm';
import { asideOf } from '../../stores/sql/aside';
import type { Transaction } from '../../stores/sql/claims';
import type { Knex } from '../../stores/sql/knex';

type Work<T> = (transaction: object) => Promise<T>;

export type FirstStep = () => Promise<void>;

export interface Transactions {
  inTransaction(): boolean;
  /** Without `work`, and inside a transaction, it gives that one. */
  transaction: { (): Promise<{ get(): Transaction }>; <T>(work: Work<T>): Promise<T> };
}

/**
 * Runs `first` at the start of the transaction that `write`, a method of the Document Service, would open at once.
 * Nesting its transaction in ours would not do: Strapi leaves the context of a nested one set after the commit, and every
 * query of a hook that is not awaited would fail.
 */
export function beginWith<T>(db: Transactions, first: FirstStep | undefined, write: () => Promise<T>): Promise<T> {
  if (!first) return write();
  return new Promise((resolve, reject) => {
    const work: Work<T> = async (transaction) => {
      // Nothing is written yet, so the caller need not wait for a rollback, which a database that hangs will not answer.
      await first().catch((error: unknown) => (reject(error), Promise.reject(error)));
      const own = db.transaction;
      const restore = (): unknown => (db.transaction = own);
      db.transaction = ((inner?: Work<unknown>) => {
        restore();
        return inner ? inner(transaction) : db.transaction();
      }) as Transactions['transaction'];
      try {
        return write();
      } finally {
        restore();
      }
    };
    db.transaction(work).then(resolve, reject);
  });
}

/** Has Strapi's queries in `read` see what is committed by now, and not what the caller's transaction sees. */
export function asCommitted<T>(db: Transactions, read: () => Promise<T>): Promise<T> {
  const connection = asideOf((db as Transactions & { connection: Knex }).connection);
  const aside = Object.create(db, { connection: { value: connection } }) as Transactions;
  return outsideRequests.runInAsyncScope(() => aside.transaction(read));
}

/** The transaction that a call of the Document Service began in. */
const began = new WeakMap<object, object>();
/** The transactions in which a write has failed. */
const failed = new WeakSet<object>();

export function noteBeginning(call: object, transaction: object | undefined): void {
  if (transaction && !began.has(call)) began.set(call, transaction);
}

const watched = new WeakSet<object>();

/** A dry run delays a write, and meanwhile the transaction that it would have been in may be rolled back for any reason. */
export function noteRollback(transaction: object): void {
  if (watched.has(transaction)) return;
  watched.add(transaction);
  const own = transaction as { rollback(error?: unknown): unknown };
  const { rollback } = own;
  own.rollback = (error) => {
    failed.add(transaction);
    return rollback.call(own, error);
  };
}

export const noteFailure =
  (call: object) =>
  (error: unknown): never => {
    failed.add(began.get(call) ?? call);
    throw error;
  };

/**
 * A bulk action runs its entries side by side in one transaction. Once a refused one has rolled that back, an entry that
 * had not yet joined it would be written alone.
 */
export function throwIfLeftBehind(db: Transactions, call: object): void {
  if (failed.has(began.get(call) ?? call) && !db.inTransaction())
    throw new Error('Not written, since another write in its transaction has failed.');
}
