/** The database itself says what each spelling is stored as, and `knexStore` must agree. */
import { compile } from '../../../server/src';
import { fold, foldGenerally } from '../../../server/src/engine/claims/fold';
import { knexStore } from '../../../server/src/knex';
import { inZone, spellingsOf, ZONES } from './spellings';

const MYSQL = {
  number: [
    ...['tinyint', 'smallint', 'mediumint', 'int unsigned', 'bigint', 'bigint unsigned', 'year'],
    ...['decimal(22,0)', 'decimal(10,2)', 'decimal(65,30)', 'float', 'float(7,2)', 'double', 'double(9,3)'],
  ],
  boolean: ['boolean'],
  time: ['time', 'time(3)'],
  moment: ['date', 'datetime', 'datetime(3)', 'datetime(6)', 'timestamp null'],
  text: [
    ...['varchar(5)', 'char(5)', 'tinytext', 'text', 'mediumtext', 'longtext', 'varchar(5) collate utf8mb4_bin'],
    ...['latin1', 'utf8mb3', 'cp1251', 'ascii', 'utf16'].map((charset) => `varchar(5) character set ${charset}`),
  ],
  label: ["enum('red', 'green', 'it''s', '1')"],
};

/** Every type that can be looked up, by the kind of value that it is sent. */
export const COLUMN_TYPES = {
  postgres: {
    number: [
      ...['smallint', 'integer', 'bigint', 'real', 'double precision'],
      ...['numeric', 'numeric(22,0)', 'numeric(10,2)', 'numeric(4,-1)', 'price'],
    ],
    boolean: ['boolean'],
    time: ['time', 'time(0)', 'time(3)'],
    moment: ['date', 'timestamp', 'timestamp(0)', 'timestamp(3)', 'timestamptz', 'timestamptz(0)'],
    uuid: ['uuid'],
    text: ['text', 'citext', 'varchar(5)', 'char(5)'],
    label: ['colour', 'shade'],
  },
  mysql: MYSQL,
  mariadb: { ...MYSQL, uuid: ['uuid'] },
  sqlite: {
    number: ['integer', 'bigint', 'decimal(10,2)', 'numeric(22,0)', 'real'],
    boolean: ['boolean'],
    time: ['time'],
    moment: ['date', 'datetime'],
    uuid: ['uuid'],
    text: ['varchar(5)', 'text collate nocase'],
  },
};

export const POSTGRES_TYPES = `create extension citext; create domain price as numeric(6,1);
  create type colour as enum ('red', 'green', 'it''s', '1'); create domain shade as colour`;

const LIMITS = { errors: 10_000, timeout: 100_000 };

/** The items that the rule passes. It throws where a route would answer 503. */
async function passing(store, rules, items) {
  const { errors = [] } = await compile({ rules }, { store, limits: LIMITS }).validate(items);
  const failed = new Set(errors.map(({ field }) => parseInt(field)));
  return items.filter((_, index) => !failed.has(index));
}

let tables = 0;

async function judge(knex, kind, type) {
  const table = `oracle${++tables}`;
  await knex.raw(`create table ${table} (id integer primary key, v ${type}, other varchar(9))`);
  const all = spellingsOf(kind, 70).map((v, id) => ({ id, v, other: `r${id}` }));
  const stored = [];
  // One transaction would be faster, but PostgreSQL ends it at the first value that it refuses.
  const takes = (row) =>
    knex(table)
      .insert(row)
      .then(
        () => true,
        () => false,
      );
  for (const row of all) if (await takes(row)) stored.push(row);
  const store = await knexStore(knex);
  const model = store.model(table);
  const column = model.column('v');
  const known = stored.filter(({ v }) => !column.cannotRead(v));
  expect(known.length).toBeGreaterThan(stored.length / 4);
  expect(known.length).toBeGreaterThan(2);

  // The other column names the row, so that no other row can answer for it.
  const asValue = (rule) => ({ '*.v': `${rule}:v,${table},scope=other` });
  const asScope = (rule) => ({ '*.other': `${rule}:other,${table},scope=v` });
  for (const rules of [asValue, asScope]) {
    const free = await passing(store, rules('unexists'), all);
    expect(free.filter((row) => stored.includes(row))).toEqual([]);
    expect(await passing(store, rules('exists'), all)).toEqual(known);
  }
  const alone = [];
  for (const row of all) alone.push(...(await passing(store, asValue('exists'), [row])));
  expect(alone).toEqual(known);

  // What an update leaves out is read from its record, and must find that record again.
  const held = await Promise.all(known.map(async (row) => ({ ...row, ...(await model.read(row, ['v'], {})) })));
  // better-sqlite3 stores half of an emoji as bytes that it cannot give back.
  const readable = held.filter(({ v }, at) => String(v).trim() !== '' && String(known[at].v).isWellFormed());
  expect(await passing(store, asScope('exists'), readable)).toEqual(readable);
  await comparePairs(knex, model, known, { kind, type });
}

/** Asks for each value in the row of each other, and the database whether those two rows hold the same. */
async function comparePairs(knex, model, rows, { kind, type }) {
  // A domain over an enum has no `=`.
  const same = type === 'shade' ? 'a.v::text = b.v::text' : 'a.v = b.v';
  const joined = await knex({ a: model.name, b: model.name }).whereRaw(same).select({ a: 'a.id', b: 'b.id' });
  const equal = new Set(joined.map(({ a, b }) => `${a} ${b}`));
  const all = rows.flatMap((a) => rows.map((b) => [a, b]));
  const probes = all.map(([a, b]) => ({ value: a.v, scope: { other: b.other } }));
  const found = await model.has('v', probes, {});
  const pairs = all.map(([a, b], at) => ({ a: a.v, b: b.v, equal: equal.has(`${a.id} ${b.id}`), found: found[at] }));
  const expectNone = (isWrong) => expect(pairs.filter(isWrong).slice(0, 3)).toEqual([]);

  expectNone(({ equal, found }) => equal && !found);
  const keysOf = (value) =>
    model
      .column('v')
      .spellings(value)
      .flatMap((one) => [fold(one), foldGenerally(one)]);
  expectNone(({ a, b, equal }) => equal && !keysOf(a).some((key) => keysOf(b).includes(key)));
  expectNone(({ a, equal, found }) => found && !equal && !isAmbiguous(knex.client.dialect, kind, type, a));
}

/** Whether programs store this value in several ways, so that a lookup must find more than the one that was used here. */
function isAmbiguous(dialect, kind, type, value) {
  // SQLite has neither booleans nor times, and keeps each spelling of one as it came.
  if (dialect === 'sqlite3' && ['boolean', 'time', 'moment'].includes(kind)) return true;
  // A driver writes a number or a boolean as other text than `String` does.
  if (dialect !== 'postgresql' && ['text', 'label', 'uuid'].includes(kind)) return typeof value !== 'string';
  // A column without a zone gets another time from text with an offset than from a `Date`.
  return kind === 'moment' && !type.includes('tz') && /:.*[+-]/.test(value);
}

export function describeOracle(current, types) {
  const columns = Object.entries(types).flatMap(([kind, all]) => all.map((type) => [type, kind]));
  test.each(columns)('%s is found in every spelling that the database takes', async (type, kind) => {
    for (const zone of ZONES) await inZone(zone, () => judge(current().app.knex, kind, type));
  });
}
