/** An app with each kind of content type three times: unvalidated, enforced, and behind routes. */
import { allow, contentType, moduleOf, startStrapi } from '../support/strapi';

export const KINDS = {
  post: { drafts: true, localized: true },
  page: { drafts: true },
  faq: { localized: true },
  note: {},
  site: { drafts: true, localized: true, single: true },
};
export const TARGETS = {
  section: { drafts: true, localized: true },
  topic: { drafts: true },
  tag: { localized: true },
  author: {},
};
const SIDES = ['twin', 'enforced', 'routed'];

export const uidOf = (name) => `api::${name}.${name}`;
const LOCALIZED = { pluginOptions: { i18n: { localized: true } } };
const SHARED = ['featured', 'banner', 'price', 'cover', 'seo'];

const relation = (relation, target) => ({ type: 'relation', relation, target: uidOf(target) });
const types = (names) => Object.fromEntries(Object.entries(names).map(([key, type]) => [key, { type }]));

export const COMPONENTS = {
  'parts.seo': {
    ...types({ title: 'string', description: 'text', indexed: 'boolean' }),
    image: { type: 'media' },
    link: { type: 'component', component: 'parts.link' },
  },
  'parts.link': { ...types({ label: 'string', url: 'string' }), rank: { type: 'integer', default: 1 } },
  'parts.quote': { ...types({ text: 'string' }), topic: relation('oneToOne', 'topic') },
};

export const ATTRIBUTES = {
  ...types({ title: 'string', body: 'text', story: 'richtext', contact: 'email', slug: 'uid', banner: 'string' }),
  ...types({ seats: 'integer', visits: 'biginteger', price: 'decimal', weight: 'float', featured: 'boolean' }),
  ...types({ day: 'date', opens: 'time', starts: 'datetime', ends: 'datetime', meta: 'json', content: 'blocks' }),
  kind: { type: 'enumeration', enum: ['online', 'live', 'secret'], default: 'online' },
  venue: { type: 'string', conditions: { visible: { '==': [{ var: 'kind' }, 'live'] } } },
  cover: { type: 'media' },
  gallery: { type: 'media', multiple: true },
  section: relation('manyToOne', 'section'),
  topics: relation('manyToMany', 'topic'),
  tags: relation('oneToMany', 'tag'),
  author: relation('oneToOne', 'author'),
  seo: { type: 'component', component: 'parts.seo' },
  links: { type: 'component', component: 'parts.link', repeatable: true },
  zone: { type: 'dynamiczone', components: ['parts.quote', 'parts.link'] },
};

/** The third author, as rules name it. */
export const blockedOn = (version) => (version === 4 ? '3' : 'author2');

const path = (name) => `api.author.config.validators.${name}`;

/** No rule gives a type: the attributes do. */
const validatorsOf = (version) => ({
  entry: {
    unknown: 'strip',
    rules: {
      title: 'required|min:3',
      body: 'max:10',
      story: 'max:10',
      contact: 'ends_with:.org',
      slug: 'starts_with:ok',
      banner: 'required_when:featured,true',
      seats: 'min:1|max:5',
      visits: 'max:5000000000',
      price: 'above:0|under:5',
      weight: 'max:2',
      featured: [],
      day: 'after:2030-01-01',
      opens: 'after:08:00',
      starts: [],
      ends: 'after:starts',
      'meta.color': 'hex_color',
      content: 'max_chars:5',
      kind: 'not_in:secret',
      venue: 'required',
      cover: 'required|file:image',
      gallery: 'max:2|file:image',
      section: 'required',
      topics: 'max:2',
      tags: 'max:1',
      author: `not_in:${blockedOn(version)}`,
      seo: path('seo'),
      links: 'max:2',
      'links.*': path('link'),
      'zone.*': path('item'),
      locale: [],
      publishedAt: [],
    },
  },
  seo: {
    rules: {
      title: 'required|max:10',
      description: 'required_when:indexed,true',
      indexed: [],
      image: 'file:image',
      link: path('link'),
    },
  },
  link: { rules: { label: 'required', url: 'url', rank: 'max:3' } },
  quote: { rules: { text: 'min:3', topic: 'required' } },
  item: { variants: { by: '__component', cases: { 'parts.quote': path('quote'), 'parts.link': path('link') } } },
  ...Object.fromEntries(
    Object.keys(KINDS).map((kind) => [kind, { extends: path('entry'), enforce: uidOf(`${kind}-enforced`) }]),
  ),
});

const NAMES = Object.keys(KINDS).flatMap((kind) => SIDES.map((side) => `${kind}-${side}`));
const inverseOf = (name) => name.replace('-', '_');

function typeFiles(name, { drafts = false, localized, single }, attributes, config) {
  const localize = ([key, one]) => [key, localized && !SHARED.includes(key) ? { ...one, ...LOCALIZED } : one];
  return contentType(name, Object.fromEntries(Object.entries(attributes).map(localize)), {
    config,
    kind: single ? 'singleType' : 'collectionType',
    options: { draftAndPublish: drafts },
    ...(localized && LOCALIZED),
  });
}

function filesOf(version) {
  const routes = { create: { validate: path('entry') }, update: { validate: path('entry'), validate_partial: true } };
  const entries = NAMES.map((name) => {
    const attributes = { ...ATTRIBUTES, topics: { ...ATTRIBUTES.topics, inversedBy: inverseOf(name) } };
    return typeFiles(name, KINDS[name.split('-')[0]], attributes, name.endsWith('routed') ? routes : {});
  });
  const inverses = NAMES.map((name) => [inverseOf(name), { ...relation('manyToMany', name), mappedBy: 'topics' }]);
  const targets = Object.entries(TARGETS).map(([name, traits]) =>
    typeFiles(name, traits, { name: { type: 'string' }, ...(name === 'topic' && Object.fromEntries(inverses)) }),
  );
  const components = Object.entries(COMPONENTS).map(([uid, attributes]) => ({
    [`src/components/${uid.replace('.', '/')}.json`]: {
      collectionName: `components_${uid.replace('.', '_')}`,
      info: { displayName: uid },
      attributes,
    },
  }));
  const validators = { 'src/api/author/config/validators.json': { validators: validatorsOf(version) } };
  return Object.assign({}, ...entries, ...targets, ...components, validators);
}

/** Three documents of each target: published throughout, in English alone, and nowhere. Gives their rows. */
async function seed(strapi, targets) {
  await strapi.plugin('i18n').service('locales').create({ code: 'fr', name: 'fr' });
  const rows = { media: [] };
  for (const [name, { drafts, localized }] of Object.entries(targets)) {
    rows[name] = [];
    for (const number of [0, 1, 2]) {
      for (const locale of localized ? ['en', 'fr'] : [undefined]) {
        const isLive = number === 0 || (number === 1 && locale !== 'fr');
        const versions = drafts && strapi.documents ? [null, ...(isLive ? [new Date()] : [])] : [new Date()];
        for (const publishedAt of versions) {
          const data = { name: `${name}${number}`, documentId: `${name}${number}`, locale, publishedAt };
          rows[name].push({ ...(await strapi.db.query(`api::${name}.${name}`).create({ data })), number, isLive });
        }
      }
    }
  }
  for (const [number, mime] of ['image/png', 'image/png', 'application/pdf', 'image/png'].entries()) {
    const name = `file${number}`;
    const file = { name, documentId: name, mime, size: 2, hash: name, url: `/${name}`, provider: 'local' };
    const data = { ...file, ext: `.${mime.split('/')[1]}`, folderPath: '/' };
    rows.media.push({ ...(await strapi.db.query('plugin::upload.file').create({ data })), number });
  }
  return rows;
}

/** The server is not in UTC, so that an instant without an offset is not what it seems. */
export async function startOracle(version, database) {
  const files = filesOf(version);
  if (database) files['config/database.js'] = moduleOf({ connection: database });
  files['config/logger.js'] = moduleOf({ level: 'warn' });
  const app = await startStrapi({ version, files, env: { TZ: 'Asia/Tokyo' } });
  const writes = NAMES.flatMap((name) => [`${uidOf(name)}.create`, `${uidOf(name)}.update`]);
  await allow(app, 'public', [...writes, ...Object.keys(TARGETS).map((name) => `${uidOf(name)}.find`)]);

  async function send(method, path, body, headers) {
    const request = { method, body: JSON.stringify(body), headers: { 'content-type': 'application/json', ...headers } };
    const answer = await (await fetch(app.url + path, request)).json();
    if (answer.error) throw Object.assign(new Error(), answer.error);
    return answer.data ?? answer;
  }

  const owner = { email: 'owner@example.com', password: 'Password-123' };
  await send('POST', '/admin/register-admin', { ...owner, firstname: 'Owner' });
  let session = { since: 0 };
  async function admin(method, path, body) {
    // A token lasts for half an hour, and a long run for longer.
    if (Date.now() - session.since > 600_000) {
      session = { token: (await send('POST', '/admin/login', owner)).token, since: Date.now() };
    }
    return send(method, `/content-manager/${path}`, body, { authorization: `Bearer ${session.token}` });
  }
  return { ...app, version, send, admin, rows: await app.run(seed, TARGETS) };
}
