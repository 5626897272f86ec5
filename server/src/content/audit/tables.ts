/** Where Strapi 4 and 5 keep the columns, components and links of a schema, as their database metadata says. */
import { transactionOf } from '../../stores/strapi-claims';
import { quote, select, type Knex, type Row } from '../../stores/sql/knex';
import { inSchema, type Database } from '../../stores/strapi-tables';

interface Named {
  name: string;
}

interface MorphColumn {
  idColumn: Named;
  typeColumn: Named;
}

interface StoredAttribute {
  columnName?: string;
  target?: string;
  /** On media, and on the inverse side of a polymorphic relation: the target's attribute that holds the links. */
  morphBy?: string;
  morphColumn?: MorphColumn;
  joinColumn?: Named & { referencedColumn: string };
  joinTable?: Named & {
    joinColumn: Named;
    inverseJoinColumn?: Named;
    morphColumn?: MorphColumn;
    on?: Record<string, string>;
  };
}

interface Transacting {
  transaction<T>(work: (scope: { trx: Knex }) => Promise<T>): Promise<T>;
}

interface Building {
  queryBuilder(uid: string): { init(query: object): { execute(): Promise<Row[]> } };
}

/** What tells which version of which entry a row is. */
export const IDENTITY = ['id', 'documentId', 'locale', 'publishedAt'];

/** A table with a row for each component or link that an attribute holds. Names of tables and columns are SQL. */
export interface Junction {
  table: string;
  /** The column with the id of the holder. */
  from: string;
  /** The column with the id of what is held. */
  to: string;
  /** The values that tell this attribute's rows from others in the table. */
  where: [column: string, value: string][];
}

/** SQL that joins the junctions of a path, as `j0`, `j1` and so on. */
export function joinsOf(path: readonly Junction[]): { tables: string[]; tests: string[]; bindings: string[] } {
  return {
    tables: path.map(({ table, from }, at) =>
      at === 0 ? `${table} as j0` : `join ${table} as j${at} on j${at}.${from} = j${at - 1}.${path[at - 1]?.to}`,
    ),
    // These columns have indexes, but nearly all rows have one value. `coalesce` keeps the planner from going by them.
    tests: path.flatMap(({ where }, at) => where.map(([column]) => `coalesce(j${at}.${column}, '') = ?`)),
    bindings: path.flatMap(({ where }) => where.map(([, value]) => value)),
  };
}

export class Tables {
  constructor(private readonly db: Database) {}

  tableOf(uid: string): string {
    return this.table(this.db.metadata.get(uid).tableName);
  }

  /** As SQL; `undefined` for a key that is no column. */
  columnOf(uid: string, key: string): string | undefined {
    const name = this.attribute(uid, key).columnName;
    return name && quote(this.db.connection, name);
  }

  /** The columns that Strapi needs to follow a `morphToOne`, and does not add to a `select` by itself. */
  pointersOf(uid: string, key: string): string[] {
    const { morphColumn } = this.attribute(uid, key);
    return morphColumn ? [morphColumn.idColumn.name, morphColumn.typeColumn.name] : [];
  }

  /** `kind` picks one of the components of a dynamic zone. `undefined` where the holder's own row has the link. */
  junctionOf(uid: string, key: string, kind?: string): Junction | undefined {
    const { joinTable, joinColumn, target = '', morphBy } = this.attribute(uid, key);
    if (joinTable) {
      const { name, morphColumn, inverseJoinColumn = morphColumn?.idColumn } = joinTable;
      const where = { ...joinTable.on, ...(kind && morphColumn && { [morphColumn.typeColumn.name]: kind }) };
      return this.junction(name, joinTable.joinColumn.name, inverseJoinColumn?.name, where);
    }
    if (morphBy !== undefined) {
      const owner = this.attribute(target, morphBy);
      const { idColumn, typeColumn } = (owner.joinTable ?? owner).morphColumn as MorphColumn;
      const where = { [typeColumn.name]: uid, ...(owner.joinTable && { field: key }) };
      const table = owner.joinTable?.name ?? this.db.metadata.get(target).tableName;
      return this.junction(table, idColumn.name, owner.joinTable?.joinColumn.name, where);
    }
    if (joinColumn?.name !== 'id') return undefined;
    return this.junction(this.db.metadata.get(target).tableName, joinColumn.referencedColumn);
  }

  /** As `junctionOf`, with the holder's own table where that has the link. */
  linksOf(uid: string, key: string, kind?: string): Junction {
    const { morphColumn, joinColumn } = this.attribute(uid, key);
    const where = morphColumn && kind ? { [morphColumn.typeColumn.name]: kind } : {};
    return (
      this.junctionOf(uid, key, kind) ??
      this.junction(this.db.metadata.get(uid).tableName, 'id', (morphColumn?.idColumn ?? joinColumn)?.name, where)
    );
  }

  /** The `IDENTITY` of the rows of a query. No lifecycle hook runs, since one may count on the other columns. */
  keysOf(uid: string, query: object): Promise<Row[]> {
    const select = IDENTITY.filter((key) => this.columnOf(uid, key) !== undefined);
    return (this.db as Database & Building)
      .queryBuilder(uid)
      .init({ ...query, select })
      .execute();
  }

  /** Outside the caller's transaction we would miss its writes, and on SQLite wait for its connection for ever. */
  async select(sql: string, bindings: readonly unknown[]): Promise<Row[]> {
    return select((await transactionOf(this.db)) ?? this.db.connection, sql, bindings);
  }

  /** Makes the queries of `read` see the database as it is at one moment. A caller's transaction is left as it is. */
  async inSnapshot<T>(read: () => Promise<T>): Promise<T> {
    const { db } = this;
    if (db.inTransaction?.()) return read();
    return (db as Database & Transacting).transaction(async ({ trx }) => {
      // It is the default of the other databases.
      if (trx.client.dialect === 'postgresql') await trx.raw('set transaction isolation level repeatable read', []);
      return read();
    });
  }

  private junction(table: string, from: string, to = 'id', where: Record<string, string> = {}): Junction {
    const column = (name: string): string => quote(this.db.connection, name);
    return {
      table: this.table(table),
      from: column(from),
      to: column(to),
      where: Object.entries(where).map(([name, value]) => [column(name), value]),
    };
  }

  private table(name: string): string {
    return quote(this.db.connection, inSchema(this.db, name));
  }

  private attribute(uid: string, key: string): StoredAttribute {
    return (this.db.metadata.get(uid).attributes[key] ?? {}) as StoredAttribute;
  }
}
