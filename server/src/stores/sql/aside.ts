import type { Knex } from './knex';

const known = new WeakMap<object, Knex>();

/**
 * One more connection to the same database, outside the app's pool. A caller in a transaction cannot borrow a second one
 * from that: two such callers would empty a pool of two and wait for ever. It closes after a second without use.
 */
export function asideOf({ client }: Knex): Knex {
  let aside = known.get(client);
  if (!aside) {
    const { config } = client;
    const pool = { ...config.pool, min: 0, max: 1, idleTimeoutMillis: 1000 };
    const own = new (client.constructor as new (config: object) => Knex['client'])({ ...config, pool });
    aside = {
      client: own,
      raw: (sql, bindings) => own.raw(sql, bindings),
      select: (columns) => own.queryBuilder().select(columns),
    };
    known.set(client, aside);
  }
  return aside;
}
