/** The lookup app on Strapi 4 and 5. */
import { allow, contentType, moduleOf, startStrapi, writeApp } from '../support/strapi';
import { MODELS, routesOf, RULES } from './app';
import { documented } from './documented';
import { ORACLE_VALIDATORS } from './strapi-oracle';

const LOCALIZED = { pluginOptions: { i18n: { localized: true } } };

/**
 * `book` first writes a seat for a rival, who so comes between the lookup and the client's own write.
 * `buy` avoids the Document Service, under which Strapi itself can exit if the database goes away during a write.
 */
const CONTROLLER = `{
  accept: (ctx) => (ctx.body = {}),
  async book(ctx) {
    const { rival, seats } = ctx.request.body;
    for (const data of [rival, ...seats]) await strapi.db.query('api::seat.seat').create({ data });
    ctx.body = {};
  },
  async buy(ctx) {
    ctx.body = await strapi.db.query('api::purchase.purchase').create({ data: ctx.request.body });
  },
}`;

const BOOKING = { 'seats.*.label': 'unexists:label,seat', 'seats.*.hallLabel': 'unexists:hallLabel,seat' };
const MEDIA = { cover: 'file:image|max_size:2kb', sheet: 'mimes:pdf' };
const VALIDATORS = {
  ...ORACLE_VALIDATORS,
  product: { rules: { sku: 'exists:sku,product' } },
  wide: { rules: { 'items.*.sku': 'unexists:sku,product,scope=day,scope=opens,scope=price' } },
};

function typeOf([name, { columns, links = {}, localized, drafts = false, single }]) {
  const attributes = Object.fromEntries([
    ...Object.entries(columns).map(([key, type]) => [key, { type, ...(localized?.includes(key) && LOCALIZED) }]),
    ...Object.entries(links).map(([key, to]) => [
      key,
      { type: 'relation', relation: 'manyToOne', target: `api::${to}.${to}` },
    ]),
  ]);
  const schema = { kind: single ? 'singleType' : 'collectionType', options: { draftAndPublish: drafts } };
  return Object.entries(contentType(name, attributes, { ...schema, ...(localized && LOCALIZED) }));
}

function filesOf(database) {
  const routes = [
    ...routesOf({ ...RULES, 'POST /media': MEDIA, 'POST /bought': { 'values.*': 'exists:product,purchase' } }),
    ...routesOf({ 'POST /book': BOOKING }, 'probe.book'),
    ...routesOf({ 'POST /buy': { product: 'required|exists:sku,product' } }, 'probe.buy'),
  ];
  // Authentication has queries of its own, which would be counted.
  for (const { path, config } of routes) if (!/profile|users/.test(path)) config.auth = false;
  return {
    ...Object.fromEntries(Object.entries(MODELS).flatMap(typeOf)),
    ...contentType('purchase', { product: { type: 'string' } }),
    ...(database && { 'config/database.js': moduleOf({ connection: database }) }),
    'src/index.js': documented(database?.client === 'mysql' ? 'MySQL and MariaDB' : 'PostgreSQL and SQLite', 'js'),
    'src/api/probe/controllers/probe.js': moduleOf(CONTROLLER),
    'src/api/probe/config/validators.json': { validators: VALIDATORS },
    'src/api/probe/routes/probe.js': moduleOf({ routes }),
    'src/extensions/users-permissions/config/routes.json': {
      routes: [
        {
          method: 'POST',
          path: '/auth/local/register',
          config: { validate: { rules: { email: 'unexists:email,user,users-permissions' } } },
        },
      ],
    },
  };
}

async function createDocument(strapi, uid, data, { draft, locale, translates }) {
  const params = { data, locale, status: draft ? 'draft' : 'published', documentId: translates?.key };
  const { id, documentId } = await strapi.documents(uid)[translates ? 'update' : 'create'](params);
  return { id, key: documentId };
}

async function createEntity(strapi, uid, data, { draft, locale, translates }) {
  const localizations = translates && [translates.id];
  const publishedAt = draft ? null : new Date();
  const { id } = await strapi.entityService.create(uid, {
    data: { ...data, locale, localizations, publishedAt },
    populate: translates && ['localizations'],
  });
  return { id, key: id };
}

async function createUser(strapi, username) {
  const role = await strapi.db.query('plugin::users-permissions.role').findOne({ where: { type: 'authenticated' } });
  const data = { username, email: `${username}@example.com`, role: role.id, confirmed: true };
  const { id } = await strapi.db.query('plugin::users-permissions.user').create({ data });
  return { id, token: await strapi.plugin('users-permissions').service('jwt').issue({ id }) };
}

/** What the suite asks of an app with a SQL database. `knexOf` is the source of a function from `strapi` to its knex. */
export async function sqlTools(app, knexOf) {
  await app.run(`(strapi) => { globalThis.knex = (${knexOf})(strapi); }`);
  await app.run(() => {
    globalThis.queries = [];
    globalThis.knex.client.on('query', ({ sql }) => globalThis.queries.push(sql));
  });
  return {
    takeQueries: () => app.run(() => globalThis.queries.splice(0)),
    addSkus: (skus) =>
      app.run(
        (_, rows) => globalThis.knex.batchInsert('products', rows, 400).then(() => {}),
        skus.map((sku) => ({ sku })),
      ),
    holdsSku: (sku) =>
      app.run(async (_, sku) => {
        // PostgreSQL refuses a NUL, and so holds none.
        const refused = (error) => (error.code === '22021' ? undefined : Promise.reject(error));
        return Boolean(await globalThis.knex('products').where({ sku }).first().catch(refused));
      }, sku),
  };
}

/** `startServer` gives a database server; without it the app is on SQLite. */
export const strapiHost = (version, startServer?) => ({
  has: { strapi: true, operations: true, locales: true, [version !== 4 ? 'documents' : 'rowPerLocale']: true },
  async start() {
    const server = await startServer?.();
    // No verdict may depend on how busy the machine is.
    const settings = { limits: { timeout: 60_000 } };
    const dir = writeApp({
      settings,
      version,
      files: filesOf(server && { client: server.client, connection: server.connection }),
    });
    // A zone away from UTC shows a date that is read or written in the wrong one.
    const boot = () => startStrapi({ version, dir, env: { TZ: 'Asia/Tokyo' } });
    const app = await boot().catch((error) => Promise.resolve(server?.stop()).then(() => Promise.reject(error)));
    await allow(app, 'authenticated', ['api::probe.probe.accept']);
    await app.run((strapi) => strapi.plugin('i18n').service('locales').create({ code: 'fr', name: 'French' }));
    return {
      ...app,
      ...(await sqlTools(app, '(strapi) => strapi.db.connection')),
      server,
      boot,
      halt: app.stop,
      base: `${app.url}/api`,
      create: (name, data, options = {}) =>
        app.run(version !== 4 ? createDocument : createEntity, `api::${name}.${name}`, data, options),
      createUser: (name) => app.run(createUser, name),
      stop: () => app.stop().then(() => server?.stop()),
    };
  },
});
