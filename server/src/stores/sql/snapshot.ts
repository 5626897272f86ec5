/**
 * A transaction on MySQL or MariaDB reads from the moment of its first query, and would miss the write that it has just
 * waited for. A locking read sees that write, but makes writes of other values deadlock, so it is the last resort.
 */
import type { Probe, Tallied, Tally } from '../../engine/store';
import { groupBy } from '../../language/values';
import { compare } from '../../rules/decimals';
import { asideOf } from './aside';
import type { Knex, Row } from './knex';
import type { TableSchema } from './schema';
import { Table } from './table';

export interface Place {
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

/**
 * As `Table.tally`, counting both. Two sums cannot be combined, so the rows are read in both places, and only those on
 * which the two differ are read once more, by their ids and with a lock.
 */
export function tallyByNow(
  { pool, transaction, schema, locale }: Place,
  tallies: readonly Tally[],
): Promise<Tallied[]> {
  return new Table(transaction, schema, locale).tally(tallies, async (query) => {
    const [inside, committed] = await Promise.all([query.rows(transaction), query.rows(asideOf(pool))]);
    if (!inside || !committed) return undefined;
    const doubtful = new Set([...notIn(committed, inside), ...notIn(inside, committed)].map(({ id }) => Number(id)));
    const latest = doubtful.size > 0 ? await query.rows(transaction, [...doubtful]) : [];
    if (!latest) return undefined;
    const rows = [...inside.filter(({ id }) => !doubtful.has(Number(id))), ...latest];
    return [...groupBy(rows, ({ n, record }) => `${n} ${record}`).values()].map((versions) => ({
      ...versions.reduce((largest, row) => (compare(row.amount, largest.amount) > 0 ? row : largest)),
      times: 1,
    }));
  });
}

function notIn(others: readonly Row[], rows: readonly Row[]): Row[] {
  const known = new Set(others.map((row) => JSON.stringify(row)));
  return rows.filter((row) => !known.has(JSON.stringify(row)));
}
