import { fold, foldGenerally } from '../../../server/src/engine/claims/fold';
import { knexStore } from '../../../server/src/knex';
import { startMariadb, startMysql, startPostgres } from '../support/databases';
import { knexConfig, knexPath } from '../support/knex';
import { describeTotals } from '../totals/suite';
import { knexBookings } from '../totals/tables';
import { after, describeTables } from './knex-extras';
import { startKnexHost } from './knex-host';
import { COLUMN_TYPES, describeOracle, POSTGRES_TYPES } from './knex-oracle';
import { blamed, describeBatches, describeNames, describeTaken, workOf } from './knex-samples';
import { describeLookups } from './suite';

const UUID = '6f1c1f0e-7d0b-4c57-9d55-0b6f6f0a1b2c';
const ICCID = '89014103211118510720';

describeLookups('knexStore on PostgreSQL', { has: {}, start: () => startKnexHost(startPostgres) }, (current) => {
  beforeAll(() => current().app.knex.raw(POSTGRES_TYPES));
  describeTables(current);
  describeNames(current);
  describeTotals(() => knexBookings(current().app.knex));
  describeBatches(current);
  describeOracle(current, COLUMN_TYPES.postgres);
  describeTaken(current, [
    ['time', '09:30', ['09:30', '9:30:00'], ['09:31']],
    ['numeric(22,0)', ICCID, [ICCID], ['89014103211118510721']],
    [
      'timestamp(3)',
      '2026-03-01T10:00:00Z',
      ['2026-03-01T10:00:00Z'],
      ['2026-03-01T09:00:00Z', '2026-03-01T11:00:00Z'],
    ],
    ['uuid', UUID.replace(/-/g, ''), [UUID.replace(/-/g, ''), UUID], ['none']],
    ['date', '2026-3-1', ['2026-3-1', '2026-03-01'], ['2026-1-3']],
    ['numeric(10,2)', '1.005', ['1.005', 1.005, 1.01], [1, '1.004']],
    ['real', 0.1, [0.1], [1e39, '1e-50']],
    ['integer', 4, ['4'], ['4x']],
  ]);

  test('the spellings of a value share a claim, and keep the one of version 0.2', async () => {
    const { knex } = current().app;
    await knex.raw('create table keyed (price numeric(10,2), opens time, at timestamptz, big numeric(22,0))');
    const model = (await knexStore(knex)).model('keyed');
    const keys = (column, value) => [model.column(column).read(value), model.column(column).spellings(value)];
    expect(keys('price', '1.005')).toEqual([1.01, ['1.01', '1.005']]);
    expect(keys('opens', '09:30')).toEqual(['09:30:00.000', ['09:30:00.000']]);
    expect(keys('at', '2026-03-01T11:00+01:00')[1]).toEqual(['2026-03-01T10:00:00.000Z']);
    expect(keys('big', ICCID)[1]).toEqual([String(Number(ICCID))]);
  });

  test('a violated index is known on a partition, at any depth and of any age', async () => {
    const { knex } = current().app;
    await knex.raw(`create table logs (code text, year int, note text, unique (code, year)) partition by list (year);
      create table old partition of logs for values in (1) partition by list (code);
      create table older partition of old default; create table logs_kept (code text unique)`);
    const store = await knexStore(knex);
    await knex.raw('create table logs_2 partition of logs for values in (2)');
    const twice = (table, row) => blamed(store, 'logs', knex(table).insert([row, row]));
    for (const year of [1, 2]) expect(await twice('logs', { code: 'a', year })).toEqual(['code', 'year']);
    expect(await twice('logs_kept', { code: 'a' })).toEqual([]);
  });

  test('a character that a database in LATIN1 cannot hold is in no record', async () => {
    const { knex } = current().app;
    await knex.raw("create database western encoding 'LATIN1' locale 'C' template template0");
    const connection = { ...knex.client.config.connection, database: 'western' };
    const western = require(knexPath())(knexConfig({ client: 'pg', connection }));
    try {
      const passing = await after(western, 'create table towns (name text)', "insert into towns values ('Liège')");
      expect(await passing('exists:name,towns', ['Liège', '😀', 'Łódź'])).toEqual(['Liège']);
    } finally {
      await western.destroy();
    }
  });

  test('tables as Prisma and Drizzle make them, in any schema', async () => {
    const id = UUID;
    const passing = await after(
      current().app.knex,
      `create type "Role" as enum ('ADMIN', 'USER'); create domain code as varchar(9)`,
      'create table "Member" (id uuid primary key, "workEmail" citext, role "Role", rank smallint, code code, tags text[])',
      `insert into "Member" values ('${id}', 'Ann@example.com', 'USER', 3, 'x')`,
      "create schema shop; create table shop.plans (code char(5)); insert into shop.plans values ('pro')",
    );
    const cases = [
      ['exists:id,Member', [id, id.toUpperCase()], ['1', 7]],
      ['exists:workEmail,member,where=role:USER', ['ann@example.com', 'ANN@example.com'], ['bob@example.com']],
      ['exists:role,Member', ['USER'], ['ADMIN', 'user', 'none']],
      ['exists:rank,Member', [3, '3'], [4, 70_000]],
      ['exists:code,Member', ['x'], ['far too long for it']],
      ['exists:code,shop.plans', ['pro'], ['pros']],
    ];
    for (const [rule, good, bad] of cases) {
      expect(await passing(rule, [...good, ...bad])).toEqual(good);
      for (const one of [...good, ...bad]) expect(await passing(rule, [one])).toEqual(good.includes(one) ? [one] : []);
    }
    await expect(passing('exists:tags,Member', [])).rejects.toThrow('no column "tags"');
    await expect(passing('exists:id,Member,where=role:GUEST', [])).rejects.toThrow('cannot hold "GUEST"');
  });
});

/** Latin, Greek, Cyrillic, Hebrew, Arabic, kana and the full-width forms. */
const SCRIPTS = [
  [0x20, 0x17f],
  [0x1e00, 0x1ef9],
  [0x386, 0x3ce],
  [0x400, 0x45f],
  [0x490, 0x491],
  [0x5d0, 0x5ea],
  [0x621, 0x669],
  [0x3041, 0x30f6],
  [0xff01, 0xff9d],
  [0x1f600, 0x1f603],
];
const LETTERS = SCRIPTS.flatMap(([from, to]) =>
  Array.from({ length: to - from + 1 }, (_, index) => String.fromCodePoint(from + index)),
);
const TEXTS = [
  ...LETTERS.filter((one) => /[\p{L}\p{Nd}\p{Extended_Pictographic}]/u.test(one)),
  'ss',
  'ae',
  'oe',
  'ij',
  'a ',
  'a\u200b',
  'e\u0301',
];

const FAMILY = [
  ['MariaDB', startMariadb, ['ABC', 'abc ', 'àbc'], ['general_ci', 'unicode_ci', 'unicode_520_ci', 'uca1400_ai_ci']],
  ['MySQL', startMysql, ['ABC', 'àbc'], ['general_ci', '0900_ai_ci']],
];

for (const [name, startServer, lenient, collations] of FAMILY) {
  describeLookups(`knexStore on ${name}`, { has: {}, start: () => startKnexHost(startServer), lenient }, (current) => {
    describeTables(current);
    describeNames(current);
    describeTotals(() => knexBookings(current().app.knex));
    describeBatches(current);
    describeOracle(current, COLUMN_TYPES[name.toLowerCase()]);
    describeTaken(current, [
      ['time', '09:30', ['09:30', '9:30:00'], ['09:31']],
      ['decimal(22,0)', ICCID, [ICCID], ['89014103211118510721']],
      ['decimal(10,2)', '1.005', ['1.005', 1.01], [1, '1.004']],
      ['datetime(3)', new Date('2026-03-01T10:00:00Z'), ['2026-03-01T10:00:00Z'], ['2026-03-01T11:00:00Z']],
      ['varchar(20)', 'strasse', ['straße'], ['a']],
      ['text', `strasse${'\u200b'.repeat(300)}`, ['straße'], ['a']],
      ['varchar(20) character set latin1', '?', ['?'], ['😀', 'я']],
    ]);

    test('ignore_case uses the index of a column whose collation ignores case', async () => {
      const { knex } = current().app;
      await knex.raw('create table indexed (key (slug)) select * from pages where id >= 190000');
      for (const values of [['S195000'], ['S195000', 'S5']]) {
        const probes = values.map((value) => ({ value, scope: {}, ignoreCase: true }));
        expect(await workOf(knex, 'indexed', probes, (at) => at === 0)).toBeLessThan(2000);
      }
    });

    test.each(collations)('texts that are equal under utf8mb4_%s share a claim', async (collation) => {
      const { knex } = current().app;
      await knex.raw('drop table if exists texts');
      await knex.raw(`create table texts (one varchar(4) collate utf8mb4_${collation}, key (one))`);
      await knex('texts').insert(TEXTS.map((one) => ({ one })));
      const pairs = await knex('texts as a').join('texts as b', 'a.one', 'b.one').select({ a: 'a.one', b: 'b.one' });
      const keysOf = (text) => [fold(text), foldGenerally(text)];
      const apart = pairs.filter(({ a, b }) => a < b && !keysOf(a).some((key) => keysOf(b).includes(key)));
      expect(pairs.length).toBeGreaterThan(2 * TEXTS.length);
      expect(apart.map(({ a, b }) => `${a}=${b}`).join(' ')).toBe('');
    });
  });
}
