/** Adds up the rows that answer each question. A record with several rows counts once, with the largest of their amounts. */
import type { Tallied, Tally } from '../../engine/store';
import { groupBy, isBlank } from '../../language/values';
import { minus, sum, type Exact } from '../../rules/decimals';
import { GroupSelect, groupsOf, MAX_SELECTS } from './batch';
import { Conditions } from './conditions';
import { dialectOf, quote, type Knex, type Row } from './knex';
import { fieldOf, hasKey, type TableSchema } from './schema';
import { Statement } from './statement';
import { TallyQuestions } from './tally-questions';

/** Gives rows of a question's number `n`, an `amount`, and how many `times` that counts. `undefined` if it is too large. */
export type Adder = (query: TallyQuery) => Promise<Row[] | undefined>;

/** Tallies that add up the same column. */
class TallyQuery {
  private readonly asked: TallyQuestions;

  constructor(
    private readonly knex: Knex,
    private readonly schema: TableSchema,
    private readonly locale: string | undefined,
    private readonly tallies: readonly Tally[],
  ) {
    this.asked = new TallyQuestions(schema, new Conditions(knex, schema), locale, tallies);
  }

  /** The database's own sums. */
  sums(): Promise<Row[] | undefined> {
    const { sum: exactSum } = dialectOf(this.knex);
    return this.select(this.knex, (pairs) => {
      const records = hasKey(this.schema)
        ? `select n, max(amount) as amount from (${pairs}) as m group by n, record`
        : pairs;
      if (exactSum) return `select n, ${exactSum('amount')} as amount, 1 as times from (${records}) as r group by n`;
      // SQLite would add in binary fractions, so it only counts the records of each amount.
      const exactly = "case when typeof(amount) = 'integer' then cast(amount as text) else amount end";
      return `select n, ${exactly} as amount, count(*) as times from (${records}) as r group by n, r.amount`;
    });
  }

  /** Each row that counts, as `n`, `id`, `record` and `amount`. With `ids`, only those, in a locking read. */
  rows(knex: Knex, ids?: readonly number[]): Promise<Row[] | undefined> {
    const from = (pairs: string): string => `select n, id, record, cast(amount as char) as amount from (${pairs}) as m`;
    return this.select(knex, from, ids);
  }

  /** Only what one statement cannot hold is split, and the parts of one tally stay together. */
  async answer(add: Adder): Promise<Tallied[]> {
    const { knex, schema, locale, tallies } = this;
    const rows = await add(this);
    if (!rows) {
      const half = Math.ceil(tallies.length / 2);
      const first = await new TallyQuery(knex, schema, locale, tallies.slice(0, half)).answer(add);
      return first.concat(await new TallyQuery(knex, schema, locale, tallies.slice(half)).answer(add));
    }
    const termOf = ({ amount, times }: Row): [unknown, number] => [isBlank(amount) ? 0 : amount, Number(times)];
    const totals = new Map([...groupBy(rows, ({ n }) => Number(n))].map(([n, all]) => [n, sum(all.map(termOf))]));
    const totalOf = (number = -1): Exact => totals.get(number) ?? 0;
    return this.asked.parts.map(({ rest, own, ownIsIn }) => ({
      others: ownIsIn ? minus(totalOf(rest), totalOf(own)) : totalOf(rest),
      own: totalOf(own),
    }));
  }

  private async select(
    knex: Knex,
    from: (pairs: string) => string,
    ids?: readonly number[],
  ): Promise<Row[] | undefined> {
    const { schema, locale, tallies } = this;
    const lock = ids ? ' lock in share mode' : '';
    const where = new Conditions(knex, schema, lock);
    const id = hasKey(schema) ? where.columnOf(schema.id) : '0';
    const only = ids ? [where.fixed(`${id} in (${ids})`)] : [];
    const { questions } = ids ? new TallyQuestions(schema, where, locale, tallies) : this.asked;
    const groups = groupsOf(questions.map(({ number, terms }) => ({ number, terms: [...terms, ...only] })));
    if (groups.length === 0) return [];

    const column = tallies[0]?.sum;
    const amount = column === undefined ? '1' : `coalesce(${where.columnOf(fieldOf(schema, column))}, 0)`;
    const [statement, read] = [new Statement(knex), { id, record: where.record(), amount }];
    const selects = groups.map((group) =>
      new GroupSelect(knex, statement, group).pairs(quote(knex, schema.table), read, lock),
    );
    const { fits, run } = statement.finish(from(selects.join(' union all ')));
    return (fits && groups.length <= MAX_SELECTS) || tallies.length === 1 ? run() : undefined;
  }
}

/** One statement for each column that is added up, and one for the counts. `locale` is absent where all locales count. */
export async function answerTallies(
  knex: Knex,
  schema: TableSchema,
  locale: string | undefined,
  tallies: readonly Tally[],
  add: Adder = (query) => query.sums(),
): Promise<Tallied[]> {
  const answers = new Map<Tally, Tallied>();
  for (const alike of groupBy(tallies, (tally) => tally.sum).values()) {
    const found = await new TallyQuery(knex, schema, locale, alike).answer(add);
    alike.forEach((tally, index) => answers.set(tally, found[index] as Tallied));
  }
  return tallies.map((tally) => answers.get(tally) as Tallied);
}
