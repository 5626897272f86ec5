import type { Scalar } from '../../engine/store';
import { isBlank } from '../../language/values';
import { dialectOf, quote, quoteColumn, type Knex } from './knex';
import type { SqlValue } from './readers/reader';
import { hasKey, isLink, type Column, type Junction, type Keys, type Link, type TableSchema } from './schema';
import type { Form, Term } from './terms';

/** SQLite, and PostgreSQL in the C locale, know the case of ASCII letters only. */
function spellings(value: Scalar): Scalar[] {
  if (typeof value !== 'string') return [value];
  const lower = value.toLowerCase();
  return lower === value.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) ? [value] : [value, lower];
}

const firstReading = (column: Column, value: Scalar): SqlValue | undefined => column.read(value)?.[0]?.value;

/** A form, and the sample for each of its operands. */
interface Template extends Form {
  samples: readonly string[];
}

function fill(form: Template, values: readonly (SqlValue | null)[], lowerCase?: boolean): Term {
  return { form, operands: values.map((value, at) => ({ value, sample: form.samples[at] as string, lowerCase })) };
}

/** Writes the terms for one table. Where a method gives a list, a row must meet any one of them. */
export class Conditions {
  private readonly templates = new Map<string, Template>();

  constructor(
    private readonly knex: Knex,
    private readonly schema: TableSchema,
    /** Ends each subquery, since a locking read does not extend to those. */
    private readonly lock = '',
  ) {}

  /** A column of the row, or the id of the row that a relation links. */
  columnOf(field: Column | Link): string {
    const via = isLink(field) ? field.via : field.name;
    if (typeof via === 'string') return `t.${this.name(via)}`;
    return `(select min(j.${this.name(via.to)}) from ${this.links(via, this.columnOf(this.schema.id))}${this.lock})`;
  }

  equals(field: Column | Link, value: Scalar | null): Term[] {
    if (isLink(field)) return this.linksTo(field, value);
    if (value === null) return [fill(this.column(field), [null])];
    const readings = field.read(value) ?? [];
    const { id, document } = this.schema;
    if (field === id && document && readings.length === 0) return this.equals(document, value);
    return readings.map((one) => fill(this.column(field, one.verbatim), [one.value]));
  }

  /** A form sends a blank for an empty field, which only a column of text can hold. */
  inScope(field: Column | Link, value: Scalar | null): Term[] {
    const isEmpty = value !== null && isBlank(value) && (isLink(field) || field.type !== 'text');
    return [...this.equals(field, value), ...(isEmpty ? this.equals(field, null) : [])];
  }

  /** Each list is one way to match, of which all terms must hold. */
  equalsInAnyCase(field: Column | Link, value: Scalar): Term[][] {
    const plain = (): Term[][] => this.equals(field, value).map((term) => [term]);
    if (isLink(field) || field.type !== 'text') return plain();
    const terms = this.lowerCased(field, value);
    const { mindsCase } = dialectOf(this.knex);
    if (!mindsCase) return terms.map((term) => [term]);
    // Where the collation ignores case the database skips the second way, and the first can use a plain index.
    const needed = this.fixed(mindsCase(this.columnOf(field), quote(this.knex, this.schema.table)));
    return [...plain(), ...terms.map((term) => [term, needed])];
  }

  lowerCased(field: Column, value: Scalar): Term[] {
    const lower = this.template(`lower ${field.name}`, () => this.compared(`lower(${this.columnOf(field)})`, true));
    return spellings(value).flatMap((one) => (field.read(one) ?? []).map((it) => fill(lower, [it.value], true)));
  }

  /** The row's end of a span is open, or stands in this relation to the value. */
  isOpenOr(column: Column, relation: '<' | '<=' | '>' | '>=', value: SqlValue): Term {
    const test = (row: string, asked: string): string => `(${this.isOpen(column, row)} or ${row} ${relation} ${asked})`;
    const form = this.template(`${relation} ${column.name}`, () => ({ ...this.column(column), test }));
    return fill(form, [value]);
  }

  /** SQL that is true if the row's end of a span is open. */
  isOpen(column: Column, row = this.column(column).row): string {
    return column.type === 'text' ? `coalesce(${row}, '') = ''` : `${row} is null`;
  }

  isPublished(column: string): string {
    return `t.${this.name(column)} is not null`;
  }

  /** What all the rows of one record have in common. In a table without a key, each row is a record. */
  record(): string {
    const { schema } = this;
    if (!hasKey(schema)) return 'row_number() over ()';
    return schema.document ? this.columnOf(schema.document) : this.firstTranslation(this.columnOf(schema.id));
  }

  /** The row belongs to that record, or to a translation of it. */
  isOwn(id: Scalar): Term | undefined {
    const own = this.isRecord(id);
    if (!own || !this.schema.translations) return own;
    const asked = ([given]: readonly string[]): string => this.firstTranslation(given as string);
    return { form: { name: 'own record', row: this.record(), asked }, operands: own.operands };
  }

  /** A term without values. */
  fixed(sql: string): Term {
    return { form: { name: sql, row: sql }, operands: [] };
  }

  /** The row belongs to the record with this id or document id. */
  isRecord(given: Scalar): Term | undefined {
    const { schema } = this;
    const [id, document] = [firstReading(schema.id, given), schema.document];
    if (!document || id === undefined) return this.equals(schema.id, given)[0];
    const form = this.template('record by id', () => this.byId(schema, document, this.columnOf(document)));
    return fill(form, [id]);
  }

  /** The row belongs neither to that record nor to a translation of it. Without an id every row does. */
  isOther(id: Scalar | undefined): Term {
    const { schema } = this;
    const own = (id !== undefined && this.isRecord(id)) || fill(this.column(schema.document ?? schema.id), [null]);
    const { translations } = schema;
    const test = (row: string, asked: string): string => {
      // A plain `<>` would drop the row whenever the comparison is null, as it is for an id that names nothing.
      const differs = `case when ${row} = ${asked} then 1 else 0 end = 0`;
      if (!translations) return differs;
      const linked = `${this.links(translations, row)} and j.${this.name(translations.to)} = ${asked}`;
      return `${differs} and not exists (select 1 from ${linked}${this.lock})`;
    };
    const form = this.template(`not ${own.form.name}`, () => ({ ...own.form, test, samples: [] }));
    return { form, operands: own.operands };
  }

  /** Where each translation has an id of its own, an update is in the locale of the row that it names. */
  inLocale(column: Column, locale: string, id?: Scalar): Term[] {
    const { schema } = this;
    const asked = firstReading(column, locale);
    if (!schema.translations || asked === undefined) return this.equals(column, locale);
    const form = this.template('locale by id', () => ({
      ...this.column(column),
      asked: ([row, otherwise]) => `coalesce(${this.ofRow(schema, column, row as string)}, ${otherwise})`,
      samples: [...this.column(schema.id).samples, ...this.column(column).samples],
    }));
    return [fill(form, [(id === undefined ? undefined : firstReading(schema.id, id)) ?? null, asked])];
  }

  /** The least id among a row and its translations, each of which is linked to all the others. */
  private firstTranslation(rowId: string): string {
    const { translations } = this.schema;
    if (!translations) return rowId;
    const to = `j.${this.name(translations.to)}`;
    return `coalesce((select min(${to}) from ${this.links(translations, rowId)} and ${to} < ${rowId}${this.lock}), ${rowId})`;
  }

  /** The row that the relation links belongs to the record that `value` names. */
  private linksTo(link: Link, value: Scalar | null): Term[] {
    const { target, via } = link;
    const { document } = target;
    const name = `link ${typeof via === 'string' ? via : `${via.table} ${via.from}`}`;
    const row = (): string => (document ? this.ofRow(target, document, this.columnOf(link)) : this.columnOf(link));
    const plain = this.template(name, () => ({
      row: row(),
      isText: document !== undefined,
      narrow: (asked) => this.linksToAny(link, asked),
      samples: [this.sample(this.columnOf(document ?? target.id), target)],
    }));
    if (value === null) return [fill(plain, [null])];

    const id = firstReading(target.id, value);
    if (!document) return id === undefined ? [] : [fill(plain, [id])];
    if (id === undefined) return (document.read(value) ?? []).map((one) => fill(plain, [one.value]));
    const byId = this.template(`${name} by id`, () => ({
      ...this.byId(target, document, row()),
      narrow: plain.narrow,
    }));
    return [fill(byId, [id])];
  }

  /** Starts from the linked records, so that the rows which link to others are not read. */
  private linksToAny({ target, via }: Link, records: readonly string[]): string {
    const { table, id, document } = target;
    const ids = document
      ? `select r.${this.name(id.name)} from ${quote(this.knex, table)} as r where r.${this.name(document.name)} in (${records})`
      : records.join();
    if (typeof via === 'string') return `t.${this.name(via)} in (${ids})`;
    const linking = `select j.${this.name(via.from)} from ${quote(this.knex, via.table)} as j`;
    return `${this.columnOf(this.schema.id)} in (${linking} where j.${this.name(via.to)} in (${ids}))`;
  }

  /** `row` is the document of the row of `keys` whose id is given. */
  private byId(keys: Keys, document: Column, row: string): Omit<Template, 'name'> {
    const asked = ([id]: readonly string[]): string => this.ofRow(keys, document, id as string);
    return { row, asked, isText: true, samples: [this.sample(this.columnOf(keys.id), keys)] };
  }

  private column(column: Column, verbatim = false): Template {
    return this.template(`${verbatim ? 'verbatim' : 'column'} ${column.name}`, () => {
      const sql = this.columnOf(column);
      const row = (!verbatim && column.normalize?.(sql)) || sql;
      return { ...this.compared(row, column.type === 'text'), cast: column.cast };
    });
  }

  private compared(row: string, isText: boolean): Omit<Template, 'name'> {
    return { row, isText, samples: [this.sample(row, this.schema)] };
  }

  private template(name: string, create: () => Omit<Template, 'name'>): Template {
    const template = this.templates.get(name) ?? { ...create(), name };
    this.templates.set(name, template);
    return template;
  }

  private sample(sql: string, { table }: Keys): string {
    return `(select ${sql} from ${quote(this.knex, table)} as t where 1 = 0)`;
  }

  private ofRow({ table, id }: Keys, column: Column, rowId: string): string {
    const from = `${quote(this.knex, table)} as r where r.${this.name(id.name)} = ${rowId}`;
    return `(select r.${this.name(column.name)} from ${from}${this.lock})`;
  }

  private links({ table, from }: Junction, rowId: string): string {
    return `${quote(this.knex, table)} as j where j.${this.name(from)} = ${rowId}`;
  }

  private name(column: string): string {
    return quoteColumn(this.knex, column);
  }
}
