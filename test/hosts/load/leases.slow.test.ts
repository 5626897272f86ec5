/** `claims: "database"` in two processes of Strapi 5 with pools of two, when a writer is slow, stalls or is shut down. */
import { setTimeout as sleep } from 'timers/promises';
import { tally } from '../claims/race';
import { startMariadb, startPostgres } from '../support/databases';
import { BOOT_TIMEOUT } from '../support/strapi';
import { attempt, call, startApps } from './app';

const lease = 3000;

const openWith = (app, slugs) =>
  app.run((_, slugs) => {
    const { leaveOpen, create } = globalThis.load;
    return leaveOpen(() => Promise.all(slugs.map((slug) => create('item', { slug }))));
  }, slugs);

/** Starts a create that has its claim and its verdict, and waits before it writes until `load.finish()`. */
const pauseBeforeWrite = (app, slug) =>
  app.run(
    (_, slug) =>
      new Promise((judged) => {
        const { load } = globalThis;
        load.middleware = (_call, next) => {
          load.middleware = undefined;
          return new Promise((go) => judged(void (load.finish = () => (go(), outcome)))).then(next);
        };
        const outcome = load.outcome(load.create('item', { slug }));
      }),
    slug,
  );

describe.each([
  ['PostgreSQL', startPostgres],
  ['MariaDB', startMariadb],
])('on %s', (_, startServer) => {
  let server, running, holder, rival;
  beforeAll(async () => {
    server = await startServer();
    const settings = { claims: 'database', limits: { lease, timeout: 30_000 } };
    running = await startApps({ server, pool: 2, processes: 2, settings });
    [holder, rival] = running.apps;
  }, BOOT_TIMEOUT);
  afterAll(() => running?.stop().finally(server.stop));

  const stored = (slug) => call(rival, 'count', 'item', { slug });
  const claimsLeft = async () => Number(await server.sql('select count(*) from request_validator_claims'));

  test('a transaction that outlasts its lease keeps 300 values, and their rivals leave the pool to others', async () => {
    const slugs = Array.from({ length: 300 }, (_, index) => `long-${index}`);
    await openWith(holder, slugs);
    const rivals = Promise.all(
      [...slugs.slice(0, 3), ...slugs.slice(-3)].map((slug) => attempt(rival, 'create', 'item', { slug })),
    );
    await sleep(1.5 * lease);
    expect(await attempt(rival, 'create', 'item', { slug: 'beside' })).toBe('written');
    expect(await call(holder, 'finish')).toBe('written');
    expect([tally(await rivals), await stored(slugs)]).toEqual([{ 'slug/available': 6 }, 300]);
  });

  test('a write that is slow before its transaction keeps its value', async () => {
    await pauseBeforeWrite(holder, 'slow');
    const second = attempt(rival, 'create', 'item', { slug: 'slow' });
    await sleep(1.5 * lease);
    expect([await call(holder, 'finish'), await second, await stored('slow')]).toEqual([
      'written',
      'slug/available',
      1,
    ]);
  });

  test.each([
    ['before its transaction', pauseBeforeWrite],
    ['in a transaction', (app, slug) => openWith(app, [slug])],
  ])(
    'a process that stalls %s loses its value with its lease, and cannot commit it afterwards',
    async (slug, begin) => {
      await begin(holder, slug);
      process.kill(holder.pid, 'SIGSTOP');
      const second = await attempt(rival, 'create', 'item', { slug }).finally(() =>
        process.kill(holder.pid, 'SIGCONT'),
      );
      const first = await call(holder, 'finish');
      expect([first === 'written', second, await stored(slug)]).toEqual([false, 'written', 1]);
    },
  );

  test('the statements that claim and release are as long for each of 400 values as for each of 40', async () => {
    const charactersEach = async (count) => {
      const { result, queries } = await rival.run((_, count) => {
        const { queriesOf, times, outcome, create } = globalThis.load;
        return queriesOf(() => times(count, (index) => outcome(create('item', { slug: `${count}-${index}` }))));
      }, count);
      expect(tally(result)).toEqual({ written: count });
      return queries.filter((sql) => sql.includes('request_validator_claims')).join('').length / count;
    };
    const [few, many] = [await charactersEach(40), await charactersEach(400)];
    expect(few).toBeGreaterThan(0);
    expect(many).toBeLessThan(1.2 * few);
  });

  test('a process that is told to end frees its values', async () => {
    await pauseBeforeWrite(holder, 'ended');
    expect(await claimsLeft()).toBe(1);
    process.kill(holder.pid, 'SIGTERM');
    await holder.run(() => new Promise(() => {})).catch(() => {});
    expect([await claimsLeft(), await stored('ended')]).toEqual([0, 0]);
  });
});
