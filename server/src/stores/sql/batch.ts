/**
 * Asks many questions of one table in one statement, which returns the numbers of those that a row answers.
 *
 * The table is read once, through an index if it has one, for the rows that hold any of the values. Only what those rows
 * hold is joined to the questions, so no plan can read the table again for each. The database does all the comparing.
 */
import { groupBy } from '../../language/values';
import { dialectOf, type Knex } from './knex';
import { Statement } from './statement';
import { askedOf, bindOperand, render, type Operand, type Term } from './terms';

/** Is there a row that meets all the terms? Questions may share a number, which is then found if any of them is. */
export interface Question {
  number: number;
  /** The first is about the column that is looked up. */
  terms: readonly Term[];
}

/** Questions that differ in their values alone. */
type Group = [Question, ...Question[]];

/** SQLite takes 500 selects in a statement. The others take more. */
export const MAX_SELECTS = 400;
/** A list of scopes lets an index that starts with the scope be used, but is tried with each of the values. */
const MAX_SCOPES_LISTED = 500;

const identity = ({ value }: Operand): unknown => (typeof value === 'object' ? JSON.stringify(value) : value);

const distinct = (all: readonly Operand[]): Operand[] => [...new Map(all.map((one) => [identity(one), one])).values()];

const varies = ([first, ...rest]: Term[]): boolean =>
  rest.some(({ operands }) => operands.some((one, at) => identity(one) !== identity(first?.operands[at] as Operand)));

export const groupsOf = (all: readonly Question[]): Group[] => [
  ...groupBy(all, ({ terms }) => terms.map(({ form }) => form.name).join('\0')).values(),
];

/** The select for one group. `h` has what the rows that may match hold, and `p` the questions. */
export class GroupSelect {
  private readonly where: string[] = [];
  private readonly held: string[] = [];
  private readonly on: string[] = [];
  /** The columns of `p`, each with an operand for every question. */
  private readonly columns: Operand[][] = [];

  constructor(
    private readonly knex: Knex,
    private readonly statement: Statement,
    private readonly group: Group,
  ) {
    group[0].terms.forEach((term, position) => {
      const all = group.map(({ terms }) => terms[position] as Term);
      if (varies(all)) this.join(all, position);
      else this.where.push(render(statement, term));
    });
  }

  sql(table: string, lock: string): string {
    const { group } = this;
    const any = `(select 1 as one ${this.from(table)} limit 1${lock}) as hit`;
    if (group.length === 1) return `select ${group[0].number} as n from ${any}`;
    if (this.held.length === 0) return `select p.n from ${this.questions()} cross join ${any}`;
    const matches = dialectOf(this.knex).exists(`from ${this.kept(table)} where ${this.on.join(' and ')}`);
    return `select p.n from ${this.questions()} where ${matches}`;
  }

  /** A row for each question and each row that answers it, with `n` and what is `read` of it. That must tell rows apart. */
  pairs(table: string, read: Readonly<Record<string, string>>, lock: string): string {
    if (!lock) this.narrow();
    const columns = Object.entries(read).map(([name, sql]) => `${this.hold(sql)} as ${name}`);
    const from = `${this.questions()} cross join ${this.kept(table, lock)}`;
    return `select p.n as n, ${columns} from ${from} where ${[...this.on, 'p.n is not null'].join(' and ')}`;
  }

  /** With no value to look up, only a scope can keep the whole table from being read. */
  private narrow(): void {
    const { group, statement } = this;
    group[0].terms.forEach(({ form }, position) => {
      const values = form.narrow ? distinct(group.map(({ terms }) => terms[position]?.operands[0] as Operand)) : [];
      if (!form.narrow || values.length > MAX_SCOPES_LISTED || values.some(({ value }) => value === null)) return;
      this.where.push(form.narrow(values.map((one) => askedOf(form, [bindOperand(statement, one)]))));
    });
  }

  private from(table: string): string {
    return `from ${table} as t where ${this.where.join(' and ') || '1 = 1'}`;
  }

  private questions(): string {
    const { group, columns, statement } = this;
    return dialectOf(this.knex).rows(
      ['n', ...columns.map((_, index) => `v${index}`)],
      ['null', ...columns.map(([first]) => first?.sample as string)],
      group.map(({ number }, at) =>
        [number, ...columns.map((all) => bindOperand(statement, all[at] as Operand))].join(),
      ),
    );
  }

  /** `distinct` keeps the database from merging `h` into what is around it. */
  private kept(table: string, lock = ''): string {
    const whole = `select ${this.held} from ${table} as t`;
    return dialectOf(this.knex).kept(`select distinct ${this.held} ${this.from(table)}${lock}`, whole);
  }

  private join(all: Term[], position: number): void {
    const { form, operands } = all[0] as Term;
    const { digest, sameOrNull } = dialectOf(this.knex);
    const columns = operands.map((_, at) => all.map((term) => term.operands[at] as Operand));
    const names = columns.map((column) => `p.v${this.columns.push(column) - 1}`);
    const asked = askedOf(form, form.cast ? names.map(form.cast) : names);
    const held = this.hold(form.row);
    if (form.test) return void this.on.push(form.test(held, asked));

    const values = form.asked ? [] : (columns[0] as Operand[]);
    const present = distinct(values.filter(({ value }) => value !== null));
    const bind = (operand: Operand): string => bindOperand(this.statement, operand);
    const hasNull = values.some(({ value }) => value === null);
    if (!form.asked && (position === 0 || present.length <= MAX_SCOPES_LISTED)) {
      this.where.push(`(${form.row} in (${present.map(bind).join()})${hasNull ? ` or ${form.row} is null` : ''})`);
    }

    const same = (left: string, right: string): string =>
      hasNull ? sameOrNull(left, right, bind(present[0] as Operand)) : `${left} = ${right}`;
    if (!form.isText || !digest) return void this.on.push(same(held, asked));
    // `is true` keeps the texts themselves out of the join's index.
    this.on.push(same(this.hold(digest(form.row)), digest(asked)), `(${same(held, asked)}) is true`);
  }

  private hold(sql: string): string {
    this.held.push(`${sql} as c${this.held.length}`);
    return `h.c${this.held.length - 1}`;
  }
}

/**
 * The numbers of the questions that a row answers. Only what one statement cannot hold is split, and questions with a
 * locking clause, which a part of a union cannot have.
 */
export async function findNumbers(knex: Knex, table: string, all: readonly Question[], lock = ''): Promise<number[]> {
  if (all.length === 0) return [];
  const groups = groupsOf(all);
  if (all.length === 1 || (!lock && groups.length <= MAX_SELECTS)) {
    const statement = new Statement(knex);
    const selects = groups.map((group) => new GroupSelect(knex, statement, group).sql(table, lock));
    const { fits, run } = statement.finish(selects.join(' union all '));
    // The sample rows are dropped here, since MariaDB would copy a `where` into each of thousands of selects.
    if (fits || all.length === 1) return (await run()).flatMap(({ n }) => (n === null ? [] : [Number(n)]));
  }
  // Questions of one form stay together, as each form costs a statement one reading of the table.
  const [sorted, half] = [groups.flat(), Math.ceil(all.length / 2)];
  const found = await findNumbers(knex, table, sorted.slice(0, half), lock);
  return found.concat(await findNumbers(knex, table, sorted.slice(half), lock));
}
