/** A value that is taken between its lookup and Drizzle's write, on PostgreSQL. */
import { drizzle } from 'drizzle-orm/node-postgres';
import { pgTable, serial, text } from 'drizzle-orm/pg-core';
import { readdirSync } from 'fs';
import { koaBody } from 'koa-body';
import { knexStore } from '../../../server/src/knex';
import { createValidate } from '../../../server/src/koa';
import { project } from '../../support/project';
import { json, multipart, png } from '../suite/forms';
import { startPostgres } from '../support/databases';
import { knexConfig, knexPath } from '../support/knex';
import { BOOT_TIMEOUT } from '../support/strapi';
import { startRoute } from './support';

// The real driver, from the install that has Knex.
jest.mock('pg', () => jest.requireActual(require('path').join(require('../support/knex').knexPath(), '../../pg')), {
  virtual: true,
});

const users = pgTable('users', { id: serial().primaryKey(), email: text().unique() });
let postgres, knex, db;

beforeAll(async () => {
  postgres = await startPostgres();
  knex = require(knexPath())(knexConfig(postgres));
  await knex.raw('create table users (id serial primary key, email text unique)');
  db = drizzle({ connection: postgres.connection });
}, BOOT_TIMEOUT);
afterAll(() => Promise.all([knex?.destroy(), db?.$client.end()]).finally(() => postgres?.stop()));

/** Its handler loses the race: a rival stores the address first. */
async function startRacing(write, uploadDir?) {
  const validate = createValidate({ store: await knexStore(knex) });
  const rules = { email: 'required|unexists:email,users', photo: 'file:image' };
  return startRoute([
    koaBody({ multipart: true, formidable: uploadDir && { uploadDir } }),
    validate({ rules }),
    async ({ request: { body } }) => {
      await knex('users').insert({ email: body.email });
      await write({ email: body.email });
    },
  ]);
}

const insert = (row) => db.insert(users).values(row);

test.each([
  ['alone', insert],
  ['in a transaction', (row) => db.transaction((tx) => tx.insert(users).values(row))],
  ['wrapped by the app', (row) => insert(row).catch((cause) => Promise.reject(new Error('Not saved.', { cause })))],
])('a unique violation %s is the field’s error', async (name, write) => {
  const { send } = await startRacing(write);
  expect(await send(json({ email: name }))).toMatchObject({ status: 400, errors: ['email/unexists'] });
});

test('its upload is deleted', async () => {
  const folder = project({});
  const { send } = await startRacing(insert, folder);
  expect(
    (
      await send(
        multipart([
          ['email', 'with a photo'],
          ['photo', png()],
        ]),
      )
    ).errors,
  ).toEqual(['email/unexists']);
  expect(readdirSync(folder)).toEqual([]);
});

test('another failure of the query is the app’s', async () => {
  const { send } = await startRacing(() => db.execute('select 1 / 0'));
  expect((await send(json({ email: 'other' }))).status).toBe(500);
});
