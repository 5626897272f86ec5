/**
 * Asks many questions of one table in one statement. The values travel as a derived table that is joined to it, so the
 * database compares them, by its own collation and through its own indexes, and returns the numbers of those it found.
 */
import { groupBy } from '../../language/values';
import { dialectOf, select, type Knex } from './knex';
import type { SqlValue } from './values';

export interface Operand {
  value: SqlValue;
  /** A null of the type of the column that the value is compared with. */
  sample: string;
  lowerCase?: boolean;
}

/** SQL about the row `t`, with a `?` for each operand. */
export interface Condition {
  sql: string;
  operands: readonly Operand[];
}

/** Is there a row that meets the condition? Questions may share a number, which is then found if any of them is. */
export interface Question extends Condition {
  number: number;
}

/** SQLite takes 32,766 variables and 500 selects in a statement. The others take more. */
const MAX_VARIABLES = 32_000;
const MAX_SELECTS = 400;

export const allOf = (conditions: readonly Condition[]): Condition => ({
  sql: conditions.map(({ sql }) => sql).join(' and ') || '1 = 1',
  operands: conditions.flatMap(({ operands }) => operands),
});

function bind({ value, lowerCase }: Operand, bindings: unknown[]): string {
  if (typeof value === 'bigint') return `(${value})`;
  bindings.push(value);
  return lowerCase ? 'lower(?)' : '?';
}

function fill({ sql, operands }: Condition, write: (operand: Operand, index: number) => string): string {
  let index = -1;
  return sql.replace(/\?/g, () => write(operands[++index] as Operand, index));
}

/** The condition as SQL, with its values added to `bindings`. */
export const render = (condition: Condition, bindings: unknown[]): string =>
  fill(condition, (operand) => bind(operand, bindings));

/** Questions that differ in their values alone. */
type Group = [Question, ...Question[]];

/** The positions of the operands that differ within a group. The others are sent once. */
const varyingOf = (group: Group): number[] =>
  group[0].operands.flatMap(({ value }, index) =>
    group.some(({ operands }) => operands[index]?.value !== value) ? [index] : [],
  );

function selectFound(knex: Knex, table: string, group: Group, bindings: unknown[], lock = ''): string {
  const [first] = group;
  if (group.length === 1) {
    const where = render(first, bindings);
    return `select ${first.number} as n from (select 1 as one from ${table} as t where ${where} limit 1${lock}) as hit`;
  }
  const varying = varyingOf(group);
  const pick = ({ operands }: Question): Operand[] => operands.filter((_, index) => varying.includes(index));
  const values = dialectOf(knex).rows(
    ['n', ...varying.map((index) => `v${index}`)],
    ['null', ...pick(first).map(({ sample }) => sample)],
    group.map((question) => [question.number, ...pick(question).map((one) => bind(one, bindings))].join(', ')),
  );
  const on = fill(first, (operand, index) => (varying.includes(index) ? `p.v${index}` : bind(operand, bindings)));
  return `select distinct p.n from ${values} join ${table} as t on ${on}`;
}

/** As `findNumbers`, with a locking clause, which a part of a union cannot have. */
export async function findLocking(
  knex: Knex,
  table: string,
  all: readonly Question[],
  lock: string,
): Promise<number[]> {
  const found: number[] = [];
  for (const question of all) {
    const bindings: unknown[] = [];
    const rows = await select(knex, selectFound(knex, table, [question], bindings, lock), bindings);
    if (rows.length > 0) found.push(question.number);
  }
  return found;
}

/** The numbers of the questions that a row answers. Only what one statement cannot hold is split. */
export async function findNumbers(knex: Knex, table: string, questions: readonly Question[]): Promise<number[]> {
  if (questions.length === 0) return [];
  const bindings: unknown[] = [];
  const groups = [...groupBy(questions, ({ sql }) => sql).values()];
  const selects = groups.map((group) => selectFound(knex, table, group, bindings));
  if (bindings.length <= MAX_VARIABLES && selects.length <= MAX_SELECTS) {
    const rows = await select(knex, selects.join(' union all '), bindings);
    // The sample row is dropped here, since MariaDB would copy a `where` into each of thousands of selects.
    return rows.flatMap(({ n }) => (n === null ? [] : [Number(n)]));
  }
  const half = Math.ceil(questions.length / 2);
  const found = await findNumbers(knex, table, questions.slice(0, half));
  return found.concat(await findNumbers(knex, table, questions.slice(half)));
}
