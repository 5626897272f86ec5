import { send } from '../lookups/suite';
import { BOOT_TIMEOUT } from '../support/strapi';
import { describeEnforcedTotals } from '../totals/strapi-suite';
import { CASES, outcomeOf, race, tally } from './race';
import { startApps, stopApps } from './strapi-app';

const ONE_OF_TWENTY = (field) => ({ written: 1, [`${field}/available`]: 19 });

const create = (app, ...args) => app.run((_, ...args) => globalThis.entries.create(...args), ...args);
export const count = (app, name, where) => app.run((_, ...args) => globalThis.entries.count(...args), name, where);

/** Reads first, as the Content Manager does, which on MariaDB fixes what the transaction sees. */
const createInTransaction = (app, data) =>
  app.run((strapi, data) => {
    const { outcome, create, count } = globalThis.entries;
    return outcome(strapi.db.transaction(() => count('post', { id: 0 }).then(() => create('post', data))));
  }, data);

/** `start()` gives the options of `startApps`, and `stop` if it has started a server. `more(apps)` adds tests. */
export function describeClaims(name, start, more = (_apps) => {}) {
  describe(name, () => {
    jest.setTimeout(120_000);
    let apps, options;
    beforeAll(async () => {
      options = await start();
      apps = await startApps(options);
    }, BOOT_TIMEOUT);
    afterAll(() => stopApps(apps).then(() => options?.stop?.()));

    describe.each([
      ['a route', 'page'],
      ['enforce', 'post'],
      ['a route with enforce behind it', 'note'],
    ])('of twenty writes at once through %s, one is stored', (_, type) => {
      test('with drafts and ignore_case', async () => {
        const write = (app, index) =>
          outcomeOf(app, `POST /${type}s${index % 4 < 2 ? '?status=draft' : ''}`, {
            data: { slug: CASES('race')(index) },
          });
        expect(await race(apps, write)).toEqual(ONE_OF_TWENTY('slug'));
        expect(await count(apps[0], type, { slug: { $containsi: 'race' } })).toBe(1);
      });

      test('in a relation, however that is named', async () => {
        const { id, key } = await create(apps[0], 'shelf', {});
        const shelves = [id, key, { connect: [key] }];
        const write = (app, index) =>
          outcomeOf(app, `POST /${type}s`, { data: { name: 'race', shelf: shelves[index % 3] } });
        expect(await race(apps, write)).toEqual(ONE_OF_TWENTY('name'));
        expect(await count(apps[0], type, { name: 'race' })).toBe(1);
      });
    });

    test('of twenty transactions at once, one is stored', async () => {
      expect(await race(apps, (app) => createInTransaction(app, { slug: 'each' }))).toEqual(ONE_OF_TWENTY('slug'));
    });

    test('twenty transactions with different values are all stored', async () => {
      expect(await race(apps, (app, index) => createInTransaction(app, { slug: `own-${index}` }))).toEqual({
        written: 20,
      });
    });

    test('the writes of one transaction take turns, and may reuse a value that it has freed', async () => {
      const { key } = await create(apps[0], 'post', { slug: 'freed' }, true);
      const outcomes = await apps[0].run((strapi, key) => {
        const { outcome, create, update } = globalThis.entries;
        return strapi.db.transaction(async () => {
          await update('post', key, { slug: 'moved' });
          return Promise.all([1, 2, 3].map(() => outcome(create('post', { slug: 'freed' }))));
        });
      }, key);
      expect(tally(outcomes)).toEqual({ written: 1, 'slug/available': 2 });
    });

    test('the writes of one request take turns, though its route has found the value free', async () => {
      const { text } = await send(apps[0], 'POST /twice', { slug: 'twice' });
      expect(JSON.parse(text).sort()).toEqual(['ValidationError', 'written']);
    });

    test('a nested write does not wait for the one around it', async () => {
      await create(apps[0], 'post', { slug: 'nested' }, true);
      expect(await count(apps[0], 'post', { slug: 'Nested' })).toBe(1);
    });

    test('a bulk publish is refused whole if two of its drafts would be live with one value', async () => {
      const drafts = [];
      for (const live of ['bulk', 'other', 'bulk']) drafts.push((await create(apps[0], 'post', { live }, true)).key);
      const publish = (keys) =>
        apps[0].run((_, keys) => globalThis.entries.outcome(globalThis.entries.publishMany(keys)), keys);
      const published = () => count(apps[0], 'post', { live: { $notNull: true }, publishedAt: { $notNull: true } });
      expect([await publish(drafts), await published()]).toEqual(['live/available', 0]);
      expect([await publish(drafts.slice(1)), await published()]).toEqual(['written', 2]);
    });

    test.each([
      ['commits', 'slug/available'],
      ['is rolled back', 'written'],
    ])('a value stays claimed until its transaction %s', async (ending, outcome) => {
      await apps[0].run(
        (strapi, slug) =>
          new Promise((written) => {
            const write = async () => {
              await globalThis.entries.create('post', { slug });
              await new Promise((commit, rollBack) => written(void (globalThis.open = { commit, rollBack })));
            };
            strapi.db.transaction(write).catch(() => {});
          }),
        ending,
      );
      const rival = apps.at(-1).run((_, slug) => {
        const { outcome, create } = globalThis.entries;
        return outcome(create('post', { slug }));
      }, ending);
      expect(await Promise.race([rival, new Promise((resolve) => setTimeout(resolve, 300, 'waits'))])).toBe('waits');
      await apps[0].run((_, commits) => globalThis.open[commits ? 'commit' : 'rollBack'](), ending === 'commits');
      expect([await rival, await count(apps[0], 'post', { slug: ending })]).toEqual([outcome, 1]);
    });

    describeEnforcedTotals(() => apps);
    more(() => apps);
  });
}
