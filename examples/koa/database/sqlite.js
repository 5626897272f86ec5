import knex from 'knex';
import { knexStore } from 'strapi-plugin-request-validator/knex';

/** @param {Record<string, unknown>} fields */
const toRow = (fields) => ('address' in fields ? { ...fields, address: JSON.stringify(fields.address) } : fields);

/** @param {{ id: number, name: string, email: string, address: string | null }} row */
const toUser = ({ id, name, email, address }) => ({ id, name, email, address: JSON.parse(address ?? 'null') });

/**
 * @param {string} filename
 * @returns {Promise<import('./index.js').Database>}
 */
export async function open(filename) {
  const db = knex({ client: 'better-sqlite3', connection: { filename }, useNullAsDefault: true });
  if (!(await db.schema.hasTable('user'))) {
    await db.schema.createTable('user', (table) => {
      table.increments();
      table.string('name');
      // Two processes can both find an address free. The index stops the second, which then gets the same field error.
      table.string('email').unique();
      table.string('password');
      table.string('token').index();
      table.text('address');
      table.binary('avatar');
    });
  }

  /** @param {Record<string, unknown>} where */
  const find = (where) => db('user').where(where).first('id', 'name', 'email', 'address');

  return {
    // It reads the tables, so they come first.
    store: await knexStore(db),
    async createUser(fields) {
      const [id] = await db('user').insert(toRow(fields));
      return toUser(await find({ id }));
    },
    async updateUser(id, fields) {
      if (Object.keys(fields).length > 0) await db('user').where({ id }).update(toRow(fields));
      return toUser(await find({ id }));
    },
    findUser: (token) => find({ token }).then((row) => row && toUser(row)),
  };
}
