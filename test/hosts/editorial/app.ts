/** A site with validators on its components, rules for publishing and warnings. The same on Strapi 4 and 5. */
import { allow, contentType, startStrapi } from '../support/strapi';

export const POST = 'api::post.post';
export const LANDING = 'api::landing.landing';
export const FAQ = 'api::faq.faq';
export const TOPIC = 'api::topic.topic';

const string = { type: 'string' };
const localized = { i18n: { localized: true } };
const drafts = { draftAndPublish: true };
const seo = { type: 'component', component: 'shared.seo' };
const zone = (...components) => ({ type: 'dynamiczone', components });

function component(uid, attributes) {
  const schema = { collectionName: `components_${uid.replace('.', '_')}`, info: { displayName: uid }, attributes };
  return { [`src/components/${uid.replace('.', '/')}.json`]: schema };
}

const path = (name) => `api.post.config.validators.${name}`;

export const VALIDATORS = {
  seo: {
    enforce: 'shared.seo',
    labels: { title: 'SEO title' },
    rules: { title: 'trim|required|max:10' },
    publish: { description: 'min_words:2' },
    warn: { description: 'required' },
  },
  link: { enforce: 'shared.link', rules: { url: 'required|url' } },
  hero: { enforce: 'sections.hero', rules: { heading: 'min:4', rank: 'max:5' } },
  section: {
    variants: { by: '__component', cases: { 'sections.hero': path('shout'), 'sections.text': path('text') } },
  },
  shout: { rules: { heading: 'regex:^[A-Z]' } },
  text: { rules: { body: 'required' } },
  post: {
    enforce: POST,
    rules: {
      title: 'required|even_tempered',
      slug: 'available:slug,post,scope=topic',
      cover: 'file:image',
      'seo.title': 'alpha|max:10',
      sections: 'max_of:1,sections.hero',
      'sections.*': path('section'),
    },
    publish: { title: 'min:5', topic: 'required' },
    warn: { title: 'max_words:3', slug: 'required' },
  },
  faq: {
    enforce: FAQ,
    unknown: 'reject',
    rules: { question: 'string', 'sections.*': path('section'), links: 'max:2' },
    publish: { question: 'ends_with:?' },
  },
  topic: { rules: { name: 'string' }, publish: { name: 'min:3' }, warn: { name: 'alpha' } },
};

const settings = `{
  rules: { evenTempered: { test: (value) => { if (value === 'Tantrum') throw new Error('It snapped.'); return true; } } },
}`;

const inEachLocale = (attributes) =>
  Object.fromEntries(Object.entries(attributes).map(([key, one]) => [key, { ...one, pluginOptions: localized }]));

/** It hands the warnings to the client. */
const topicController = `module.exports = require('@strapi/strapi').factories.createCoreController('${TOPIC}', () => ({
  async create(ctx) {
    return { ...(await super.create(ctx)), meta: { warnings: ctx.state.validated.warnings } };
  },
}));`;

export const FILES = {
  ...component('shared.link', { label: string, url: string }),
  ...component('shared.seo', {
    title: string,
    description: string,
    canonical: { type: 'component', component: 'shared.link' },
  }),
  ...component('sections.hero', {
    heading: string,
    rank: { type: 'integer' },
    buttons: { type: 'component', component: 'shared.link', repeatable: true },
  }),
  ...component('sections.text', { body: { type: 'blocks' }, heading: string }),
  ...component('sections.rule', { colour: string }),
  ...contentType(
    'topic',
    { name: string },
    {
      options: drafts,
      config: { create: { validate: path('topic') }, update: { validate: path('topic'), validate_partial: true } },
    },
  ),
  ...contentType(
    'post',
    inEachLocale({
      title: string,
      slug: string,
      cover: { type: 'media', multiple: false },
      topic: { type: 'relation', relation: 'manyToOne', target: TOPIC },
      seo,
      sections: zone('sections.hero', 'sections.text', 'sections.rule', 'shared.link'),
    }),
    { options: drafts, pluginOptions: localized },
  ),
  ...contentType(
    'landing',
    { name: string, seo, sections: zone('sections.text', 'sections.hero') },
    { options: drafts },
  ),
  ...contentType('faq', {
    question: string,
    seo,
    links: { type: 'component', component: 'shared.link', repeatable: true },
    sections: zone('sections.text'),
  }),
  'src/api/topic/controllers/topic.js': topicController,
  'src/api/post/config/validators.json': { validators: VALIDATORS },
};

/** Runs in the app. One way to write on both versions, by the entry that an earlier call gave. */
async function write(strapi, action, uid, { entry, data, locale, published, unchecked }) {
  const status = published ? 'published' : 'draft';
  const dated = {
    ...data,
    ...(locale && { locale }),
    ...((published || action === 'publish') && { publishedAt: new Date() }),
  };
  const call = () => {
    if (strapi.documents) {
      const params = { documentId: entry?.documentId, locale: locale ?? entry?.locale ?? undefined };
      return strapi.documents(uid)[action](action === 'publish' ? params : { ...params, data, status });
    }
    const { entityService } = strapi;
    return entry ? entityService.update(uid, entry.id, { data: dated }) : entityService.create(uid, { data: dated });
  };
  return unchecked ? strapi.plugin('validator').service('validator').withoutValidation(call) : call();
}

export async function startSite({ files, ...options }) {
  const app = await startStrapi({ ...options, settings, files: { ...FILES, ...files } });
  await allow(app, 'public', [`${TOPIC}.create`, `${TOPIC}.update`]);
  await app.run((strapi) => strapi.plugin('i18n').service('locales').create({ code: 'fr', name: 'fr' }));
  return {
    ...app,
    version: options.version,
    /** What names an entry in a relation, an address or the audit. */
    keyOf: (entry) => entry.documentId ?? entry.id,
    create: (uid, data, more) => app.run(write, 'create', uid, { data, ...more }),
    update: (uid, entry, data, more) => app.run(write, 'update', uid, { entry, data, ...more }),
    publish: (uid, entry, more) => app.run(write, 'publish', uid, { entry, ...more }),
  };
}

export const hero = (more) => ({ __component: 'sections.hero', heading: 'Hello', ...more });
export const text = (words, more) => ({
  __component: 'sections.text',
  body: [{ type: 'paragraph', children: [{ type: 'text', text: words }] }],
  ...more,
});
