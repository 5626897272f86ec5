/** An app with every kind of route and validator that the page has to tell the truth about. It serves the example's admin build. */
import { execFileSync } from 'child_process';
import { symlinkSync } from 'fs';
import { join } from 'path';
import request from 'supertest';
import { userEnv } from '../support/command';
import { allow, contentType, installOf, moduleOf, ROOT, startStrapi, writeApp } from '../support/strapi';
import { component, drafts, holds, inEachLocale, localized, relation, string, uidOf } from '../verdicts/schemas';
import { addAdmin, PASSWORD } from './admins';

export const id = (name) => `api.product.config.validators.${name}`;

/** In every stored value that the clerk may not read. */
export const MARKER = 'embargoed';

const integer = { type: 'integer' };

const VALIDATORS = {
  product: {
    status: 422,
    unknown: 'reject',
    labels: { name: { en: 'Name', fr: 'Nom' } },
    rules: {
      name: 'trim|required|available:name,product',
      ...{ stock: 'min:5', size: [], fans: 'max:1', files: 'required|max:2', 'seo.title': [] },
    },
  },
  seo: { enforce: 'parts.seo', rules: { title: 'required|max_chars:8' } },
  ticket: {
    enforce: uidOf('ticket'),
    ...{ status: 422, unknown: 'strip', strict: true, blank: 'null', protect: true },
    rules: {
      ...{ title: 'required|echoes', kind: [], code: 'immutable', seats: 'integer|lte:room.capacity', room: [] },
      ...{
        rating: 'required_when:kind,embargoed',
        notes: [],
        'notes.mode': [],
        'notes.plan': 'exclude_when:mode,quiet',
      },
    },
    when: [
      { if: { code: [] }, rules: { seats: 'gte:2' } },
      { if: { 'room.name': 'in:embargoed' }, rules: { seats: 'not_in:3' } },
    ],
    allow: { update: { title: 'not_in:Closed' }, delete: false },
  },
  draft: { enforce: uidOf('draft'), rules: { title: 'required|min:3' } },
  raw: { enforce: uidOf('raw'), rules: { title: 'min:3' } },
  lazy: { enforce: uidOf('lazy'), rules: { title: 'min:3' } },
  user: { enforce: 'plugin::users-permissions.user', rules: { username: 'min:4' } },
  picture: { enforce: 'plugin::upload.file', rules: { file: 'file:image', caption: 'max:5' } },
  order: { rules: { count: 'required|integer' } },
  filter: { query: { page: 'integer' }, rules: {} },
  versioned: { rules: { version: 'required|gte:_previous.version' } },
  removal: { rules: { '_previous.title': 'not_in:Kept' } },
  banner: { rules: { text: 'required', code: 'immutable' } },
};

const SETTINGS = `{
  rules: {
    echoes: {
      test: (value, _args, { body, fail }) => value !== 'Echo' || fail('Not beside ' + body.kind),
    },
  },
}`;

const post = (path, config = {}, handler = 'order.take') => ({
  method: 'POST',
  path,
  handler,
  config: { auth: false, ...config },
});
const order = { validate: id('order') };

const ROUTES = [
  post('/orders/:id'),
  post('/orders/submit', order),
  post('/twice', { validate: { rules: { first: 'required' } } }),
  post('/twice', { validate: { rules: { second: 'required' } } }),
  post('/digits/:id(\\d+)'),
  post('/digits/:slug', order),
  post('/files/(.*)'),
  post('/files/:name/:part?', order),
  post('/late', order),
  post('/filters', { validate: id('filter') }),
  post('/wrapped', { ...order, validate_envelope: 'order' }),
  post('/rooted', { ...order, validate_root: 'data', validate_ignore_required: true }),
];

const core = (factory, name, methods) =>
  moduleOf(`require('@strapi/strapi').factories.${factory}('${uidOf(name)}', ({ strapi }) => (${methods}))`);

const INDEX = `{
  bootstrap({ strapi }) {
    const handler = (ctx) => (ctx.body = {});
    strapi.server.routes([{ method: 'POST', path: '/hooks/in', handler, config: { auth: false } }]);
    strapi.server.router.post('/api/late', handler);
  },
}`;

const FILES = {
  ...component('seo', { title: string }),
  ...contentType('fan', { name: string }),
  ...contentType('room', { name: string, capacity: integer }),
  ...contentType('leaflet', { seo: holds('seo') }),
  ...contentType(
    'product',
    inEachLocale({
      ...{ name: string, stock: integer, size: { type: 'enumeration', enum: ['small', 'large'] } },
      ...{ fans: relation('manyToMany', 'fan'), files: { type: 'media', multiple: true }, seo: holds('seo') },
    }),
    {
      ...localized,
      config: { create: { validate: id('product') }, update: { validate: id('product'), validate_partial: true } },
    },
  ),
  ...contentType('ticket', {
    ...{ title: string, kind: string, code: string, seats: integer, rating: integer },
    ...{ notes: { type: 'json' }, room: relation('manyToOne', 'room') },
  }),
  ...contentType('draft', { title: string }, drafts),
  ...contentType('memo', { title: string }, { config: { delete: { validate: id('removal') } } }),
  ...contentType(
    'banner',
    { text: string, code: string },
    { kind: 'singleType', config: { update: { validate: id('banner') } } },
  ),
  ...contentType('raw', { title: string }),
  ...contentType('lazy', { title: string }),
  'src/api/raw/controllers/raw.js': core(
    'createCoreController',
    'raw',
    `{ create: (ctx) => strapi.db.query('${uidOf('raw')}').create(ctx.request.body) }`,
  ),
  'src/api/lazy/services/lazy.js': core(
    'createCoreService',
    'lazy',
    `{ create: ({ data }) => strapi.db.query('${uidOf('lazy')}').create({ data }) }`,
  ),
  'src/api/fan/routes/a-first.js': moduleOf({
    routes: [post('/fans', { validate: { rules: { name: 'required' } } }, 'fan.create')],
  }),
  'src/api/order/controllers/order.js': moduleOf('{ take: (ctx) => (ctx.body = {}) }'),
  'src/api/order/routes/order.js': moduleOf({ routes: ROUTES }),
  'src/api/order/routes/versions.js': moduleOf(`{ routes: [{
    method: 'PUT', path: '/versions/:id', handler: 'order.take',
    config: { validate: '${id('versioned')}', validate_previous: () => ({ version: (globalThis.wasCalled = 9) }) },
  }] }`),
  'src/api/product/config/validators.json': { validators: VALIDATORS },
  'src/index.js': moduleOf(INDEX),
};

const PAGE = ['plugin::validator.read', 'plugin::validator.lookups'];
const reads = (name, fields) => ({
  action: 'plugin::content-manager.explorer.read',
  subject: uidOf(name),
  properties: { fields },
});

const ROLES = {
  owner: undefined,
  visitor: ['plugin::validator.read'],
  clerk: [...PAGE, reads('ticket', ['title', 'seats', 'rating', 'room', 'code'])],
  stranger: PAGE,
};

/** Adds a row to the media library, with no file behind it. */
export const addPicture = (app) =>
  app.run((strapi) => {
    const file = { name: 'a.png', mime: 'image/png', ext: '.png', size: 1, hash: 'a', url: '/a.png' };
    return strapi.db.query('plugin::upload.file').create({ data: { ...file, provider: 'local', folderPath: '/' } });
  });

export async function startShop() {
  const dir = writeApp({ files: FILES, settings: SETTINGS });
  execFileSync(process.execPath, ['scripts/build-admin.mjs'], { cwd: ROOT, env: userEnv(), stdio: 'inherit' });
  symlinkSync(join(installOf(5), 'build'), join(dir, 'build'), 'junction');
  const app = await startStrapi({ dir, env: { SERVE_ADMIN: 'true' } });

  const writes = ['product', 'ticket', 'draft', 'raw', 'lazy', 'leaflet'].flatMap((name) =>
    ['create', 'update', 'delete'].map((action) => `${uidOf(name)}.${action}`),
  );
  const others = ['fan.fan.find', 'room.room.find', 'memo.memo.delete', 'banner.banner.update'].map(
    (name) => `api::${name}`,
  );
  await allow(app, 'public', [...writes, ...others]);

  const [emails, tokens] = [{}, {}];
  for (const [name, permissions] of Object.entries(ROLES)) {
    const email = (emails[name] = await addAdmin(app, name, permissions));
    tokens[name] = (await request(app.url).post('/admin/login').send({ email, password: PASSWORD })).body.data.token;
  }
  await app.run((strapi) => strapi.plugin('i18n').service('locales').create({ code: 'fr', name: 'French' }));

  return {
    ...app,
    emails,
    file: await addPicture(app),
    http: (method, path, body) => request(app.url)[method](path).send(body),
    as: (who, method, path, body) => request(app.url)[method](path).auth(tokens[who], { type: 'bearer' }).send(body),
    /** Stores an entry, whatever the rules say. */
    store: (name, data, params = {}) =>
      app.run(
        (strapi, uid, params) =>
          strapi
            .plugin('validator')
            .service('validator')
            .withoutValidation(() => strapi.documents(uid).create(params)),
        uidOf(name),
        { data, populate: '*', ...params },
      ),
  };
}
