import { sharedLookups, sharedTallies } from '../engine/shared-queries';
import { STORE_OPTIONS, type Store, type StoreModel } from '../engine/store';
import { isUserName } from '../rules/lookup-arguments';
import { findName, isStrapiUser } from './model-names';
import { readTables } from './sql/catalog';
import { CLAIM_TABLE, ClaimTable } from './sql/claims';
import { dialectOf, type Knex } from './sql/knex';
import type { Column, TableSchema } from './sql/schema';
import { Table } from './sql/table';
import { trafficOf } from './sql/traffic';
import { describeFormat } from './sql/values';
import { violates } from './sql/violation';

/** What `knex({ … })` returns. */
export interface KnexConnection {
  readonly client: unknown;
}

function createModel(knex: Knex, schema: TableSchema, ofStrapi: boolean): StoreModel {
  const table = new Table(knex, schema);
  return {
    name: schema.table,
    kind: isUserName(schema.table) ? 'user' : 'collection',
    columns: [...schema.fields.keys()],
    drafts: schema.published !== undefined,
    caseless: ofStrapi ? ['email'] : undefined,
    column: (name) => (schema.fields.has(name) ? describeFormat(schema.fields.get(name) as Column) : undefined),
    has: sharedLookups((column, probes) => table.has(column, probes)),
    read: (record, columns) => table.read(record, columns),
    find: (values) => table.find(values),
    tally: sharedTallies((tallies) => table.tally(tallies)),
    violates: (error, column) => violates(error, schema, column),
  };
}

/** Answers lookups from the tables of a Knex connection, as they are now. Call it after the migrations have run. */
export async function knexStore(connection: KnexConnection): Promise<Store> {
  const knex = connection as Knex;
  if (typeof knex?.raw !== 'function' || !knex.client) {
    throw new TypeError('knexStore() takes a Knex connection, such as knex({ client: "pg", connection }).');
  }
  dialectOf(knex);
  const tables = await readTables(knex);
  tables.delete(CLAIM_TABLE);
  const names = [...tables.keys()];
  const models = new Map<string, StoreModel>();
  const claims = new ClaimTable(knex);
  const traffic = trafficOf(knex);
  return {
    connection: knex.client,
    options: STORE_OPTIONS,
    modelNames: () => names,
    model(given, plugin) {
      const key = `${given},${plugin}`;
      const schema = models.has(key) ? undefined : tables.get(findName(given, names) ?? '');
      if (schema) models.set(key, createModel(knex, schema, isStrapiUser(given, plugin)));
      return models.get(key);
    },
    isQueued: (since) => traffic.isQueued(since),
    claim: (keys, ms) => claims.claim(keys, ms),
    prepareClaims: () => claims.prepare(),
  };
}
