/** The time limit is for a database that does not answer, and not for a wait behind the app's own work. */
import { createHash } from 'crypto';
import { outcomeOf, tally } from '../claims/race';
import { startPostgres } from '../support/databases';
import { knexConfig, knexPath } from '../support/knex';
import { BOOT_TIMEOUT } from '../support/strapi';
import { attempt, call, startApps } from './app';

const timeout = 1000;

let server, running, app, knex;
beforeAll(async () => {
  server = await startPostgres();
  running = await startApps({
    server,
    pool: 2,
    settings: { claims: 'database', limits: { timeout, lease: 2 * timeout } },
  });
  [app] = running.apps;
  knex = require(knexPath())(knexConfig(server));
}, BOOT_TIMEOUT);
afterAll(() => Promise.all([running?.stop(), knex?.destroy()]).finally(server.stop));

/** Gives the result of `action`, during which another session holds a lock. */
async function whileLocked(sql, action) {
  const session = await knex.transaction();
  await session.raw(sql);
  return action(() => session.rollback()).finally(() => session.isCompleted() || session.rollback());
}

test('a table that does not answer gives each write a 503, and nothing is written later', async () => {
  const [item, page] = [await call(app, 'create', 'item', {}), await call(app, 'create', 'page', { title: 'Kept' })];
  const outcomes = await whileLocked('lock table items, pages', () =>
    Promise.all([
      ...[1, 2, 3].map(() => attempt(app, 'update', 'item', item, { slug: 'late' })),
      ...[1, 2, 3].map((index) => attempt(app, 'create', 'item', { slug: `late-${index}` })),
      attempt(app, 'publish', 'page', page),
    ]),
  );
  expect(tally(outcomes)).toEqual({ 503: 7 });
  // The answers came from our limit, and not from Knex's much longer one.
  expect(app.output()).not.toContain('Timeout acquiring a connection');
  const put = () => outcomeOf(app, `PUT /pages/${page}`, { data: { slug: 'late', ends: 1 } });
  expect(await whileLocked('lock table pages', put)).toBe(503);
  expect(await attempt(app, 'update', 'item', item, { note: 'After' })).toBe('written');
  expect(await call(app, 'count', 'item', { slug: { $startsWith: 'late' } })).toBe(0);
});

test('so does one that stops answering between the verdict and the lock', async () => {
  const key = await call(app, 'create', 'item', {});
  await app.run(
    (_, key) =>
      new Promise((judged) => {
        const { load } = globalThis;
        load.middleware = (_call, next) => new Promise((go) => judged(void (load.go = go))).then(next);
        load.late = load.outcome(load.update('item', key, { slug: 'unlocked' }));
      }),
    key,
  );
  const goOn = () => {
    globalThis.load.middleware = undefined;
    globalThis.load.go();
    return globalThis.load.late;
  };
  expect(await whileLocked('lock table items', () => app.run(goOn))).toBe(503);
  expect(await attempt(app, 'update', 'item', key, { note: 'After' })).toBe('written');
  expect(await call(app, 'count', 'item', { slug: 'unlocked' })).toBe(0);
});

test.each([
  ['are idle', 'globalThis.load.sleep(100)'],
  ['are busy', 'strapi.db.query("api::tag.tag").count()'],
])('writes wait for a pool whose transactions %s', async (slug, work) => {
  const key = await call(app, 'create', 'item', {});
  const outcomes = await app.run(
    async (strapi, { key, slug, work, ms }) => {
      const { times, outcome, create, update, sleep } = globalThis.load;
      const [step, end] = [new Function('strapi', `return ${work}`), Date.now() + ms];
      void times(2, () =>
        strapi.db.transaction(async () => {
          while (Date.now() < end) await step(strapi);
        }),
      );
      await sleep(50);
      return Promise.all([create('item', { slug }), update('item', key, { slug: `${slug} too` })].map(outcome));
    },
    { key, slug, work, ms: 3 * timeout },
  );
  expect(outcomes).toEqual(['written', 'written']);
});

test('an update waits for a row that another transaction has locked', async () => {
  const key = await call(app, 'create', 'item', {});
  const outcomes = await whileLocked(`select 1 from items where document_id = '${key}' for update`, (unlock) => {
    setTimeout(unlock, 3 * timeout);
    return Promise.all(['a', 'b'].map((slug) => attempt(app, 'update', 'item', key, { slug })));
  });
  expect(outcomes).toEqual(['written', 'written']);
});

test('a wait for the claim of another process has an end, in a transaction too', async () => {
  // The row as release 0.2 writes it.
  const claim = createHash('sha256').update('api::item.item\0slug\0theirs').digest('hex').slice(0, 32);
  await knex('request_validator_claims').insert({ claim, holder: 'f'.repeat(32), expires: Date.now() + 3_600_000 });
  expect(await attempt(app, 'create', 'item', { slug: 'Theirs' })).toBe(503);
  const inTransaction = (strapi) => {
    const { outcome, create } = globalThis.load;
    return outcome(
      strapi.db.transaction(() => create('item', { slug: 'ours' }).then(() => create('item', { slug: 'theirs' }))),
    );
  };
  expect([await app.run(inTransaction), await call(app, 'count', 'item', { slug: ['ours', 'theirs'] })]).toEqual([
    503, 0,
  ]);
});

test('a publish waits for a long transaction that has published the same entry, and so has its slug', async () => {
  const outcomes = await app.run(async (_, ms) => {
    const { load } = globalThis;
    const key = await load.create('page', { title: 'Twice', slug: 'twice' });
    await load.leaveOpen(() => load.publish('page', key));
    return Promise.all([load.outcome(load.publish('page', key)), load.sleep(ms).then(() => load.finish())]);
  }, 3 * timeout);
  expect(outcomes).toEqual(['written', 'written']);
});

test('a write that keeps its entry locked for a whole lease is named in the log', async () => {
  await app.run(async (_, ms) => {
    const { load } = globalThis;
    const key = await load.create('item', {});
    load.afterUpdate = () => load.sleep(ms);
    await load.update('item', key, { slug: 'hooked' }).finally(() => (load.afterUpdate = undefined));
  }, 3 * timeout);
  expect(app.output()).toContain('A write to api::item.item has had its entry locked for 2000 ms');
});
