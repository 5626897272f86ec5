import { knexStore } from '../../../server/src/knex';
import { startSqlite } from '../support/knex';
import { after, describeTables } from './knex-extras';
import { startKnexHost } from './knex-host';
import { describeLookups } from './suite';

describeLookups('knexStore on SQLite', { has: {}, start: () => startKnexHost(startSqlite) }, (current) => {
  describeTables(current);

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
