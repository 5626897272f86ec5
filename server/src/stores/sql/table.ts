import type { Probe, RecordKey, Scalar, Tallied, Tally } from '../../engine/store';
import { findNumbers, type Question } from './batch';
import { Conditions } from './conditions';
import { withCatalog } from './declared';
import { dialectOf, quote, type Knex } from './knex';
import { fieldOf, isLink, type Column, type Link, type TableSchema } from './schema';
import { Statement } from './statement';
import { render, withAnyOf, type Term } from './terms';
import { answerTallies, type Adder } from './totals';
import { fromDriver } from './values';

/** Enough for the drafts and locales of two records. */
const MOST_ROWS_FOUND = 1000;

/**
 * The lookups of one table, over a connection or a transaction.
 * `locale` is absent where all locales count, and `lock` is the clause of a locking read.
 */
export class Table {
  constructor(
    private readonly knex: Knex,
    private readonly schema: TableSchema,
    private readonly locale?: string,
    private readonly lock = '',
  ) {}

  async has(name: string, probes: readonly Probe[]): Promise<boolean[]> {
    const { knex, lock } = this;
    const schema = await withCatalog(knex, this.schema);
    const where = new Conditions(knex, schema, lock);
    // Creates get the same term as updates, with no record in it, so that one reading of the table serves both.
    const excepts = probes.some(({ except }) => except?.id !== undefined && where.isRecord(except.id));
    const questions = probes.flatMap((probe, number): Question[] => {
      const ways = this.waysToMatch(schema, where, name, probe);
      return (excepts ? withAnyOf(ways, [where.isOther(probe.except?.id)]) : ways).map((terms) => ({ number, terms }));
    });
    const found = new Set(await findNumbers(knex, quote(knex, schema.table), questions, lock));
    return probes.map((_, number) => found.has(number));
  }

  async read({ id }: RecordKey, names: readonly string[]): Promise<Record<string, Scalar | null> | undefined> {
    const { knex, locale } = this;
    const schema = await withCatalog(knex, this.schema);
    const where = new Conditions(knex, schema, this.lock);
    const record = id === undefined ? where.fixed('1 = 1') : where.isRecord(id);
    if (!record) return undefined;

    const fields = names.map((name) => fieldOf(schema, name));
    const [inLocale] = schema.locale && locale !== undefined ? where.inLocale(schema.locale, locale, id) : [];
    const statement = new Statement(knex);
    const columns = [
      ...fields.map((field, index) => `${this.exactly(field, where.columnOf(field))} as c${index}`),
      `case when ${inLocale ? render(statement, inLocale) : '1 = 1'} then 0 else 1 end as elsewhere`,
    ];
    // An update is applied to the draft.
    const order = schema.published ? `elsewhere, ${where.isPublished(schema.published)}` : 'elsewhere';
    const from = `${quote(knex, schema.table)} as t where ${render(statement, record)}`;
    const [row] = await statement.finish(`select ${columns.join(', ')} from ${from} order by ${order} limit 1`).run();
    if (!row) return undefined;

    // A new translation starts with only what the locales share.
    const valueOf = (field: Column | Link, index: number): Scalar | null =>
      field.localized && Number(row.elsewhere) === 1
        ? null
        : fromDriver(row[`c${index}`], isLink(field) ? field.target.id.type : field.type);
    return Object.fromEntries(fields.map((field, index) => [names[index], valueOf(field, index)]));
  }

  async find(values: Probe['scope']): Promise<(string | number)[]> {
    const { knex, locale } = this;
    const schema = await withCatalog(knex, this.schema);
    const where = new Conditions(knex, schema);
    const fields = Object.entries(values).map(([name, value]) => [fieldOf(schema, name), value] as const);
    const terms = fields.map(([field, value]) => where.inScope(field, value));
    if (schema.locale && locale !== undefined && fields.some(([field]) => !isLink(field) && field.localized))
      terms.push(where.inLocale(schema.locale, locale));
    if (terms.some((anyOf) => anyOf.length === 0)) return [];

    const statement = new Statement(knex);
    const matches = terms.map((anyOf) => `(${anyOf.map((term) => render(statement, term)).join(' or ')})`);
    const key = schema.document ?? schema.id;
    const columns = `${this.exactly(key, where.columnOf(key))} as id, ${this.exactly(key, where.record())} as record`;
    const from = `${quote(knex, schema.table)} as t where ${matches.join(' and ')}`;
    const rows = await statement.finish(`select ${columns} from ${from} limit ${MOST_ROWS_FOUND}`).run();
    return [...new Map(rows.map(({ id, record }) => [String(record), String(fromDriver(id, key.type))])).values()];
  }

  async tally(tallies: readonly Tally[], add?: Adder): Promise<Tallied[]> {
    return answerTallies(this.knex, await withCatalog(this.knex, this.schema), this.locale, tallies, add);
  }

  /** A row answers the probe if it meets all the terms of any one way. */
  private waysToMatch(schema: TableSchema, where: Conditions, name: string, probe: Probe): Term[][] {
    const { value, scope, ignoreCase, published, except } = probe;
    // A single type has no record but its own.
    if (except && except.id === undefined) return [];

    const field = fieldOf(schema, name);
    let ways = ignoreCase ? where.equalsInAnyCase(field, value) : withAnyOf([[]], where.equals(field, value));
    for (const [other, wanted] of [...Object.entries(scope), ...Object.entries(probe.where ?? {})]) {
      ways = withAnyOf(ways, where.inScope(fieldOf(schema, other), wanted));
    }
    if (published && schema.published) ways = withAnyOf(ways, [where.fixed(where.isPublished(schema.published))]);
    if (field.localized && !probe.anyLocale && schema.locale && this.locale !== undefined) {
      ways = withAnyOf(ways, where.inLocale(schema.locale, this.locale, except?.id));
    }
    return ways;
  }

  /** A driver would round a large whole number. */
  private exactly(field: Column | Link, sql: string): string {
    if (isLink(field)) return sql;
    return (
      field.exactly?.(sql) ?? (field.type === 'biginteger' ? `cast(${sql} as ${dialectOf(this.knex).textType})` : sql)
    );
  }
}
