/**
 * A transaction on MySQL or MariaDB reads from the moment of its first query, and would miss the write that it has just
 * waited for. A locking read sees that write, but makes writes of other values deadlock, so it is the last resort.
 */
import type { Probe } from '../../engine/store';
import { asideOf } from './aside';
import type { Knex } from './knex';
import type { TableSchema } from './schema';
import { Table } from './table';

interface Place {
  pool: Knex;
  transaction: Knex;
  schema: TableSchema;
  locale: string | undefined;
}

/** As `Table.has`, counting both what the transaction has written and all that has been committed. */
export async function hasByNow(place: Place, column: string, probes: readonly Probe[]): Promise<boolean[]> {
  const { pool, transaction, schema, locale } = place;
  const [inside, committed] = (await Promise.all(
    [transaction, asideOf(pool)].map((knex) => new Table(knex, schema, locale).has(column, probes)),
  )) as [boolean[], boolean[]];

  // Either another write has taken the value since, or this transaction has freed it.
  const doubtful = probes.filter((_, index) => committed[index] && !inside[index]);
  if (doubtful.length === 0) return inside;
  const latest = await new Table(transaction, schema, locale, ' lock in share mode').has(column, doubtful);
  const taken = new Set(doubtful.filter((_, index) => latest[index]));
  return probes.map((probe, index) => inside[index] === true || taken.has(probe));
}
