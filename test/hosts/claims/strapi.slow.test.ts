import { writeFiles } from '../../support/project';
import { startMariadb, startMysql, startPgBouncer, startPostgres } from '../support/databases';
import { BOOT_TIMEOUT, contentType } from '../support/strapi';
import { outcomeOf, race } from './race';
import { startApps, stopApps } from './strapi-app';
import { count, describeClaims } from './strapi-suite';

const CLAIMS = 'request_validator_claims';

const acrossTwo = ({ client, connection, stop }) => ({
  database: { client, connection, pool: { min: 0, max: 2 } },
  claims: 'database',
  processes: 2,
  stop,
});

/** A transaction's claims are released after its end, which its caller does not wait for. */
function testNoneLeft(current) {
  test('no claim is left behind', async () => {
    const left = () => current()[0].run((strapi, table) => strapi.db.getConnection(table).select(), CLAIMS);
    for (let tries = 0; tries < 100 && (await left()).length > 0; tries++);
    expect(await left()).toEqual([]);
  });
}

/** Add it last, since it ends an app. */
function testSchemaSync(current) {
  test('a start that changes the schema leaves the table of claims alone', async () => {
    const [app] = current();
    const row = { claim: 'kept', holder: 'other', expires: Date.now() + 3_600_000 };
    await app.run(
      (strapi, table, row) =>
        strapi.db
          .getConnection(table)
          .insert(row)
          .then(() => {}),
      CLAIMS,
      row,
    );
    await stopApps(current());
    writeFiles(app.dir, contentType('added', { name: { type: 'string' } }));
    const again = await app.boot();
    const read = (strapi, table) => strapi.db.getConnection(table).pluck('claim');
    expect(await again.run(read, CLAIMS).finally(again.stop)).toEqual(['kept']);
  });
}

function testTransactions(current) {
  test('two transactions that claim two values in opposite order: one gives way at once', async () => {
    const outcomes = await current()[0].run((strapi) => {
      const { outcome, create } = globalThis.entries;
      const arrived = [];
      const write = ([first, second]) =>
        strapi.db.transaction(async () => {
          await create('post', { slug: first });
          await new Promise((go) => arrived.push(go) === 2 && arrived.forEach((one) => one()));
          await create('post', { slug: second });
        });
      return Promise.all([outcome(write(['left', 'right'])), outcome(write(['right', 'left']))]);
    });
    expect(outcomes.sort()).toEqual([503, 'written']);
    expect(await count(current()[0], 'post', { slug: ['left', 'right'] })).toBe(2);
  });
}

/** Add it last, since it ends an app. */
function testKill(current) {
  test('a process that is killed in a transaction frees its claims with its connection', async () => {
    const [survivor, killed] = current();
    await killed.run(
      (strapi) =>
        new Promise((written) => {
          const write = () => globalThis.entries.create('post', { slug: 'killed' });
          strapi.db.transaction(() => write().then(() => new Promise(() => written())));
        }),
    );
    const rival = outcomeOf(survivor, 'POST /posts', { data: { slug: 'killed' } });
    await killed.stop();
    expect([await rival, await count(survivor, 'post', { slug: 'killed' })]).toEqual(['written', 1]);
  });
}

/** Away from `public`, so that a table named without its schema would show. */
async function inSchema() {
  const server = await startPostgres();
  await server.sql('create schema shop');
  return acrossTwo({ ...server, connection: { ...server.connection, schema: 'shop' } });
}

async function behindPgBouncer() {
  const postgres = await startPostgres();
  const bouncer = await startPgBouncer(postgres);
  return acrossTwo({ ...bouncer, stop: () => bouncer.stop().then(postgres.stop) });
}

/** With a password, which Knex hides from a copy of its settings. */
async function onMariadb() {
  const server = await startMariadb();
  await server.sql("create user app@'127.0.0.1' identified by 'secret'; grant all on test.* to app@'127.0.0.1'");
  return acrossTwo({ ...server, connection: { ...server.connection, user: 'app', password: 'secret' } });
}

const all =
  (...tests) =>
  (current) =>
    tests.forEach((add) => add(current));

describeClaims('two of Strapi 5 on PostgreSQL', inSchema, all(testTransactions, testNoneLeft, testSchemaSync));
describeClaims('two of Strapi 5 behind PgBouncer', behindPgBouncer, all(testTransactions, testNoneLeft, testKill));
describeClaims('two of Strapi 5 on MariaDB', onMariadb, all(testTransactions, testNoneLeft));
describeClaims('two of Strapi 5 on MySQL', () => startMysql().then(acrossTwo), all(testTransactions, testNoneLeft));
describeClaims('Strapi 4 on SQLite', () => ({ version: 4, claims: 'database' }), all(testNoneLeft, testSchemaSync));

test(
  'without claims, Strapi 5 stores duplicates',
  async () => {
    const apps = await startApps({ claims: false });
    try {
      await apps[0].run(() => void (globalThis.pause = 1000));
      for (const type of ['page', 'post']) {
        await race(apps, (app) => outcomeOf(app, `POST /${type}s`, { data: { slug: 'race' } }));
        expect(await count(apps[0], type, { slug: 'race' })).toBeGreaterThan(1);
      }
    } finally {
      await stopApps(apps);
    }
  },
  BOOT_TIMEOUT,
);
