import type { Probe, RecordKey, Scalar } from '../../engine/store';
import { allOf, findLocking, findNumbers, render, type Condition, type Question } from './batch';
import { Conditions, plain } from './conditions';
import { dialectOf, select, type Knex } from './knex';
import { isLink, type Column, type Link, type TableSchema } from './schema';
import { fromDriver } from './values';

/** SQLite, and PostgreSQL in the C locale, know the case of ASCII letters only. */
function spellings(value: Scalar, ignoreCase: boolean): Scalar[] {
  if (!ignoreCase || typeof value !== 'string') return [value];
  const lower = value.toLowerCase();
  return lower === value.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) ? [value] : [value, lower];
}

const arePossible = (conditions: (Condition | undefined)[]): conditions is Condition[] =>
  !conditions.includes(undefined);

/**
 * The lookups of one table, over a connection or a transaction.
 * `locale` is absent where all locales count, and `lock` is the clause of a locking read.
 */
export class Table {
  private readonly where: Conditions;

  constructor(
    private readonly knex: Knex,
    private readonly schema: TableSchema,
    private readonly locale?: string,
    private readonly lock = '',
  ) {
    this.where = new Conditions(knex, schema, lock);
  }

  async has(name: string, probes: readonly Probe[]): Promise<boolean[]> {
    const field = this.field(name);
    const questions = probes.flatMap((probe, number) => this.questions(field, probe, number));
    const { knex, lock } = this;
    const table = this.where.name(this.schema.table);
    const found = new Set(
      await (lock ? findLocking(knex, table, questions, lock) : findNumbers(knex, table, questions)),
    );
    return probes.map((_, number) => found.has(number));
  }

  async read({ id }: RecordKey, names: readonly string[]): Promise<Record<string, Scalar | null> | undefined> {
    const { where, schema, locale } = this;
    const record = id === undefined ? plain('1 = 1') : where.isRecord(id);
    if (!record) return undefined;

    const fields = names.map((name) => this.field(name));
    const inLocale = schema.locale && locale !== undefined ? where.inLocale(schema.locale, locale, id) : undefined;
    const bindings: unknown[] = [];
    const columns = [
      ...fields.map((field, index) => `${this.exactly(field)} as c${index}`),
      `case when ${render(inLocale ?? plain('1 = 1'), bindings)} then 0 else 1 end as elsewhere`,
    ];
    // An update is applied to the draft.
    const order = schema.published ? `elsewhere, t.${where.name(schema.published)} is not null` : 'elsewhere';
    const from = `${where.name(schema.table)} as t where ${render(record, bindings)}`;
    const [row] = await select(
      this.knex,
      `select ${columns.join(', ')} from ${from} order by ${order} limit 1`,
      bindings,
    );
    if (!row) return undefined;

    // A new translation starts with only what the locales share.
    const valueOf = (field: Column | Link, index: number): Scalar | null =>
      field.localized && Number(row.elsewhere) === 1
        ? null
        : fromDriver(row[`c${index}`], isLink(field) ? field.target.id.type : field.type);
    return Object.fromEntries(fields.map((field, index) => [names[index], valueOf(field, index)]));
  }

  private questions(field: Column | Link, probe: Probe, number: number): Question[] {
    const { where, schema, locale } = this;
    const { value, scope, ignoreCase, published, except } = probe;
    // A single type has no record but its own.
    if (except && except.id === undefined) return [];

    const fixed = [...Object.entries(scope), ...Object.entries(probe.where ?? {})];
    const others = fixed.map(([name, wanted]) => where.equals(this.field(name), wanted));
    if (published && schema.published) others.push(plain(`t.${where.name(schema.published)} is not null`));
    if (except?.id !== undefined) others.push(where.isOther(except.id));
    if (field.localized && !probe.anyLocale && schema.locale && locale !== undefined) {
      others.push(where.inLocale(schema.locale, locale, except?.id));
    }

    return spellings(value, ignoreCase).flatMap((spelling) => {
      const conditions = [where.equals(field, spelling, ignoreCase), ...others];
      return arePossible(conditions) ? [{ ...allOf(conditions), number }] : [];
    });
  }

  /** A driver would round a large whole number. */
  private exactly(field: Column | Link): string {
    const value = this.where.valueOf(field);
    return !isLink(field) && field.type === 'biginteger' ? `cast(${value} as ${dialectOf(this.knex).textType})` : value;
  }

  private field(name: string): Column | Link {
    const field = this.schema.fields.get(name);
    if (!field) throw new Error(`The table ${this.schema.table} has no column for "${name}".`);
    return field;
  }
}
