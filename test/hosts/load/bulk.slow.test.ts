/** Many valid writes at once, on PostgreSQL with a pool of ten. */
import { tally } from '../claims/race';
import { startPostgres } from '../support/databases';
import { BOOT_TIMEOUT } from '../support/strapi';
import { call, startApps } from './app';

let server, running, app;
beforeAll(async () => {
  server = await startPostgres();
  running = await startApps({ server });
  [app] = running.apps;
  await server.sql(`insert into items (document_id, slug, published_at)
    select 'old' || n, 'old-' || n, now() from generate_series(1, 200000) as n; analyze items`);
}, BOOT_TIMEOUT);
afterAll(() => running?.stop().finally(server.stop));

const lookupsIn = (queries) => queries.filter((sql) => sql.includes('"items" as t '));

test('500 creates beside 200,000 rows are all written, and share their lookups', async () => {
  const { result, queries } = await app.run(() => {
    const { queriesOf, times, outcome, create } = globalThis.load;
    const slugOf = (index) => ['old-7', 'new-2'][index] ?? `new-${index}`;
    return queriesOf(() => times(502, (index) => outcome(create('item', { slug: slugOf(index) }))));
  });
  expect(tally(result)).toEqual({ written: 500, 'slug/available': 2 });
  expect(lookupsIn(queries)).toHaveLength(2);
});

test('so do 300 updates', async () => {
  const { result, queries } = await app.run(() => {
    const { queriesOf, times, outcome, update } = globalThis.load;
    return queriesOf(() =>
      times(300, (index) => outcome(update('item', `old${index + 1}`, { slug: `moved-${index}` }))),
    );
  });
  expect(tally(result)).toEqual({ written: 300 });
  expect(lookupsIn(queries).length).toBeGreaterThan(0);
  expect(lookupsIn(queries).length).toBeLessThan(30);
});

test('the lookups of two transactions are not shared, since each sees its own rows', async () => {
  const outcomes = await app.run((strapi) => {
    const { times, outcome, create } = globalThis.load;
    const arrived = [];
    return times(2, (index) =>
      strapi.db.transaction(async () => {
        await strapi.db.query('api::item.item').create({ data: { slug: `unseen-${index}` } });
        await new Promise((go) => arrived.push(go) === 2 && arrived.forEach((one) => one()));
        return outcome(create('item', { slug: `unseen-${index}` }));
      }),
    );
  });
  expect(outcomes).toEqual(['slug/available', 'slug/available']);
});

describe('one slug on many sites', () => {
  let sites;
  beforeAll(async () => {
    sites = await app.run((strapi) =>
      globalThis.load.times(200, () => strapi.documents('api::site.site').create({ data: {} })),
    );
  });

  test('is written on each, and once on a site that is named in two ways', async () => {
    const named = [...sites.map(({ documentId }) => documentId), sites[0].id, { connect: [sites[1].id] }];
    const outcomes = await app.run((_, named) => {
      const { outcome, create } = globalThis.load;
      return Promise.all(named.map((site) => outcome(create('page', { slug: 'home', site }))));
    }, named);
    expect(tally(outcomes)).toEqual({ written: 200, 'slug/available': 2 });
  });

  test('is published on 120 in bulk', async () => {
    const outcome = await app.run(
      async (strapi, sites) => {
        const { outcome, create } = globalThis.load;
        const keys = await Promise.all(
          sites.map(({ id }) => create('page', { title: 'About', slug: 'about', site: id })),
        );
        return outcome(
          strapi.plugin('content-manager').service('document-manager').publishMany('api::page.page', keys),
        );
      },
      sites.slice(0, 120),
    );
    expect(outcome).toBe('written');
    expect(await call(app, 'count', 'page', { slug: 'about', publishedAt: { $notNull: true } })).toBe(120);
  });
});
