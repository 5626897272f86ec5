import { startMongo, startPostgres } from '../support/databases';
import { BOOT_TIMEOUT, moduleOf, startStrapi, writeApp } from '../support/strapi';
import { allow, bookshelf, model, mongooseConnector, node14 } from '../support/strapi3';
import { CASES, outcomeOf, race } from './race';
import { stopApps } from './strapi-app';

const rules = {
  slug: 'available:slug,post,ignore_case=true,scope=shelf',
  guests: 'max_sum:10,guests,post,scope=shelf',
};
const FILES = {
  ...model('shelf', {}),
  ...model(
    'post',
    { slug: { type: 'string' }, guests: { type: 'integer' }, shelf: { model: 'shelf' } },
    { draftAndPublish: true },
  ),
  'api/post/models/post.js': moduleOf(
    '{ lifecycles: { beforeCreate: () => new Promise((go) => setTimeout(go, 20)) } }',
  ),
  'api/post/config/routes.json': {
    routes: [{ method: 'POST', path: '/posts', handler: 'post.create', config: { policies: [], validate: { rules } } }],
  },
};

test.each([
  ['one process on PostgreSQL', startPostgres, bookshelf, 'process', 1],
  ['two processes on PostgreSQL', startPostgres, bookshelf, 'database', 2],
  ['two processes on MongoDB', startMongo, mongooseConnector, 'database', 2],
])(
  'Strapi 3, as %s, stores one of twenty writes at once, or as many as a total has room for',
  async (_, startServer, connector, claims, processes) => {
    const server = await startServer();
    const apps = [];
    try {
      const settings = { claims, limits: { timeout: 60_000 } };
      const dir = writeApp({ version: 3, files: FILES, database: connector(server), settings });
      while (apps.length < processes) apps.push(await startStrapi({ version: 3, dir, execPath: node14() }));
      await allow(apps[0], ['public'], 'post');
      const { id } = await apps[0].run((strapi) => strapi.query('shelf').create({}));

      const write = ({ url }, index) =>
        outcomeOf({ base: url }, 'POST /posts', {
          slug: CASES('race')(index),
          shelf: index % 4 < 2 ? id : String(id),
          ...(index % 5 === 0 && { published_at: null }),
        });
      expect(await race(apps, write)).toEqual({ written: 1, 'slug/available': 19 });
      expect(await apps[0].run((strapi) => strapi.query('post').count({ _publicationState: 'preview' }))).toBe(1);
      const book = ({ url }) => outcomeOf({ base: url }, 'POST /posts', { guests: 3, shelf: id });
      expect(await race(apps, book)).toEqual({ written: 3, 'guests/maxSum': 17 });
    } finally {
      await stopApps(apps).then(server.stop);
    }
  },
  BOOT_TIMEOUT,
);
