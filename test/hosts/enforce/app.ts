/** A blog with enforced validators, the same on Strapi 4 and 5. */
import { allow, contentType, moduleOf, startStrapi } from '../support/strapi';

export const ARTICLE = 'api::article.article';
export const PAGE = 'api::page.page';
export const NOTE = 'api::note.note';
export const SITE = 'api::site.site';
export const USER = 'plugin::users-permissions.user';

const string = { type: 'string' };
const localized = { i18n: { localized: true } };
const drafts = { draftAndPublish: true };
const media = (multiple) => ({ type: 'media', multiple });
const component = (name, attributes) => ({
  [`src/components/blog/${name}.json`]: {
    collectionName: `components_${name}s`,
    info: { displayName: name },
    attributes,
  },
});

const path = (name) => `api.article.config.validators.${name}`;

const validators = {
  article: {
    enforce: ARTICLE,
    message: 'Please check the article.',
    rules: {
      title: ['trim', 'required', 'min:5'],
      slug: ['available:slug,article'],
      summary: ['stamp'],
      tone: ['default:plain', 'in:plain,formal'],
      kind: ['required', 'in:news,review'],
      rating: ['required_when:kind,review', 'integer'],
      motto: ['unlike_title'],
      category: ['required', 'exists:id,category'],
      tags: ['array', 'max:2'],
      sponsor: ['exists:id,tag,published=true'],
      cover: ['file:image', 'max_size:10kb'],
      gallery: ['mimes:png'],
      'seo.title': ['required', 'max:10'],
      links: ['max:3'],
      'links.*.label': ['required', 'stamp'],
      'links.*.url': ['url'],
      'blocks.*': path('block'),
      'meta.*': ['string'],
      meta: ['object'],
    },
  },
  block: { variants: { by: '__component', cases: { 'blog.quote': path('quote') } } },
  quote: { rules: { text: ['required', 'min:3'] } },
  page: {
    enforce: PAGE,
    rules: {
      title: ['required', 'available:title,page'],
      code: ['required', 'min:3', 'stamp'],
      body: ['min:5'],
      notice: ['required_when:locale,de'],
    },
  },
  note: {
    enforce: NOTE,
    unknown: 'strip',
    variants: { by: 'kind', cases: { call: path('call') } },
    rules: {
      text: ['required', 'stamp'],
      code: ['available:code,note'],
      kind: ['string'],
      phone: ['string'],
      pinned: ['prohibited'],
      terms: ['required', 'accepted', 'omit'],
      'seo.title': ['max:10'],
      probe: ['unavailable', 'omit'],
    },
  },
  site: {
    enforce: SITE,
    rules: {
      name: ['required', 'available:name,site'],
      opens: ['string', 'date_format:YYYY-MM-DD', 'after:2020-01-01'],
      closes: ['string', 'after:opens'],
      visits: ['integer', 'min:10'],
      featured: ['max:1'],
    },
  },
  call: { rules: { phone: ['unmask', 'required'] } },
  user: {
    enforce: USER,
    unknown: 'reject',
    rules: {
      username: ['required', 'min:4', 'different:password'],
      email: ['required', 'email', 'available:email,user,users-permissions'],
      password: ['bail', 'required', 'confirmed', 'min:10', 'max:20'],
    },
  },
};

/** `stamp` shows how often it has run. */
const settings = `{
  locales: ['en', 'es'],
  rules: {
    stamp: { transform: (value) => value + '!' },
    unlikeTitle: { message: 'Not the title', test: (value, args, { parent }) => value !== parent.title },
    unavailable: { async: true, test: async (value) => { if (value === 'throw') throw new Error('secret'); return true; } },
  },
}`;

/** A controller that writes something else than its route validated. */
const noteController = `require('@strapi/strapi').factories.createCoreController('${NOTE}', ({ strapi }) => ({
  async create(ctx) {
    const { data } = ctx.request.body;
    Object.assign(data, JSON.parse(ctx.get('x-change') || '{}'));
    if (ctx.get('x-twice')) await strapi.service('${NOTE}').create({ data: { ...data } });
    return super.create(ctx);
  },
}))`;

const files = {
  ...component('seo', { title: string, description: string }),
  ...component('link', { label: string, url: string }),
  ...component('quote', { text: string, image: media(false) }),
  ...contentType(
    'category',
    { name: string },
    { info: { singularName: 'category', pluralName: 'categories', displayName: 'c' } },
  ),
  ...contentType('tag', { name: string }, { options: drafts }),
  ...contentType(
    'article',
    {
      ...{ title: string, slug: string, summary: string, tone: string, motto: string, extra: string },
      kind: { type: 'string', default: 'news' },
      rating: { type: 'integer' },
      meta: { type: 'json' },
      category: { type: 'relation', relation: 'manyToOne', target: 'api::category.category' },
      tags: { type: 'relation', relation: 'manyToMany', target: 'api::tag.tag' },
      sponsor: { type: 'relation', relation: 'oneToOne', target: 'api::tag.tag' },
      cover: media(false),
      gallery: media(true),
      seo: { type: 'component', component: 'blog.seo' },
      links: { type: 'component', component: 'blog.link', repeatable: true },
      blocks: { type: 'dynamiczone', components: ['blog.quote', 'blog.link'] },
    },
    { options: drafts },
  ),
  ...contentType(
    'page',
    {
      title: { ...string, pluginOptions: localized },
      body: { ...string, pluginOptions: localized },
      notice: { ...string, pluginOptions: localized },
      code: string,
    },
    { options: drafts, pluginOptions: localized },
  ),
  ...contentType(
    'note',
    {
      ...{ text: string, code: string, kind: string, phone: string, colour: string },
      pinned: { type: 'boolean', default: false },
      seo: { type: 'component', component: 'blog.seo' },
    },
    { config: { create: { validate: path('note') }, update: { validate: path('note'), validate_partial: true } } },
  ),
  ...contentType(
    'site',
    {
      name: string,
      opens: { type: 'date' },
      closes: { type: 'datetime' },
      visits: { type: 'biginteger' },
      featured: { type: 'relation', relation: 'morphToMany' },
    },
    { kind: 'singleType' },
  ),
  'src/api/note/controllers/note.js': moduleOf(noteController),
  'src/api/article/config/validators.json': { validators },
};

async function seed(strapi) {
  for (const code of ['fr', 'de']) await strapi.plugin('i18n').service('locales').create({ code, name: code });
  const file = async (name, mime, size) => {
    const data = { name, mime, size, hash: name, ext: `.${name.split('.')[1]}`, url: `/${name}`, provider: 'local' };
    return strapi.db.query('plugin::upload.file').create({ data: { ...data, folderPath: '/' } });
  };
  const create = (uid, name) =>
    strapi.documents
      ? strapi.documents(uid).create({ data: { name } })
      : strapi.entityService.create(uid, { data: { name } });
  const tags = [];
  for (const name of ['a', 'b', 'c']) tags.push(await create('api::tag.tag', name));
  return {
    category: await create('api::category.category', 'News'),
    tags,
    png: await file('small.png', 'image/png', 2),
    huge: await file('huge.png', 'image/png', 900),
    pdf: await file('paper.pdf', 'application/pdf', 2),
  };
}

/** Boots the blog, and gives it with its seeded entries and HTTP clients. */
export async function startBlog(options) {
  const app = await startStrapi({ ...options, settings, files: { ...files, ...options.files } });
  const writes = [ARTICLE, PAGE, NOTE].flatMap((uid) => [`${uid}.create`, `${uid}.update`]);
  const reads = ['api::category.category.find', 'api::tag.tag.find'];
  await allow(app, 'public', [...writes, ...reads, `${SITE}.update`]);

  async function send(method, path, body, headers = {}) {
    const json = body instanceof FormData ? { body } : { body: JSON.stringify(body) };
    const type = body instanceof FormData ? {} : { 'content-type': 'application/json' };
    const response = await fetch(app.url + path, { method, ...json, headers: { ...type, ...headers } });
    const text = await response.text();
    return { status: response.status, body: text ? JSON.parse(text) : undefined };
  }

  const owner = { email: 'owner@example.com', password: 'Password-123', firstname: 'Owner' };
  const { token } = (await send('POST', '/admin/register-admin', owner)).body.data;
  const admin = (method, path, body) =>
    send(method, `/content-manager/collection-types/${path}`, body, { authorization: `Bearer ${token}` });
  return { ...app, send, admin, seeded: await app.run(seed) };
}

/** The failures of an answer or of a call, as `field:validation`. None if it succeeded. */
export async function failures(outcome) {
  const error = await Promise.resolve(outcome).then(
    (answer) => (answer?.status >= 400 ? answer.body.error : undefined),
    (thrown) => thrown,
  );
  if (error && !error.details?.errors) throw new Error(`Not a validation error: ${error.stack ?? error.message}`);
  return (error?.details.errors ?? []).map(({ field, validation }) => `${field}:${validation}`);
}

/** How many queries on a table ask for `value` while `action` runs. */
export async function lookupsDuring(app, value, action) {
  await app.run((strapi, value) => {
    const count = ({ sql, bindings = [] }) =>
      (strapi.lookups += /^(select|with)/i.test(sql) && bindings.includes(value));
    Object.assign(strapi, { lookups: 0, stopCounting: () => strapi.db.connection.off('query', count) });
    strapi.db.connection.on('query', count);
  }, value);
  await action();
  return app.run((strapi) => (strapi.stopCounting(), strapi.lookups));
}
