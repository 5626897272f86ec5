/** Content types whose rules must judge what is stored. Each is there twice: `…-routed` and `…-enforced`. */
import { allow, contentType, moduleOf, startStrapi } from '../support/strapi';

export const uidOf = (name) => `api::${name}.${name}`;
const path = (name) => `api.cat.config.validators.${name}`;

const string = { type: 'string' };
const localized = { pluginOptions: { i18n: { localized: true } } };
const drafts = { options: { draftAndPublish: true } };
const relation = (relation, target) => ({ type: 'relation', relation, target: uidOf(target) });
const seo = { type: 'component', component: 'parts.seo' };
const blocks = { type: 'dynamiczone', components: ['parts.quote'] };
const cover = { type: 'media' };
const category = relation('manyToOne', 'cat');
const tags = relation('oneToMany', 'tag');

/** Name to attributes, validator and the rest of the schema. */
const TYPES = {
  link: [{ title: string, category, tags }, { rules: { category: 'required|exists:id,cat', tags: 'max:2' } }],
  spelt: [
    { category, tags, others: tags },
    { rules: { 'category.id': 'required|integer', tags: 'max:1', 'tags.connect.*': 'integer', 'others.*': 'integer' } },
  ],
  secret: [{ vault: relation('manyToOne', 'vault') }, { rules: { vault: 'required' } }],
  least: [{ tags, slug: string }, { rules: { tags: 'min:1', slug: 'prohibited' } }],
  strip: [
    { seo, blocks, featured: { type: 'boolean' }, banner: string },
    {
      unknown: 'strip',
      rules: {
        'seo.title': 'max:10',
        'seo.description': 'default:none',
        'blocks.*.text': 'min:2',
        banner: 'required_when:featured,true',
      },
    },
  ],
  locale: [
    { title: { ...string, ...localized }, body: { ...string, ...localized }, seo, cover },
    { rules: { title: 'required', body: 'max:20' } },
    { ...drafts, ...localized },
  ],
  shared: [
    { title: { ...string, ...localized }, seo, cover },
    { rules: { seo: 'required', cover: 'required' } },
    localized,
  ],
  single: [{ title: string, body: string }, { rules: { title: 'required' } }, { kind: 'singleType' }],
  event: [
    {
      ...{ starts: { type: 'datetime' }, ends: { type: 'datetime' }, featured: { type: 'boolean' }, banner: string },
      ...{ seats: { type: 'integer' }, meta: { type: 'json' }, kind: string, phone: string },
      venue: { ...string, conditions: { visible: { '==': [{ var: 'kind' }, 'live'] } } },
    },
    {
      variants: { by: 'kind', cases: { call: path('call') } },
      rules: {
        ends: 'date|after:starts',
        banner: 'required_when:featured,true',
        seats: 'max:5',
        'meta.color': 'trim|hex_color',
        venue: 'required',
        kind: 'alias:type',
      },
    },
  ],
  cover: [{ cover }, { rules: { cover: 'required|file:image' } }],
  live: [
    { section: relation('manyToOne', 'section') },
    { rules: { section: 'exists:id,section,published=true' } },
    { ...drafts, ...localized },
  ],
  filed: [
    { section: relation('manyToOne', 'section'), others: relation('oneToMany', 'section') },
    { rules: { section: 'required', others: 'max:1' } },
    drafts,
  ],
  buyer: [
    { kind: string, vat: string, note: string, age: { type: 'integer' }, meta: { type: 'json' }, seo },
    {
      blank: 'null',
      rules: {
        vat: 'exclude_unless:kind,company|digits:4',
        age: 'min:18',
        'seo.title': 'exclude_when:/kind,person|max:5',
        'meta.code': 'exclude_when:/kind,person|digits:2',
      },
    },
  ],
  word: [{ words: relation('oneToMany', 'word') }, { rules: { words: 'max:1' } }],
  typed: [
    { seats: { type: 'integer' }, open: { type: 'boolean' }, day: { type: 'date' }, tags, seo },
    { rules: { seats: 'required|max:5', open: 'required', day: 'required', tags: 'required', seo: 'required' } },
  ],
  lean: [{ title: string, seo, blocks, cover, tags }, { rules: { title: 'required' } }, drafts],
};

const validators = {
  call: { rules: { phone: 'unmask|digits:4' } },
  user: { enforce: 'plugin::users-permissions.user', rules: { username: 'min:5', password: 'min:10' } },
};
const files = {
  ...contentType('cat', { name: string }),
  // No role may read it.
  ...contentType('vault', { name: string }),
  ...contentType('tag', { name: string }),
  ...contentType('word', { name: string }, localized),
  ...contentType('section', { name: string }, { ...drafts, ...localized }),
  'src/api/cat/config/validators.json': { validators },
  // It asks the database once the call is long over.
  'src/index.js': moduleOf(`{
    register({ strapi }) {
      strapi.documents?.use(async (call, next) => {
        const result = await next();
        const count = () => strapi.db.query(call.uid).count().then(() => 'counted', (error) => error.message);
        if (call.action === 'publish') strapi.later = new Promise((resolve) => (strapi.release = resolve)).then(count);
        return result;
      });
    },
  }`),
};
for (const [name, attributes] of Object.entries({
  seo: { title: string, description: string },
  quote: { text: string },
})) {
  const schema = { collectionName: `components_${name}s`, info: { displayName: name }, attributes };
  files[`src/components/parts/${name}.json`] = schema;
}
for (const [name, [attributes, validator, schema]] of Object.entries(TYPES)) {
  const config = { create: { validate: path(name) }, update: { validate: path(name), validate_partial: true } };
  Object.assign(files, contentType(`${name}-routed`, attributes, { config, ...schema }));
  Object.assign(files, contentType(`${name}-enforced`, attributes, schema));
  validators[name] = validator;
  if (name !== 'spelt') validators[`${name}Enforced`] = { extends: path(name), enforce: uidOf(`${name}-enforced`) };
}
for (const name of ['lean', 'locale'])
  Object.assign(files, contentType(`${name}-twin`, TYPES[name][0], TYPES[name][2]));
const whole = { create: { validate: path('single'), validate_partial: true }, update: { validate: path('single') } };
Object.assign(files, contentType('whole-routed', TYPES.single[0], { config: whole }));

async function seed(strapi) {
  await strapi.plugin('i18n').service('locales').create({ code: 'fr', name: 'fr' });
  const create = (name, data) =>
    strapi.db.query(`api::${name}.${name}`).create({ data: { publishedAt: new Date(), ...data } });
  const image = { name: 'a', mime: 'image/png', ext: '.png', size: 2, hash: 'a', url: '/a', provider: 'local' };
  const tags = [];
  for (const name of ['a', 'b', 'c']) tags.push(await create('tag', { name }));
  for (const locale of ['en', 'fr']) {
    for (const documentId of ['first', 'second']) await create('word', { documentId, locale });
    for (const documentId of ['english', 'draft']) await create('section', { documentId, locale, publishedAt: null });
  }
  await create('section', { documentId: 'english', locale: 'en' });
  const png = await strapi.db.query('plugin::upload.file').create({ data: { ...image, folderPath: '/' } });
  return { vault: await create('vault', {}), cat: await create('cat', { name: 'News' }), tags, png };
}

export async function startStored(version) {
  const app = await startStrapi({ version, files, env: { TZ: 'Asia/Tokyo' } });
  const names = [
    ...Object.keys(TYPES).flatMap((name) => [`${name}-routed`, `${name}-enforced`]),
    'whole-routed',
    'lean-twin',
    'locale-twin',
  ];
  const users = ['create', 'update'].map((action) => `plugin::users-permissions.user.${action}`);
  await allow(app, 'public', [
    ...names.flatMap((name) => [`${uidOf(name)}.create`, `${uidOf(name)}.update`]),
    ...['cat', 'tag', 'word', 'section'].map((name) => `${uidOf(name)}.find`),
    ...users,
    'plugin::users-permissions.role.find',
  ]);

  async function send(method, path, body, headers) {
    const request = { method, body: JSON.stringify(body), headers: { 'content-type': 'application/json', ...headers } };
    const response = await fetch(app.url + path, request);
    return { status: response.status, body: await response.json() };
  }
  return { ...app, send, seeded: await app.run(seed) };
}

/** The number of queries that the app makes while `action` runs. */
export async function queriesDuring(app, action) {
  await app.run((strapi) => {
    const count = () => strapi.queries++;
    Object.assign(strapi, { queries: 0, stopCounting: () => strapi.db.connection.off('query', count) });
    strapi.db.connection.on('query', count);
  });
  await action();
  return app.run((strapi) => (strapi.stopCounting(), strapi.queries));
}
