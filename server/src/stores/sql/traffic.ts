/** Tells a query that waits behind the app's other work from one that the database does not answer. */
import { performance } from 'perf_hooks';
import type { Knex } from './knex';

/** Keeps a transaction from looking idle to the database. Its answer is no sign of progress. */
export const KEEP_ALIVE = 'select 1 as alive';

/** What Knex says of a query. `BEGIN` and `COMMIT` have no `method`, and their answers no event. */
interface Sent {
  __knexUid: string;
  method?: string;
  sql?: string;
}

interface Client {
  on(event: 'query', listener: (query: Sent) => void): unknown;
  on(event: 'query-response' | 'query-error', listener: (outcome: unknown, query: Sent) => void): unknown;
  /** A transaction has none. */
  pool?: { max: number; numUsed(): number; numPendingAcquires(): number };
}

class Traffic {
  private lastAnswer = -Infinity;
  /** The connections on which a query is unanswered. */
  private readonly waiting = new Set<string>();

  constructor(private readonly client: Client) {
    const answered = (_: unknown, query: Sent): void => {
      if (query.sql !== KEEP_ALIVE) this.lastAnswer = performance.now();
      this.waiting.delete(query.__knexUid);
    };
    client.on('query', (query) => query.method && this.waiting.add(query.__knexUid));
    client.on('query-response', answered);
    client.on('query-error', answered);
  }

  /** A transaction's queries queue on its one connection, and all others for a connection of the pool. */
  isQueued(since: number): boolean {
    const { pool } = this.client;
    const hasAnswered = this.lastAnswer >= since;
    if (!pool) return hasAnswered;
    if (pool.numPendingAcquires() === 0) return false;
    // Transactions that are idle may hold every connection, which is no fault of the database.
    return hasAnswered || (this.waiting.size === 0 && pool.numUsed() >= pool.max);
  }
}

const known = new WeakMap<object, Traffic>();

/** The traffic of a pool or a transaction, from the first call on. */
export function trafficOf({ client }: Knex): Traffic {
  const traffic = known.get(client) ?? new Traffic(client as unknown as Client);
  known.set(client, traffic);
  return traffic;
}
