import Koa from 'koa';
import { koaBody } from 'koa-body';
import request from 'supertest';
import { knexStore } from '../../../server/src/knex';
import { runExample } from '../../support/docs';
import { serve } from '../../support/koa';
import { knexConfig, knexPath, startSqlite } from '../support/knex';
import { describeTotals } from '../totals/suite';
import { knexBookings } from '../totals/tables';
import { documented } from './documented';
import { after, describeTables } from './knex-extras';
import { startKnexHost } from './knex-host';
import { COLUMN_TYPES, describeOracle } from './knex-oracle';
import { describeBatches, describeNames, describeTaken } from './knex-samples';
import { describeLookups } from './suite';

describeLookups('knexStore on SQLite', { has: {}, start: () => startKnexHost(startSqlite) }, (current) => {
  describeTables(current);
  describeNames(current);
  describeTotals(() => knexBookings(current().app.knex));
  describeBatches(current);
  describeOracle(current, COLUMN_TYPES.sqlite);
  describeTaken(current, [
    ['time', '09:30', ['09:30', '09:30:00'], ['09:31']],
    ['date', '2026-3-1', ['2026-3-1'], ['2026-3-2']],
    ['datetime', '2026-03-01 10:00:00', ['2026-03-01 10:00:00', '2026-03-01T10:00:00Z'], ['2026-03-01T09:00:00Z']],
    ['varchar(9)', 7, [7], [8]],
  ]);

  test('a time is found whether it is stored as text or as milliseconds', async () => {
    const passing = await after(
      current().app.knex,
      'create table visits (at datetime, day date, opens time)',
      "insert into visits values ('2024-01-01 10:00:00', '2024-01-01', '09:30:00'), (1704189600000, 1704153600000, null)",
    );
    const instants = ['2024-01-01T10:00:00Z', '2024-01-02T10:00:00Z'];
    expect(await passing('exists:at,visits', [...instants, '2024-01-01T10:00:00.001Z'])).toEqual(instants);
    expect(await passing('exists:day,visits', ['2024-01-01', '2024-01-02', '2024-01-03'])).toHaveLength(2);
    expect(await passing('exists:opens,visits', ['09:30:00', '09:30:01'])).toEqual(['09:30:00']);
  });
});

test('anything but a connection to a known database is refused by name', async () => {
  await expect(knexStore(undefined)).rejects.toThrow('takes a Knex connection');
  await expect(knexStore({ raw() {}, client: { dialect: 'mssql' } })).rejects.toThrow('not "mssql"');
});

test('the example of the manual guards a route, with the table of claims that it shows', async () => {
  const knex = require(knexPath())(knexConfig(await startSqlite()));
  try {
    await knex.schema.createTable('users', (table) => table.string('email'));
    await knex('users').insert({ email: 'ann@example.com' });
    const guard = await runExample(`${documented('Knex', 'js', 'docs/stores.md')}\nmodule.exports = main;`)(knex);
    const url = await serve(
      new Koa()
        .use(koaBody())
        .use(guard)
        .use((ctx) => (ctx.body = {})),
    );
    await request(url).post('/').send({ email: 'ANN@example.com' }).expect(400);
    await request(url).post('/').send({ email: 'bob@example.com' }).expect(200);

    await knex.raw(documented('The table', 'sql'));
    const { claim } = await knexStore(knex);
    const keys = ['a'.repeat(32)];
    expect([await claim(keys, 60_000), await claim(keys, 60_000)]).toEqual([expect.any(Function), undefined]);
  } finally {
    await knex.destroy();
  }
});
