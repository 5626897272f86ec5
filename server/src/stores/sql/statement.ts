/** Lets SQL be put together in any order, and a value stand in it more than once. */
import { isDate } from '../../language/values';
import { dialectOf, select, type Knex, type Row } from './knex';
import type { SqlValue } from './readers/reader';

/** MySQL 5.7 takes a statement of 4 MB, and MariaDB one of 16. */
const MAX_BYTES = 3_000_000;

/** No name can hold U+0000, and no value is written into the SQL as text. */
const PARAMETER = /\0(\d+);/g;

export class Statement {
  private readonly values: unknown[] = [];

  constructor(private readonly knex: Knex) {}

  /** SQL that stands for the value. */
  bind(value: SqlValue | null): string {
    if (value === null) return 'null';
    if (typeof value === 'bigint') return dialectOf(this.knex).integer(value);
    return typeof value === 'object' && !isDate(value) ? value.sql : `\0${this.values.push(value) - 1};`;
  }

  /** `fits` is false if the database may refuse the statement for its size. */
  finish(marked: string): { fits: boolean; run(): Promise<Row[]> } {
    const bindings: unknown[] = [];
    const sql = marked.replace(PARAMETER, (_, index: string) => (bindings.push(this.values[Number(index)]), '?'));
    const bytes = bindings.reduce((sum: number, value) => sum + Buffer.byteLength(String(value)), sql.length);
    const fits = bindings.length <= dialectOf(this.knex).maxParameters && bytes <= MAX_BYTES;
    return { fits, run: () => select(this.knex, sql, bindings) };
  }
}
