/** The two things that we do with Strapi 5's transactions besides joining them. */
import { outsideRequests } from '../../engine/claims/alarm';
import { asideOf } from '../../stores/sql/aside';
import type { Transaction } from '../../stores/sql/claims';
import type { Knex } from '../../stores/sql/knex';

type Work<T> = (transaction: object) => Promise<T>;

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
export function beginWith<T>(db: Transactions, first: () => Promise<void>, write: () => Promise<T>): Promise<T> {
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
