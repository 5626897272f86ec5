/** `claims: "database"` across two processes of a Koa app, with pools of two connections. */
import { fork } from 'child_process';
import { once } from 'events';
import mongoose from 'mongoose';
import { join } from 'path';
import { send } from '../lookups/suite';
import {
  connectMongo,
  startMariadb,
  startMongo,
  startMysql,
  startPgBouncer,
  startPostgres,
} from '../support/databases';
import { knexConfig, knexPath, startSqlite } from '../support/knex';
import { BOOT_TIMEOUT, watch } from '../support/strapi';
import { CASES, outcomeOf, race } from './race';

const CLAIMS = 'request_validator_claims';

async function sqlDatabase(server) {
  const path = knexPath();
  const config = knexConfig(server, { pool: { min: 0, max: server.client === 'better-sqlite3' ? 1 : 2 } });
  const knex = require(path)(knexConfig(server));
  await knex.schema.createTable('posts', (table) => {
    table.increments();
    for (const name of ['slug', 'code', 'site']) table.string(name);
    for (const name of ['guests', 'starts', 'ends']) table.integer(name);
  });
  return {
    given: { knex: path, config },
    count: async (table, where = {}) => (await knex(table).where(where)).length,
    stop: () => knex.destroy().then(server.stop),
    server,
  };
}

async function behindPgBouncer() {
  const postgres = await startPostgres();
  const bouncer = await startPgBouncer(postgres);
  return sqlDatabase({ ...bouncer, stop: () => bouncer.stop().then(postgres.stop) });
}

async function mongoDatabase() {
  const { uri, stop } = await startMongo();
  const connection = await connectMongo(mongoose, uri).asPromise();
  return {
    given: { uri },
    count: async (name, where = {}) => (await connection.collection(name).find(where).toArray()).length,
    stop: () => connection.close().then(stop),
  };
}

describe.each([
  ['PostgreSQL', () => startPostgres().then(sqlDatabase)],
  ['PostgreSQL behind PgBouncer', behindPgBouncer],
  ['MariaDB', () => startMariadb().then(sqlDatabase)],
  ['MySQL', () => startMysql().then(sqlDatabase)],
  ['SQLite', () => startSqlite().then(sqlDatabase)],
  ['MongoDB', mongoDatabase],
])('two processes on %s', (name, start) => {
  const started = [];
  let database, apps;

  async function boot(claims, limits = {}) {
    const options = { claims, limits: { timeout: 60_000, ...limits } };
    const argument = JSON.stringify({ ...database.given, options });
    const child = fork(join(__dirname, 'koa-app.js'), [argument], { execArgv: [], silent: true });
    const app = watch(child);
    started.push(app);
    const [port] = await Promise.race([once(child, 'message'), app.closed]);
    if (child.exitCode !== null) throw new Error(app.output());
    return {
      ...app,
      base: `http://127.0.0.1:${port}`,
      holding: () => once(child, 'message'),
      goOn: () => child.send('go'),
      terminate: () => (child.kill('SIGTERM'), app.closed),
    };
  }

  beforeAll(async () => {
    database = await start();
    apps = await Promise.all([boot('database'), boot('database')]);
  }, BOOT_TIMEOUT);
  afterAll(() => Promise.all(started.map((app) => app.stop())).then(() => database?.stop()));
  afterEach(async () => expect(await database.count(CLAIMS)).toBe(0));

  test('of twenty writes at once, one is stored', async () => {
    const write = (app, index) => outcomeOf(app, 'POST /', { slug: CASES('race')(index), site: 'race' });
    expect(await race(apps, write)).toEqual({ written: 1, 'slug/available': 19 });
    expect(await database.count('posts', { site: 'race' })).toBe(1);
  });

  test('totals: of overlapping bookings at once one is stored, and of parties of three for ten seats three', async () => {
    const book = (body) => race(apps, (app, index) => outcomeOf(app, 'POST /book', { site: 'hall', ...body(index) }));
    expect(await book((index) => ({ starts: index, ends: 20 + index }))).toEqual({ written: 1, 'ends/noOverlap': 19 });
    expect(await book(() => ({ guests: 3 }))).toEqual({ written: 3, 'guests/maxSum': 17 });
    expect(await database.count('posts', { site: 'hall' })).toBe(4);
  });

  test('whereas a process without claims stores duplicates', async () => {
    const write = (app) => outcomeOf(app, 'POST /', { slug: 'bare', pause: 500 });
    await race([await boot(false)], write);
    expect(await database.count('posts', { slug: 'bare' })).toBeGreaterThan(1);
  });

  test('a write costs two round trips more, however many values it claims', async () => {
    const write = async (name) => JSON.parse((await send(apps[0], 'POST /', { slug: name, code: name })).text).queries;
    await write('first');
    // The last write's release, and this one's claim, two lookups and insert.
    expect(await write('second')).toHaveLength(5);
  });

  test('writes that claim two values in opposite order all get a verdict', async () => {
    const write = (app, index) => outcomeOf(app, index % 2 ? 'POST /' : 'POST /reversed', { slug: 'x', code: 'x' });
    const { written, ...refused } = await race(apps, write);
    expect([written, Object.keys(refused).sort()]).toEqual([
      1,
      ['code/unexists,slug/available', 'slug/available,code/unexists'],
    ]);
  });

  test('a write goes ahead when the handler before it throws', async () => {
    const first = outcomeOf(apps[0], 'POST /', { code: 'thrown', then: 'throw', pause: 200 });
    await apps[0].holding();
    expect([await outcomeOf(apps[1], 'POST /', { code: 'thrown' }), await first]).toEqual(['written', 500]);
  });

  test.each([
    ['is killed', (app) => app.stop()],
    ['never ends its handler', async () => {}],
  ])('a process that %s holds its value until its lease ends', async (name, end) => {
    const lease = 500;
    const holder = await boot('database', { lease });
    const before = Date.now();
    send(holder, 'POST /', { code: name, then: 'wait' }).catch(() => {});
    await holder.holding();
    await end(holder);
    expect(await outcomeOf(apps[1], 'POST /', { code: name })).toBe('written');
    expect(Date.now() - before).toBeGreaterThanOrEqual(lease);
  });

  test('a handler that is slower than its lease keeps its value', async () => {
    const holder = await boot('database', { lease: 1200 });
    const first = outcomeOf(holder, 'POST /', { code: 'renewed', then: 'pause', pause: 2000 });
    await holder.holding();
    expect([await outcomeOf(apps[1], 'POST /', { code: 'renewed' }), await first]).toEqual([
      'code/unexists',
      'written',
    ]);
  });

  if (name !== 'MongoDB') {
    test('an app that closes its pool when it is told to end frees its values', async () => {
      const holder = await boot('database');
      send(holder, 'POST /', { code: 'ended', then: 'wait' }).catch(() => {});
      await holder.holding();
      expect(await database.count(CLAIMS)).toBe(1);
      await holder.terminate();
      expect(await database.count(CLAIMS)).toBe(0);
    });
  }

  if (['PostgreSQL', 'MySQL'].includes(name)) {
    test('a release that fails while the database restarts is tried again', async () => {
      const holder = await boot('database', { lease: 600_000 });
      const first = outcomeOf(holder, 'POST /', { code: 'restarted', then: 'wait' });
      await holder.holding();
      await database.server.halt();
      holder.goOn();
      expect(await first).toBe(500);
      await database.server.restart();
      expect(await outcomeOf(apps[0], 'POST /', { code: 'restarted' })).toBe('written');
      expect(holder.output()).toContain('could not be released');
    });
  }

  test('a wait for another process ends in 503, while other values are written', async () => {
    const [holder, impatient] = [apps[1], await boot('database', { timeout: 300 })];
    const first = outcomeOf(holder, 'POST /', { code: 'slow', then: 'wait' });
    await holder.holding();
    expect(await outcomeOf(impatient, 'POST /', { code: 'slow' })).toBe(503);
    expect(await outcomeOf(apps[0], 'POST /', { code: 'quick' })).toBe('written');
    holder.goOn();
    expect([await first, await database.count('posts', { code: 'slow' })]).toEqual(['written', 1]);
  });
});
