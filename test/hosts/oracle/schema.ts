/** The content types. Each kind is there unvalidated, enforced and behind routes, and the last two in report mode as well. */
import { contentType } from '../support/strapi';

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
  chapter: { drafts: true },
};
const typesOn = (sides) =>
  Object.entries(KINDS).flatMap(([kind, traits]) =>
    sides.map((side) => ({ ...traits, kind, side, name: `${kind}-${side}` })),
  );
export const TYPES = typesOn(['twin', 'enforced', 'routed']);

/** For each guarded side, the one with the same validator in report mode. */
export const REPORTING = { enforced: 'reported', routed: 'watched' };
/** Their tables make a boot much longer, so only the apps that need them have them. */
export const WITH_REPORTING = [...TYPES, ...typesOn(Object.values(REPORTING))];

export const uidOf = (name) => `api::${name}.${name}`;

/** The attributes that all locales of an entry have in common. */
export const SHARED = ['featured', 'banner', 'price', 'cover', 'seo'];

/** `target` is a key of TARGETS, or `self` for the type that has the attribute. */
const relation = (relation, target) => ({ type: 'relation', relation, target });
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
  ...types({ code: 'string', desk: 'string' }),
  headline: { type: 'string', maxLength: 8 },
  kind: { type: 'enumeration', enum: ['online', 'live', 'secret'], default: 'online' },
  venue: { type: 'string', conditions: { visible: { '==': [{ var: 'kind' }, 'live'] } } },
  cover: { type: 'media' },
  gallery: { type: 'media', multiple: true },
  section: relation('manyToOne', 'section'),
  topics: relation('manyToMany', 'topic'),
  tags: relation('oneToMany', 'tag'),
  author: relation('oneToOne', 'author'),
  chapters: relation('oneToMany', 'chapter'),
  canonical: relation('manyToOne', 'self'),
  seo: { type: 'component', component: 'parts.seo' },
  links: { type: 'component', component: 'parts.link', repeatable: true },
  zone: { type: 'dynamiczone', components: ['parts.quote', 'parts.link'] },
};

export const isLink = ({ type }) => type === 'media' || type === 'relation';
export const holdsComponents = ({ type }) => type === 'component' || type === 'dynamiczone';
export const isColumn = (attribute) => !isLink(attribute) && !holdsComponents(attribute);
export const isList = ({ type, multiple, repeatable, relation }) =>
  Boolean(multiple || repeatable) || type === 'dynamiczone' || /Many$/.test(relation);

/** What an attribute holds, be it a list, one thing or nothing. */
export const listOf = (value) => (value ? [value].flat() : []);

export const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

const LOCALIZED = { pluginOptions: { i18n: { localized: true } } };
const inverseOf = (name) => name.replace('-', '_');

const withUids = (attributes, self) =>
  mapValues(attributes, (one) =>
    one.target ? { ...one, target: uidOf(one.target === 'self' ? self : one.target) } : one,
  );

function typeFiles(name, { drafts = false, localized, single }, attributes, config) {
  const localize = (one, key) => (localized && !SHARED.includes(key) ? { ...one, ...LOCALIZED } : one);
  return contentType(name, mapValues(withUids(attributes, name), localize), {
    config,
    kind: single ? 'singleType' : 'collectionType',
    options: { draftAndPublish: drafts },
    ...(localized && LOCALIZED),
  });
}

/** The app's schemas. `routesOf(type)` gives the configuration of a type's router. */
export function schemaFiles(routesOf, all = TYPES) {
  const entries = all.map((type) => {
    const topics = { ...ATTRIBUTES.topics, inversedBy: inverseOf(type.name) };
    const chapters = { ...ATTRIBUTES.chapters, mappedBy: inverseOf(type.name) };
    return typeFiles(type.name, type, { ...ATTRIBUTES, topics, chapters }, routesOf(type));
  });
  const toEachType = (kind, pairing) =>
    Object.fromEntries(all.map(({ name }) => [inverseOf(name), { ...relation(kind, name), ...pairing }]));
  const inverses = {
    topic: toEachType('manyToMany', { mappedBy: 'topics' }),
    chapter: toEachType('manyToOne', { inversedBy: 'chapters' }),
  };
  const targets = Object.entries(TARGETS).map(([name, traits]) =>
    typeFiles(name, traits, { ...types({ name: 'string', active: 'boolean' }), ...inverses[name] }),
  );
  const components = Object.entries(COMPONENTS).map(([uid, attributes]) => ({
    [`src/components/${uid.replace('.', '/')}.json`]: {
      collectionName: `components_${uid.replace('.', '_')}`,
      info: { displayName: uid },
      attributes: withUids(attributes),
    },
  }));
  return Object.assign({}, ...entries, ...targets, ...components);
}
