/** The lookup app on Koa with `knexStore`. */
import { knexStore } from '../../../server/src/knex';
import { knexConfig, knexPath } from '../support/knex';
import { MODELS } from './app';
import { serveLookups } from './koa-host';

const COLUMNS = { biginteger: 'bigInteger', float: 'double' };

async function createTables(knex) {
  for (const [name, { columns, links = {} }] of Object.entries({ ...MODELS, user: { columns: { email: 'string' } } })) {
    await knex.schema.createTable(name, (table) => {
      table.increments();
      for (const [column, type] of Object.entries(columns)) table[COLUMNS[type] ?? type](column);
      for (const column of Object.keys(links)) table.integer(column);
      table.datetime('published_at');
    });
  }
}

export async function startKnexHost(startServer) {
  const server = await startServer();
  const knex = require(knexPath())(knexConfig(server));
  await createTables(knex);
  const queries = [];
  knex.on('query', ({ sql }) => queries.push(sql));

  async function create(name, { seen, ...data }, { draft = false } = {}) {
    const row = { ...data, ...(seen && { seen: new Date(seen) }), published_at: draft ? null : new Date() };
    await knex(name).insert(row);
    const { id } = await knex(name).max({ id: 'id' }).first();
    return { id, key: id, token: id };
  }
  const served = await serveLookups(await knexStore(knex), (id) => knex('user').where({ id }).first());
  return {
    base: served.base,
    knex,
    create,
    createUser: (name) => create('user', { email: `${name}@example.com` }),
    takeQueries: () => queries.splice(0),
    addSkus: (skus) =>
      knex.batchInsert(
        'product',
        skus.map((sku) => ({ sku })),
        400,
      ),
    // PostgreSQL refuses a NUL, and so holds none.
    holdsSku: async (sku) =>
      !(server.client === 'postgres' && sku.includes('\0')) && knex('product').where({ sku }).first(),
    stop: () => Promise.all([served.stop(), knex.destroy()]).then(server.stop),
  };
}
