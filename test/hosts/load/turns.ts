/** Writes of one entry at the same moment, dealt out among the processes. */
import { outcomeOf, tally } from '../claims/race';
import { BOOT_TIMEOUT } from '../support/strapi';
import { attempt, call, startApps } from './app';
import { describeStatements } from './statements';

const ROUNDS = Number(process.env.ROUNDS ?? 4);

/** `start()` gives the options of `startApps`. */
export function describeTurns(name, start, version = 5) {
  describe(name, () => {
    jest.setTimeout(120_000);
    let running, options, one, other;
    beforeAll(async () => {
      options = await start();
      running = await startApps({ version, ...options });
      [one, other] = [running.apps[0], running.apps.at(-1)];
      if (version !== 4)
        await one.run((strapi) => strapi.plugin('i18n').service('locales').create({ code: 'fr', name: 'French' }));
    }, BOOT_TIMEOUT);
    afterAll(() => running?.stop().finally(() => options.server?.stop()));
    afterEach(() =>
      Promise.all(
        running.apps.map((app) =>
          app.run(
            () => void Object.assign(globalThis.load, { pause: 0, middleware: undefined, afterUpdate: undefined }),
          ),
        ),
      ),
    );

    const newPage = (data = {}) => call(one, 'create', 'page', { title: 'A page', ...data });
    const rowsOf = (key) => call(one, 'rows', 'page', key, ['tags']);

    describeStatements(() => one, version);

    test('of two updates that are valid alone, one is refused', async () => {
      for (let round = 0; round < ROUNDS; round++) {
        const key = await newPage({ starts: 1, ends: 9 });
        const outcomes = await Promise.all([
          attempt(one, 'update', 'page', key, { starts: 6 }),
          attempt(other, 'update', 'page', key, { ends: 4 }),
        ]);
        const [{ starts, ends }] = await rowsOf(key);
        expect([outcomes.sort(), ends > starts]).toEqual([['ends/gt', 'written'], true]);
      }
    });

    test('so is one of two requests to a route without enforce', async () => {
      // Such requests take turns through claims, and not through the row.
      const second = options.settings?.claims === 'process' ? one : other;
      for (let round = 0; round < ROUNDS; round++) {
        const key = await call(one, 'create', 'span', { starts: 1, ends: 9 });
        const outcomes = await Promise.all([
          outcomeOf(one, `PUT /spans/${key}`, { data: { starts: 6 } }),
          outcomeOf(second, `PUT /spans/${key}`, { data: { ends: 4 } }),
        ]);
        expect(outcomes.sort()).toEqual(['ends/gt', 'written']);
      }
    });

    test('of three links that are added at once, two are kept', async () => {
      const tags = [];
      while (tags.length < 3) tags.push(await call(one, 'create', 'tag', {}));
      for (let round = 0; round < ROUNDS; round++) {
        const key = await newPage();
        const connect = (tag, index) =>
          attempt(index % 2 ? other : one, 'update', 'page', key, { tags: { connect: [tag] } });
        expect(tally(await Promise.all(tags.map(connect)))).toEqual({ written: 2, 'tags/max': 1 });
        expect((await rowsOf(key))[0].tags).toHaveLength(2);
      }
    });

    test('a title that is cleared beside a publish is never live', async () => {
      for (let round = 0; round < ROUNDS; round++) {
        const key = await newPage();
        const outcomes = await Promise.all([
          attempt(one, 'publish', 'page', key),
          attempt(other, 'update', 'page', key, { title: null }),
        ]);
        expect(outcomes.filter((outcome) => !['written', 'title/required'].includes(outcome))).toEqual([]);
        expect((await rowsOf(key)).filter(({ publishedAt, title }) => publishedAt && !title)).toEqual([]);
      }
    });

    test('150 updates of one entry are all written', async () => {
      const key = await newPage();
      const flood = (_, key, count) => {
        const { times, outcome, update } = globalThis.load;
        return times(count, (starts) => outcome(update('page', key, { starts })));
      };
      const outcomes = await Promise.all([one.run(flood, key, 120), other.run(flood, key, 30)]);
      expect(tally(outcomes.flat())).toEqual({ written: 150 });
    });

    test('a hook may write after its entry has, unawaited', async () => {
      const outcome = await one.run(
        async (_, key) => {
          const { load } = globalThis;
          let later;
          load.afterUpdate = () => void (later = load.outcome(load.sleep(200).then(() => load.create('tag', {}))));
          await load.update('page', key, { starts: 1 });
          return later;
        },
        await newPage(),
      );
      expect(outcome).toBe('written');
    });

    test('a custom rule runs once, and may use a connection of its own', async () => {
      const key = await call(one, 'create', 'item', {});
      const calls = await one.run(async (_, key) => {
        const { load } = globalThis;
        const before = load.ruleCalls;
        await load.times(20, (index) => load.update('item', key, { note: `note ${index}` }));
        return load.ruleCalls - before;
      }, key);
      expect(calls).toBe(20);
    });

    test('an update and a transaction that updates the same entry are both written', async () => {
      const outcomes = await one.run(
        (strapi, key) => {
          const { outcome, update } = globalThis.load;
          const both = [
            update('page', key, { starts: 1 }),
            strapi.db.transaction(() => update('page', key, { ends: 9 })),
          ];
          return Promise.all(both.map(outcome));
        },
        await newPage(),
      );
      expect(outcomes).toEqual(['written', 'written']);
    });

    test('a write that a queue starts from another request does not wait for its own', async () => {
      await one.run((strapi) => {
        const service = strapi.service('api::page.page');
        const [update, tasks] = [service.update, []];
        const next = () => tasks[0]?.().finally(() => (tasks.shift(), void next()));
        service.update = (...args) =>
          new Promise((resolve, reject) => {
            const task = () =>
              globalThis.load
                .sleep(100)
                .then(() => update.apply(service, args))
                .then(resolve, reject);
            if (tasks.push(task) === 1) next();
          });
        globalThis.load.restore = () => void (service.update = update);
      });
      const keys = [await newPage(), await newPage(), await newPage()];
      const outcomes = await Promise.all(
        keys.map((key) => outcomeOf(one, `PUT /pages/${key}`, { data: { starts: 1 } })),
      );
      await call(one, 'restore');
      expect(tally(outcomes)).toEqual({ written: 3 });
      expect(one.output()).not.toContain('has not ended after');
    });

    if (version === 4) {
      test('the hooks of two entries may each write the other', async () => {
        const outcomes = await one.run(
          async (_, keys) => {
            const { load } = globalThis;
            load.afterUpdate = async ({ params, result }) => {
              if (params.data.title !== 'Both') return;
              await load.sleep(50);
              await load.update(
                'page',
                keys.find((key) => key !== result.id),
                { starts: 1 },
              );
            };
            return Promise.all(keys.map((key) => load.outcome(load.update('page', key, { title: 'Both' }))));
          },
          [await newPage(), await newPage()],
        );
        expect(outcomes).toEqual(['written', 'written']);
      });
      return;
    }

    test('an update that is valid whatever is stored takes no lock, unless it sends back a value that is invalid', async () => {
      const key = await call(one, 'create', 'story', { ends: 9 });
      const queriesOf = (data) =>
        one.run(
          (_, key, data) => globalThis.load.queriesOf(() => globalThis.load.update('story', key, data)),
          key,
          data,
        );
      const locks = async (data) => (await queriesOf(data)).queries.some((sql) => /as .updatedAt./.test(sql));
      expect([await locks({ starts: 1, ends: 2 }), await locks({ ends: 3 })]).toEqual([false, true]);
      await one.run(
        (strapi, documentId) =>
          strapi.db.query('api::story.story').update({ where: { documentId }, data: { starts: 5 } }),
        key,
      );
      expect(await locks({ starts: 5, ends: 3 })).toBe(true);
    });

    test('an update of components is written beside one that has locked the entry', async () => {
      const outcomes = await one.run(async (strapi) => {
        const { load } = globalThis;
        const topic = await load.create('topic', {});
        const key = await load.create('post', { parts: [{ topic }] });
        const update = () => load.update('post', key, { parts: [{ topic }] });
        let isLocked;
        const locked = new Promise((resolve) => (isLocked = resolve));
        load.middleware = (_call, next) =>
          strapi.db.inTransaction() ? (isLocked(), load.sleep(150).then(next)) : next();
        return Promise.all([strapi.db.transaction(update), locked.then(update)].map(load.outcome));
      });
      expect(outcomes).toEqual(['written', 'written']);
    });

    test('two updates side by side in one transaction take turns too', async () => {
      const outcomes = await one.run(
        (strapi, key) => {
          const { outcome, update } = globalThis.load;
          const both = [{ starts: 6 }, { ends: 4 }];
          return strapi.db.transaction(() => Promise.all(both.map((data) => outcome(update('page', key, data)))));
        },
        await newPage({ starts: 1, ends: 9 }),
      );
      expect(outcomes).toEqual(['written', 'ends/gt']);
    });

    test('two transactions that have read the entry each change it as it is by then', async () => {
      for (let round = 0; round < ROUNDS; round++) {
        const key = await newPage({ starts: 1, ends: 9 });
        const outcomes = await Promise.all([
          attempt(one, 'saveAndPublish', 'page', key, { starts: 6 }),
          attempt(other, 'saveAndPublish', 'page', key, { ends: 4 }),
        ]);
        expect(outcomes.sort()).toEqual(['ends/gt', 'written']);
        expect((await rowsOf(key)).filter(({ starts, ends }) => ends <= starts)).toEqual([]);
      }
    });

    test('of two writes that each add the same locale, the second is judged as an update', async () => {
      for (let round = 0; round < ROUNDS; round++) {
        const key = await call(one, 'create', 'story', {});
        const outcomes = await Promise.all([
          attempt(one, 'update', 'story', key, { starts: 6 }, { locale: 'fr' }),
          attempt(other, 'update', 'story', key, { starts: 1, ends: 4 }, { locale: 'fr' }),
        ]);
        const french = (await call(one, 'rows', 'story', key)).filter(({ locale }) => locale === 'fr');
        expect(outcomes.filter((outcome) => !['written', 'ends/gt'].includes(outcome))).toEqual([]);
        expect(french.map(({ starts, ends }) => ends === null || ends > starts)).toEqual([true]);
      }
    });

    test.each([
      ['a PUT', (key, data) => outcomeOf(other, `PUT /pages/${key}`, { data })],
      ['an update', (key, data) => attempt(other, 'update', 'page', key, data)],
    ])('%s that arrives while its entry is published gets through, and so does the publishing', async (name, write) => {
      await one.run(() => void (globalThis.load.pause = 150));
      for (let round = 0; round < 3; round++) {
        const key = await newPage({ slug: `${name} ${round}` });
        const publishing = attempt(one, 'saveAndPublish', 'page', key, { title: 'Saved' });
        await call(other, 'sleep', 60);
        const outcomes = await Promise.all([publishing, write(key, { slug: `${name} ${round}`.toUpperCase() })]);
        expect(outcomes).toEqual(['written', 'written']);
      }
    });

    test('a write that a hook starts and does not await takes its turn too', async () => {
      for (let round = 0; round < ROUNDS; round++) {
        const key = await newPage({ starts: 1, ends: 9 });
        await one.run(async (_, key) => {
          const { load } = globalThis;
          const item = await load.create('item', {});
          const started = new Promise((fired) => {
            load.afterUpdate = () => {
              load.afterUpdate = undefined;
              fired([load.outcome(load.update('page', key, { starts: 6 }))]);
            };
          });
          const rival = started.then(() => load.outcome(load.update('page', key, { ends: 4 })));
          await load.update('item', item, { slug: key });
          await Promise.all([rival, ...(await started)]);
        }, key);
        expect((await rowsOf(key)).filter(({ starts, ends }) => ends <= starts)).toEqual([]);
      }
    });

    test('in one process, two locales take turns at a field that they share', async () => {
      for (let round = 0; round < ROUNDS; round++) {
        const key = await call(one, 'create', 'term', { starts: 1, ends: 9 });
        await call(one, 'update', 'term', key, {}, { locale: 'fr' });
        const outcomes = await Promise.all([
          attempt(one, 'update', 'term', key, { starts: 6 }, { locale: 'en' }),
          attempt(one, 'update', 'term', key, { ends: 4 }, { locale: 'fr' }),
        ]);
        expect(outcomes.sort()).toEqual(['ends/gt', 'written']);
      }
    });

    test('two transactions may write the same entries in opposite order, each in its own locale', async () => {
      const keys = [await call(one, 'create', 'story', {}), await call(one, 'create', 'story', {})];
      for (const key of keys) await call(one, 'update', 'story', key, {}, { locale: 'fr' });
      const translate = (strapi, keys, locale) => {
        const { outcome, update, sleep } = globalThis.load;
        const write = (key) => update('story', key, { starts: 1 }, { locale }).then(() => sleep(150));
        return outcome(strapi.db.transaction(() => write(keys[0]).then(() => write(keys[1]))));
      };
      const outcomes = await Promise.all([
        one.run(translate, keys, 'en'),
        other.run(translate, keys.toReversed(), 'fr'),
      ]);
      expect(outcomes).toEqual(['written', 'written']);
    });

    test('transactions that fill the pool do not shut out a write that has their value', async () => {
      const outcomes = await one.run(async (strapi) => {
        const { load } = globalThis;
        load.middleware = (_call, next) => (strapi.db.inTransaction() ? next() : load.sleep(200).then(next));
        const create = () => load.create('item', { slug: 'wanted' });
        const first = load.outcome(create());
        await load.sleep(100);
        return [...(await load.times(12, () => load.outcome(strapi.db.transaction(create)))), await first];
      });
      expect(tally(outcomes)).toEqual({ written: 1, 'slug/available': 12 });
    });

    test('an entry that changes after the verdict is judged again, and keeps what a later middleware has added', async () => {
      const key = await newPage({ starts: 1, ends: 9 });
      const update = (strapi, key, stored, title) => {
        const { load } = globalThis;
        load.middleware = async ({ params }, next) => {
          params.data.slug = 'added';
          await strapi.db.query('api::page.page').update({ where: { documentId: key }, data: stored });
          return next();
        };
        return load.outcome(load.update('page', key, { title, starts: 6 }));
      };
      expect(await one.run(update, key, { ends: 4 }, 'Refused')).toBe('ends/gt');
      await one.run(
        (strapi, key) => strapi.db.query('api::page.page').update({ where: { documentId: key }, data: { ends: 9 } }),
        key,
      );
      expect(await one.run(update, key, { ends: 7 }, ' Trimmed ')).toBe('written');
      expect(await rowsOf(key)).toMatchObject([{ title: 'Trimmed', slug: 'added', starts: 6, ends: 7 }]);
    });

    test('what a later middleware does after the write is outside its transaction', async () => {
      const seen = await one.run(
        async (strapi, key) => {
          const { load } = globalThis;
          const seen = [];
          const note = () => seen.push(strapi.db.inTransaction());
          load.middleware = (_call, next) => (note(), next().finally(note));
          await load.update('page', key, { slug: 'outside' });
          return seen;
        },
        await newPage(),
      );
      expect(seen).toEqual([false, false]);
    });
  });
}
