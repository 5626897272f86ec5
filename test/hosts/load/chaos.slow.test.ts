/** Two processes create, update, publish and delete side by side, and one is killed midway. `SEED=…` tries another. */
import { dice } from '../oracle/dice';
import { startMysql, startPostgres } from '../support/databases';
import { BOOT_TIMEOUT } from '../support/strapi';
import { attempt, call, startApps } from './app';

const SEED = Number(process.env.SEED ?? 20261225);
const [WRITERS, STEPS, SHARED] = [8, 40, 3];

/** On MySQL, a transaction that has read before another published the entry still sees the version that was replaced. */
const STALE_VERSION = /^A published entry with documentId .* already exists/;

/** On MySQL, Strapi deletes an entry's links before it inserts one, and so locks the gap that another entry's link goes into. */
const LINK_DEADLOCK = /`pages_\w+_lnk`.* Deadlock found/s;

describe.each([
  ['PostgreSQL', startPostgres],
  ['MySQL', startMysql],
])('on %s', (name, startServer) => {
  const isMysql = name === 'MySQL';
  const isOurs = (outcome) => !(isMysql && (STALE_VERSION.test(outcome) || LINK_DEADLOCK.test(outcome)));
  let server, running;
  beforeAll(async () => {
    server = await startServer();
    running = await startApps({ server, processes: 2, settings: { claims: 'database', limits: { lease: 3000, timeout: 30_000 } } });
  }, BOOT_TIMEOUT);
  afterAll(() => running?.stop().finally(server.stop));

  test('Strapi fails to publish over a version that it sees stale on MySQL alone, and without the validator too', async () => {
    const outcome = await running.apps[0].run(async (strapi) => {
      const { load } = globalThis;
      const key = await load.create('page', { title: 'Twice' }, { status: 'published' });
      return strapi
        .plugin('validator')
        .service('validator')
        .withoutValidation(async () => {
          await load.leaveOpen(
            () => load.rows('page', key),
            () => load.publish('page', key),
          );
          await load.publish('page', key);
          return load.finish();
        });
    });
    expect(outcome).toMatch(isMysql ? STALE_VERSION : 'written');
  });

  if (isMysql) {
    test('Strapi deadlocks on the links of different entries without the validator too', async () => {
      const failure = await running.apps[0].run((strapi) =>
        strapi
          .plugin('validator')
          .service('validator')
          .withoutValidation(async () => {
            const { times, create, update, outcome } = globalThis.load;
            const site = await create('site', {});
            for (let round = 0; round < 50; round++) {
              const keys = await times(8, () => create('page', { title: 'Linked' }));
              const outcomes = await Promise.all(keys.map((key) => outcome(update('page', key, { site }))));
              const failed = outcomes.find((one) => one !== 'written');
              if (failed) return failed;
            }
          }),
      );
      expect(failure).toMatch(LINK_DEADLOCK);
    });
  }

  test('no entry is invalid, no acknowledged write is lost, and no write without a rival is refused', async () => {
    const [survivor, doomed] = running.apps;
    const many = async (count, name, data) => {
      const keys = [];
      while (keys.length < count) keys.push(await call(survivor, 'create', name, data));
      return keys;
    };
    const [sites, tags] = [await many(2, 'site', {}), await many(4, 'tag', {})];
    const shared = await many(SHARED, 'page', { title: 'Shared', starts: 4, ends: 6, tags: tags.slice(2) });
    const outcomes = { alone: [], contested: [] };
    /** By entry, what its last acknowledged write has left. An entry is dropped when a write to it gets no answer. */
    const expected = new Map();
    /** The slugs that were given to a new entry which nothing writes again. */
    const won = [];
    let [steps, isKilled] = [0, false];

    /** An entry and a slug that only this writer has. */
    async function alone({ pick }, app, own, name) {
      const key = pick([...own, undefined]);
      const data = { title: name, slug: name, site: pick(sites) };
      if (!key) {
        const outcome = await attempt(app, 'create', 'page', { ...data, documentId: `page${name}` });
        if (outcome === 'written') expected.set(own[own.push(`page${name}`) - 1], { draft: name });
        return outcome;
      }
      const before = expected.get(key);
      const [write, after] = pick([
        [['update', 'page', key, data], { ...before, draft: name }],
        [['publish', 'page', key], { ...before, live: before.draft }],
        [['saveAndPublish', 'page', key, data], { draft: name, live: name }],
        [['remove', 'page', key], {}],
      ]);
      expected.delete(key);
      own.splice(own.indexOf(key), 1);
      const outcome = await attempt(app, ...write);
      expected.set(key, outcome === 'written' ? after : before);
      if (expected.get(key).draft) own.push(key);
      return outcome;
    }

    async function contested({ pick, below, chance }, app) {
      const place = { slug: `wanted-${below(12)}`, site: pick(sites) };
      if (chance(0.25)) {
        const outcome = await attempt(app, 'create', 'page', { title: 'New', ...place });
        if (outcome === 'written') won.push(place);
        return outcome;
      }
      const links = { tags: { [pick(['connect', 'connect', 'disconnect'])]: [pick(tags)] } };
      const data = pick([
        { starts: below(10) },
        { ends: below(10) },
        links,
        place,
        { slug: place.slug },
        { site: place.site },
      ]);
      return attempt(
        app,
        ...pick([['update'], ['update'], ['saveAndPublish'], ['publish']]),
        'page',
        pick(shared),
        data,
      );
    }

    async function writer(number) {
      const [random, own] = [dice(SEED + number), []];
      for (let step = 0; step < STEPS; step++) {
        if (++steps === (WRITERS * STEPS) / 2) isKilled = Boolean(doomed.stop());
        const app = number % 2 && !isKilled ? doomed : survivor;
        const kind = random.pick(['alone', 'contested']);
        const writing = kind === 'alone' ? alone(random, app, own, `${number}-${step}`) : contested(random, app);
        await writing.then(
          (outcome) => outcomes[kind].push(outcome),
          (error) => (app === doomed && /stopped/.test(error.message)) || Promise.reject(error),
        );
      }
    }
    await Promise.all(Array.from({ length: WRITERS }, (_, number) => writer(number)));

    expect(new Set(outcomes.alone.filter(isOurs))).toEqual(new Set(['written']));
    expect(new Set(outcomes.contested.filter(isOurs))).toEqual(
      new Set(['written', 'slug/available', 'ends/gt', 'tags/max']),
    );
    const findings = await survivor.run(async (strapi) => {
      const found = [];
      for await (const entry of strapi.plugin('validator').service('validator').audit()) found.push(entry);
      return found;
    });
    expect(findings).toEqual([]);

    const rows = await call(survivor, 'rows', 'page', { $notNull: true }, ['site', 'tags']);
    const isValid = ({ title, starts, ends, tags }) => title && (ends === null || ends > starts) && tags.length <= 2;
    expect(rows.filter((row) => !isValid(row))).toEqual([]);
    for (const [key, { draft, live }] of expected) {
      const titles = (isLive) =>
        rows.filter((row) => row.documentId === key && Boolean(row.publishedAt) === isLive).map(({ title }) => title);
      expect([titles(false), titles(true)]).toEqual([draft ? [draft] : [], live ? [live] : []]);
    }
    for (const { slug, site } of won) {
      expect(rows.filter((row) => row.slug === slug && row.site?.documentId === site)).toHaveLength(1);
    }
    expect([expected.size > WRITERS, won.length > 0]).toEqual([true, true]);
  });
});
