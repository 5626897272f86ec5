import type { Scalar } from '../../engine/store';
import type { Condition, Operand } from './batch';
import { dialectOf, quote, type Knex } from './knex';
import { isLink, type Column, type Junction, type Keys, type Link, type TableSchema } from './schema';
import { fit } from './values';

export const plain = (sql: string): Condition => ({ sql, operands: [] });

/** Writes conditions on the row `t` of one table. `undefined` stands for one that no row can meet. */
export class Conditions {
  private readonly quoted = new Map<string, string>();

  constructor(
    private readonly knex: Knex,
    private readonly schema: TableSchema,
    /** Ends each subquery, since a locking read does not extend to those. */
    private readonly lock = '',
  ) {}

  name(name: string): string {
    const quoted = this.quoted.get(name) ?? quote(this.knex, name);
    this.quoted.set(name, quoted);
    return quoted;
  }

  /** A column's value, or the id of the row that a relation links. */
  valueOf(field: Column | Link): string {
    const via = isLink(field) ? field.via : field.name;
    if (typeof via !== 'string') return `(select min(j.${this.name(via.to)}) from ${this.linksOfRow(via)}${this.lock})`;
    const column = `t.${this.name(via)}`;
    return (!isLink(field) && field.normalize?.(column)) || column;
  }

  equals(field: Column | Link, value: Scalar | null, ignoreCase = false): Condition | undefined {
    if (value === null) return plain(`${this.valueOf(field)} is null`);
    if (isLink(field)) return this.names(field.target, this.valueOf(field), value);
    if (field === this.schema.id && !this.operand(field, value) && this.schema.document) {
      return this.equals(this.schema.document, value);
    }
    const operand = this.operand(field, value);
    if (!operand) return undefined;
    const column = this.valueOf(field);
    if (!ignoreCase || field.type !== 'text' || field.labels) return { sql: `${column} = ?`, operands: [operand] };
    const lower = { ...operand, lowerCase: true };
    const mindsCase = dialectOf(this.knex).mindsCase?.(column);
    if (!mindsCase) return { sql: `lower(${column}) = ?`, operands: [lower] };
    // The planner drops the second half where the collation ignores case, and can then use a plain index.
    return { sql: `(${column} = ? or (${mindsCase} and lower(${column}) = ?))`, operands: [operand, lower] };
  }

  /** The row belongs to the record with this id or document id. */
  isRecord(id: Scalar): Condition | undefined {
    const { document } = this.schema;
    const operand = this.operand(this.schema.id, id);
    if (!document || !operand) return this.equals(this.schema.id, id);
    return { sql: `${this.valueOf(document)} = ${this.ofRow(this.schema, document, '?')}`, operands: [operand] };
  }

  /** The row belongs neither to that record nor to a translation of it. */
  isOther(id: Scalar): Condition {
    const own = this.isRecord(id);
    if (!own) return plain('1 = 1');
    // A plain `not` would drop the row whenever the comparison is null, as it is for an id that names nothing.
    const sql = `case when ${own.sql} then 1 else 0 end = 0`;
    const { translations } = this.schema;
    if (!translations) return { sql, operands: own.operands };
    return {
      sql: `${sql} and not exists (select 1 from ${this.linksOfRow(translations)} and j.${this.name(translations.to)} = ?${this.lock})`,
      operands: [...own.operands, ...own.operands],
    };
  }

  /** Where each translation has an id of its own, an update is in the locale of the row that it names. */
  inLocale(column: Column, locale: string, id?: Scalar): Condition | undefined {
    const asked = this.operand(column, locale);
    const row = this.schema.translations && id !== undefined && this.operand(this.schema.id, id);
    if (!row || !asked) return this.equals(column, locale);
    return {
      sql: `${this.valueOf(column)} = coalesce(${this.ofRow(this.schema, column, '?')}, ?)`,
      operands: [row, asked],
    };
  }

  /** The row of `target` whose id is `linked` belongs to the record that `value` names. */
  private names(target: Keys, linked: string, value: Scalar): Condition | undefined {
    const { id, document } = target;
    const byId = this.operand(id, value, target);
    if (!document) return byId && { sql: `${linked} = ?`, operands: [byId] };
    const operand = byId ?? this.operand(document, value, target);
    const named = byId ? this.ofRow(target, document, '?') : '?';
    return operand && { sql: `${this.ofRow(target, document, linked)} = ${named}`, operands: [operand] };
  }

  private ofRow({ table, id }: Keys, column: Column, rowId: string): string {
    return `(select r.${this.name(column.name)} from ${this.name(table)} as r where r.${this.name(id.name)} = ${rowId}${this.lock})`;
  }

  private linksOfRow({ table, from }: Junction): string {
    return `${this.name(table)} as j where j.${this.name(from)} = t.${this.name(this.schema.id.name)}`;
  }

  private operand(column: Column, given: Scalar, { table }: Keys = this.schema): Operand | undefined {
    const dialect = dialectOf(this.knex);
    const value = fit(given, column.type, dialect);
    if (value === undefined || column.labels?.includes(String(value)) === false) return undefined;
    const whole = `s.${this.name(column.name)}`;
    const typed = (column.type === 'text' && dialect.narrow?.(whole)) || whole;
    return { value, sample: `(select ${typed} from ${this.name(table)} as s where 1 = 0)` };
  }
}
