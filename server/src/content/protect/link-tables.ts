/** Finds entries by what they link to. Strapi's own queries cannot look into a dynamic zone or a polymorphic relation. */
import { readInTime } from '../../engine/time-limit';
import { groupBy } from '../../language/values';
import type { Row } from '../../stores/sql/knex';
import { joinsOf, type Junction, type Tables } from '../audit/tables';
import { LinkTargets, type Link } from '../read/link-targets';
import { hasDrafts, type Attribute, type Schema } from '../schema';
import type { EntryValidator } from '../setup/entry-validator';
import type { Named } from './change';
import { readInSlices, slicesOf } from './slices';
import type { ProtectedLink, Step } from './watches';

/** Each query sorts all the links that are left, so there should be few. */
const HOLDERS_PER_QUERY = 25_000;

/** The protected entries from which these steps lead to one of the ids. With no steps, they are their own ids. */
export interface Search {
  steps: readonly Step[];
  ids: readonly number[];
}

export const wayTo = (link: ProtectedLink, target: string): Step[] => [...link.through, { ...link, kind: target }];

const marksFor = (values: readonly unknown[]): string => values.map(() => '?').join(', ');

export class LinkTables {
  constructor(
    private readonly validator: EntryValidator,
    private readonly tables: Tables,
  ) {}

  /** Whether a protected entry has this link to any version of these entries. */
  async isLinked(link: ProtectedLink, target: string, { key, values }: Named): Promise<boolean> {
    const { tables } = this;
    for (const some of slicesOf(values)) {
      const rows = `select t.id from ${tables.tableOf(target)} as t where t.${tables.columnOf(target, key)} in (${marksFor(some)})`;
      const { sql, bindings } = this.holding(wayTo(link, target), rows);
      if ((await this.select(`select e.id ${sql} limit 1`, [...bindings, ...some])).length > 0) return true;
    }
    return false;
  }

  /** The ids of the protected rows that a search finds, some thousands at a time. */
  async *holders({ steps, ids }: Search): AsyncGenerator<number[]> {
    for (const some of slicesOf(ids)) {
      const { sql, bindings } = this.holding(steps, marksFor(some));
      for (let after: number | undefined = 0; after !== undefined;) {
        const page = `select distinct e.id ${sql} and e.id > ? order by e.id limit ${HOLDERS_PER_QUERY}`;
        const found: number[] = (await this.select(page, [...bindings, ...some, after])).map(({ id }) => Number(id));
        yield found;
        after = found[HOLDERS_PER_QUERY - 1];
      }
    }
  }

  /** The links of one attribute that have one of these ids at this end. */
  async pairs(step: Step, end: 'from' | 'to', ids: readonly number[]): Promise<Record<'from' | 'to', number>[]> {
    const junction = this.junctionOf(step);
    const { tables, tests, bindings } = joinsOf([junction]);
    const columns = `j0.${junction.from} as holder, j0.${junction.to} as target`;
    const rows = await readInSlices(ids, (some) => {
      const where = [...tests, `j0.${junction[end]} in (${marksFor(some)})`].join(' and ');
      return this.select(`select ${columns} from ${tables.join(' ')} where ${where}`, [...bindings, ...some]);
    });
    return rows.map(({ holder, target }) => ({ from: Number(holder), to: Number(target) }));
  }

  /**
   * All the links of a field that holds one, by the id of its holder. Strapi 5 reads the first, and may have more: to the
   * target's other version, or to a clone of it.
   */
  async allLinks(step: Step, { target: uid }: Attribute, holders: readonly number[]): Promise<Map<number, Link[]>> {
    const { app, behavior } = this.validator;
    const [target, targets] = [
      app.contentTypes[uid as string] as Schema,
      new LinkTargets(app, behavior, () => undefined),
    ];
    const pairs = await this.pairs(step, 'from', holders);
    await targets.load(
      target,
      'id',
      pairs.map(({ to }) => to),
    );
    const rowsOf = (links: typeof pairs): Link[] => links.flatMap(({ to }) => targets.find(target, 'id', to));
    return new Map([...groupBy(pairs, ({ from }) => from)].map(([holder, links]) => [holder, rowsOf(links)]));
  }

  /** The `from` and `where` of a query for the protected rows `e` whose way ends among `ends`, which is SQL. */
  private holding(steps: readonly Step[], ends: string): { sql: string; bindings: string[] } {
    const { schema } = this.validator;
    const path = steps.map((step) => this.junctionOf(step));
    const { tables, tests, bindings } = joinsOf(path);
    const [first, last] = [path[0], path[path.length - 1]];
    const entries = `${this.tables.tableOf(schema.uid)} as e`;
    const from = first ? `${tables.join(' ')} join ${entries} on e.id = j0.${first.from}` : entries;
    if (hasDrafts(schema)) tests.push(`e.${this.tables.columnOf(schema.uid, 'publishedAt')} is not null`);
    tests.push(`${last ? `j${path.length - 1}.${last.to}` : 'e.id'} in (${ends})`);
    return { sql: `from ${from} where ${tests.join(' and ')}`, bindings };
  }

  private junctionOf({ uid, key, kind }: Step): Junction {
    return this.tables.linksOf(uid, key, kind);
  }

  private select(sql: string, bindings: readonly unknown[]): Promise<Row[]> {
    return readInTime(this.validator.program.setup, this.tables.select(sql, bindings));
  }
}
