import { fold, foldGenerally } from '../../../server/src/engine/claims/fold';
import { startMariadb, startPostgres } from '../support/databases';
import { after, describeTables } from './knex-extras';
import { startKnexHost } from './knex-host';
import { describeLookups } from './suite';

describeLookups('knexStore on PostgreSQL', { has: {}, start: () => startKnexHost(startPostgres) }, (current) => {
  describeTables(current);

  test('tables as Prisma and Drizzle make them, in any schema', async () => {
    const id = '6f1c1f0e-7d0b-4c57-9d55-0b6f6f0a1b2c';
    const passing = await after(
      current().app.knex,
      `create extension citext; create type "Role" as enum ('ADMIN', 'USER'); create domain code as varchar(9)`,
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

describeLookups(
  'knexStore on MariaDB',
  { has: {}, start: () => startKnexHost(startMariadb), lenient: true },
  (current) => {
    describeTables(current);

    test.each(['utf8mb4_general_ci', 'utf8mb4_unicode_ci', 'utf8mb4_unicode_520_ci', 'utf8mb4_uca1400_ai_ci'])(
      'texts that are equal under %s share a claim',
      async (collation) => {
        const { knex } = current().app;
        await knex.raw(`create or replace table texts (one varchar(4) collate ${collation}, key (one))`);
        await knex('texts').insert(TEXTS.map((one) => ({ one })));
        const pairs = await knex('texts as a').join('texts as b', 'a.one', 'b.one').select({ a: 'a.one', b: 'b.one' });
        const keysOf = (text) => [fold(text), foldGenerally(text)];
        const apart = pairs.filter(({ a, b }) => a < b && !keysOf(a).some((key) => keysOf(b).includes(key)));
        expect(pairs.length).toBeGreaterThan(2 * TEXTS.length);
        expect(apart.map(({ a, b }) => `${a}=${b}`).join(' ')).toBe('');
      },
    );
  },
);
