import assert from 'node:assert/strict';
import { delimiter, join } from 'node:path';
import { support } from './harness.mjs';
import { elapsed, format, inTurns, median, pairedRatio, printTable } from './measure.mjs';

const { installOf, moduleOf, PACKAGE, readJson, ROOT, startStrapi } = support('strapi');
const { allow, bookshelf, model } = support('strapi3');

const ORIGINAL = 'strapi-plugin-validator';
const PRODUCTS = 1000;
const REQUESTS_IN_A_TURN = 10;

const route = (path, config) => ({
  method: 'POST',
  path,
  handler: 'order.create',
  config: { policies: [], ...config },
});
const rules = {
  items: ['required', 'array'],
  'items.*.sku': ['required', 'string', 'exists:sku,product'],
  'items.*.quantity': ['required', 'integer'],
};
const files = {
  ...model('product', { sku: { type: 'string', unique: true } }),
  'api/order/config/validators.json': { validators: { order: { rules } } },
  'api/order/config/routes.json': {
    routes: [route('/bare'), route('/guarded', { validate: 'api.order.config.validators.order' })],
  },
  'api/order/controllers/order.js': moduleOf('{ create: () => ({ ok: true }) }'),
  'config/middleware.js': moduleOf({ settings: { logger: { level: 'error', requests: false } } }),
};

const install = installOf(3);
const database = await support('databases').startPostgres();

/** The same app and database, with one plugin or the other. */
async function start(plugin) {
  const dependencies = { ...readJson(install, 'package.json').dependencies };
  delete dependencies[PACKAGE];
  const manifest = {
    name: 'bench',
    version: '0.0.0',
    dependencies: { ...dependencies, [plugin]: '*' },
    strapi: { telemetryDisabled: true },
  };
  const env = { NODE_PATH: [join(ROOT, 'bench/node_modules'), join(install, 'node_modules')].join(delimiter) };
  const app = await startStrapi({
    version: 3,
    database: bookshelf(database),
    env,
    files: { ...files, 'package.json': manifest },
  });
  await allow(app, ['public'], 'order');
  return app;
}

let orders = 0;
async function post(app, path, lastSku) {
  const items = Array.from({ length: 100 }, (_, index) => ({
    sku: `SKU-${1 + ((orders + index * 7) % PRODUCTS)}`,
    quantity: 1,
  }));
  items[99].sku = lastSku ?? items[99].sku;
  orders++;
  const answer = await fetch(app.url + path, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ items }),
  });
  const { data = [] } = await answer.json();
  assert.deepEqual([answer.status, data.map(({ field }) => field)], lastSku ? [400, ['items.99.sku']] : [200, []]);
}

async function countQueries(app) {
  await app.run((strapi) => {
    strapi.productQueries = 0;
    strapi.connections.default.on('query', ({ sql }) => (strapi.productQueries += Number(sql.includes('products'))));
  });
  await post(app, '/guarded');
  return app.run((strapi) => (strapi.connections.default.removeAllListeners('query'), strapi.productQueries));
}

const addedBy = (app) => async () => {
  const time = (path) =>
    elapsed(async () => {
      for (let sent = 0; sent < REQUESTS_IN_A_TURN; sent++) await post(app, path);
    });
  return ((await time('/guarded')) - (await time('/bare'))) / REQUESTS_IN_A_TURN;
};

const apps = {};
try {
  for (const plugin of [PACKAGE, ORIGINAL]) apps[plugin] = await start(plugin);
  await database.sql(`insert into products (sku) select 'SKU-' || n from generate_series(1, ${PRODUCTS}) n; analyze`);
  for (const app of Object.values(apps)) await post(app, '/guarded', 'none');

  const turns = { [PACKAGE]: addedBy(apps[PACKAGE]), [ORIGINAL]: addedBy(apps[ORIGINAL]) };
  await inTurns(turns, 10);
  const added = await inTurns(turns, 21);
  const rows = [];
  for (const [plugin, app] of Object.entries(apps)) {
    rows.push([
      plugin,
      `${format(pairedRatio(added[plugin], added[PACKAGE]))}× (${format(median(added[plugin]))} ms)`,
      await countQueries(app),
    ]);
  }
  printTable('Strapi 3 on PostgreSQL, an order of 100 items with `exists`', ['', 'Time added', 'Queries'], rows);
} finally {
  await Promise.all(Object.values(apps).map((app) => app.stop()));
  await database.stop();
}
