import type { Knex } from './knex';

export interface Aside extends Knex {
  /** Begins a transaction, which the caller has to end. */
  transaction(): Promise<Knex>;
}

type Client = Knex['client'] & { transaction(container: (transaction: Knex) => void): PromiseLike<unknown> };

/** A probe of a table may hang on that table's lock, and must not hold up the claims. */
const known = { claims: new WeakMap<object, Aside>(), probes: new WeakMap<object, Aside>() };

/**
 * One more connection to the same database, outside the app's pool. A caller in a transaction cannot borrow a second one
 * from that: two such callers would empty a pool of two and wait for ever. It closes after a second without use.
 */
export function asideOf({ client }: Knex, use: keyof typeof known = 'claims'): Aside {
  let aside = known[use].get(client);
  if (!aside) {
    const { config } = client;
    const pool = { ...config.pool, min: 0, max: 1, idleTimeoutMillis: 1000 };
    const own = new (client.constructor as new (config: object) => Client)({ ...config, pool });
    aside = {
      client: own,
      raw: (sql, bindings) => own.raw(sql, bindings),
      select: (columns) => own.queryBuilder().select(columns),
      transaction: () => new Promise((resolve, reject) => own.transaction(resolve).then(undefined, reject)),
    };
    known[use].set(client, aside);
  }
  return aside;
}
