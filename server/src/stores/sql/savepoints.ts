/**
 * On PostgreSQL a failed statement aborts its transaction. One savepoint around all of our work would not do: a bulk action
 * runs its entries side by side in one transaction, and rolling back would undo their writes too. So each statement gets
 * its own, queued on the connection in the same tick, which lets nothing in between.
 */
import { AsyncLocalStorage } from 'async_hooks';
import type { Knex } from './knex';

interface Connection {
  query(sql: string): Promise<unknown>;
}

/** Knex makes a client for each transaction, whose `_query` hands a statement to the driver at once. */
interface Client {
  _query(connection: Connection, statement: { method?: string }): Promise<unknown>;
}

const SAVEPOINT = 'savepoint request_validator';
const READS = ['select', 'first', 'pluck'];

/** The time limit, in milliseconds, of the work whose statements get savepoints. */
const limits = new AsyncLocalStorage<number>();
const prepared = new WeakSet<Client>();

function prepare(client: Client): void {
  const send = client._query.bind(client);
  client._query = (connection, statement) => {
    const limit = limits.getStore();
    if (limit === undefined) return send(connection, statement);
    const queue = (sql: string): Promise<unknown> => connection.query(sql).catch(() => undefined);
    const isRead = READS.includes(statement.method ?? '');

    // A read that hangs would hold up the caller's write, which needs the same connection. The rollback lifts the limit.
    void queue(isRead ? `${SAVEPOINT}; set local statement_timeout = ${limit}` : SAVEPOINT);
    const answer = send(connection, statement);
    // What a custom rule writes is kept. After a failed statement this fails too, and leaves the first savepoint.
    if (!isRead) void queue(`release ${SAVEPOINT}; ${SAVEPOINT}`);
    const ended = queue(`rollback to ${SAVEPOINT}; release ${SAVEPOINT}`);
    return answer.finally(() => ended);
  };
}

/** Runs `work` so that no statement of its own can abort `transaction`. */
export function withSavepoints<T>(transaction: Knex | undefined, limit: number, work: () => Promise<T>): Promise<T> {
  if (transaction?.client.dialect !== 'postgresql') return work();
  const client = transaction.client as unknown as Client;
  if (!prepared.has(client)) prepare(client);
  prepared.add(client);
  return limits.run(limit, work) as Promise<T>;
}
