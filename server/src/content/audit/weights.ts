/** Asks the database about how many bytes of memory each entry will take, before any of them is read. */
import { fieldsUnder, type Field } from '../../language/plan';
import { runsLast } from '../../language/rule';
import type { Selection } from '../read/populate';
import { attributeOf, holdsComponents, isList, type Attribute, type Schema } from '../schema';
import type { EntryValidator } from '../setup/entry-validator';
import { joinsOf, type Junction, type Tables } from './tables';

/** An entry, a component or a link, with what the driver, Strapi and the rules make of it, but without its text. */
export const ROW_BYTES = 1024;
const COLUMN_BYTES = 32;
/** JSON takes several times its length once it is parsed. */
const JSON_FACTOR = 4;
/** An item of JSON may be a few bytes, and its lookup takes about as much as a row. */
const LOOKED_UP_JSON_FACTOR = 128;
/** SQLite takes 500. */
const SELECTS_PER_QUERY = 50;

/** The rows that one path of attributes leads to from an entry. */
interface Branch {
  path: Junction[];
  /** Absent for links, of which only the keys are read. */
  component?: { schema: Schema; selection: Selection };
}

const hasLookups = (field: Field): boolean =>
  [field, ...fieldsUnder([field])].some(({ checks }) => checks.some(({ rule }) => runsLast(rule)));

export class Weights {
  /** The keys at or below which a rule asks the database. */
  private readonly lookedUp: Set<string>;

  constructor(
    private readonly validator: EntryValidator,
    private readonly tables: Tables,
    private readonly selection: Selection,
  ) {
    this.lookedUp = new Set(
      fieldsUnder([validator.program.plan.body]).flatMap((one) => (hasLookups(one) ? one.key : [])),
    );
  }

  /** The weight of each of these rows, by its id. */
  async of(ids: readonly number[]): Promise<Map<number, number>> {
    const { tables, selection } = this;
    const { schema } = this.validator;
    const rows = await tables.select(
      `select r.id, ${this.weightOf(schema, selection)} as weight from ${tables.tableOf(schema.uid)} as r ` +
        `where r.id in (${ids.map(Number).join(', ')})`,
      [],
    );
    const weights = new Map(rows.map((row) => [Number(row.id), Number(row.weight)]));
    if (weights.size > 0) await this.add(weights, this.branchesOf(schema, selection, []));
    return weights;
  }

  /** Adds what the entries have on these branches, and then below those on which they have anything. */
  private async add(weights: Map<number, number>, branches: readonly Branch[]): Promise<void> {
    const ids = [...weights.keys()].join(', ');
    for (let from = 0; from < branches.length; from += SELECTS_PER_QUERY) {
      const some = branches.slice(from, from + SELECTS_PER_QUERY);
      const rows = await this.tables.select(
        some.map((branch, index) => this.sumOf(branch, index, ids)).join(' union all '),
        some.flatMap(({ path }) => joinsOf(path).bindings),
      );
      for (const { id, weight } of rows) weights.set(Number(id), (weights.get(Number(id)) ?? 0) + Number(weight));

      const used = new Set(rows.map(({ branch }) => Number(branch)));
      const below = some.flatMap(({ path, component }, index) =>
        component && used.has(index) ? this.branchesOf(component.schema, component.selection, path) : [],
      );
      await this.add(weights, below);
    }
  }

  private branchesOf(holder: Schema, { populate = {} }: Selection, above: readonly Junction[]): Branch[] {
    const { components } = this.validator.app;
    return Object.entries(populate).flatMap(([key, held]) => {
      const attribute = attributeOf(holder, key) as Attribute;
      const branch = (uid?: string, selection = held): Branch[] => {
        const junction = this.tables.junctionOf(holder.uid, key, uid);
        const component = uid === undefined ? undefined : { schema: components[uid] as Schema, selection };
        return junction ? [{ path: [...above, junction], component }] : [];
      };
      if (!holdsComponents(attribute)) return isList(attribute) ? branch() : [];
      if (attribute.component !== undefined) return branch(attribute.component);
      return Object.entries(held.on ?? {}).flatMap(([uid, selection]) => branch(uid, selection));
    });
  }

  /** SQL for the weight of a branch in each entry. */
  private sumOf({ path, component }: Branch, index: number, ids: string): string {
    const { tables, tests } = joinsOf(path);
    const last = path.length - 1;
    if (component)
      tables.push(`join ${this.tables.tableOf(component.schema.uid)} as r on r.id = j${last}.${path[last]?.to}`);
    const entry = `j0.${path[0]?.from}`;
    const weight = component ? this.weightOf(component.schema, component.selection) : ROW_BYTES;
    return (
      `select ${index} as branch, ${entry} as id, sum(${weight}) as weight from ${tables.join(' ')} ` +
      `where ${[`${entry} in (${ids})`, ...tests].join(' and ')} group by ${entry}`
    );
  }

  /** SQL for the weight of the row `r`. Each attribute counts for one row, so a link to one entry needs no query. */
  private weightOf(schema: Schema, { select = [], populate = {} }: Selection): string {
    const fixed = (1 + Object.keys(populate).length) * ROW_BYTES + select.length * COLUMN_BYTES;
    const texts = select.flatMap((key) => {
      const [type, column] = [attributeOf(schema, key)?.type, this.tables.columnOf(schema.uid, key)];
      if (type === undefined || column === undefined) return [];
      const ofJson = this.lookedUp.has(key) ? LOOKED_UP_JSON_FACTOR : JSON_FACTOR;
      // The decimal point keeps a sum of gigabytes from overflowing an integer.
      return `coalesce(${this.lengthOf(`r.${column}`)}, 0) * ${type === 'json' || type === 'blocks' ? ofJson : 1}.0`;
    });
    return [fixed, ...texts].join(' + ');
  }

  /** SQL for the bytes of a value of any type, as text. */
  private lengthOf(column: string): string {
    const { client } = this.validator.app.db.dialect;
    if (client === 'postgres') return `octet_length(cast(${column} as text))`;
    return client === 'sqlite' ? `length(cast(${column} as blob))` : `length(${column})`;
  }
}
