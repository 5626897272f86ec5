import { startMongo, startPostgres } from '../support/databases';
import { moduleOf, startStrapi } from '../support/strapi';
import { allow, bookshelf, model, mongooseConnector, node14 } from '../support/strapi3';
import { MODELS, routesOf, RULES } from './app';
import { sqlTools } from './strapi-host';
import { describeLookups } from './suite';

function modelOf([name, { columns, links = {}, drafts = false, single }]) {
  const attributes = Object.fromEntries([
    ...Object.entries(columns).map(([key, type]) => [key, { type }]),
    ...Object.entries(links).map(([key, to]) => [key, { model: to }]),
  ]);
  const kind = single ? 'singleType' : 'collectionType';
  return Object.entries(model(name, attributes, { draftAndPublish: drafts })).map(([path, file]) => [
    path,
    { ...file, kind },
  ]);
}

const FILES = {
  ...Object.fromEntries(Object.entries(MODELS).flatMap(modelOf)),
  'api/probe/controllers/probe.js': moduleOf('{ accept: () => ({}) }'),
  'api/probe/config/routes.json': {
    routes: routesOf(RULES).map((route) => ({ ...route, config: { ...route.config, policies: [] } })),
  },
};

async function create(strapi, name, data, { draft }) {
  const stamp = strapi.models[name].options.draftAndPublish && { published_at: draft ? null : new Date() };
  const { id } = await strapi.query(name).create({ ...data, ...stamp });
  return { id, key: id };
}

async function createUser(strapi, username) {
  const role = await strapi.query('role', 'users-permissions').findOne({ type: 'authenticated' }, []);
  const { services } = strapi.plugins['users-permissions'];
  const { id } = await services.user.add({
    username,
    email: `${username}@example.com`,
    role: role.id,
    confirmed: true,
  });
  return { id, token: services.jwt.issue({ id }) };
}

async function mongoTools(app) {
  await app.run((strapi) => {
    globalThis.queries = [];
    strapi.models.product.base.set('debug', (collection, method) => globalThis.queries.push(`${method} ${collection}`));
  });
  return {
    takeQueries: () => app.run(() => globalThis.queries.splice(0)),
    addSkus: (skus) =>
      app.run(
        (strapi, skus) => strapi.models.product.collection.insertMany(skus.map((sku) => ({ sku }))).then(() => {}),
        skus,
      ),
    holdsSku: (sku) => app.run((strapi, sku) => strapi.models.product.exists({ sku }), sku),
  };
}

async function start(startServer, connector, toolsOf) {
  const server = await startServer();
  const options = { database: connector(server), execPath: node14(), settings: { limits: { timeout: 100_000 } } };
  const app = await startStrapi({ version: 3, files: FILES, env: { TZ: 'Asia/Tokyo' }, ...options }).catch(
    async (error) => {
      await server.stop();
      throw error;
    },
  );
  await allow(app, ['public', 'authenticated'], 'probe');
  const tools = await toolsOf(app);
  return {
    ...tools,
    // Strapi 3 reads the permissions on every request.
    takeQueries: async () => (await tools.takeQueries()).filter((query) => query.includes('products')),
    base: app.url,
    create: (name, data, options = {}) => app.run(create, name, data, options),
    createUser: (name) => app.run(createUser, name),
    stop: () => app.stop().then(server.stop),
  };
}

describeLookups('Strapi 3 on PostgreSQL', {
  has: { strapi: true },
  start: () => start(startPostgres, bookshelf, (app) => sqlTools(app, '(strapi) => strapi.connections.default')),
});

describeLookups('Strapi 3 on its Mongoose connector', {
  // A day is text with a setter, and a value whose setter throws is still looked up.
  has: { strapi: true, daysAsText: true },
  start: () => start(startMongo, mongooseConnector, mongoTools),
  batches: [1000],
});
