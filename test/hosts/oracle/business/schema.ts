/** The content types. Each kind has one unvalidated twin, and several types that each get a generated validator. */
import { contentType } from '../../support/strapi';
import { mapValues, uidOf } from '../schema';

const KINDS = {
  story: { drafts: true, localized: true },
  deal: { drafts: true },
  memo: { localized: true },
  visit: {},
};
export const TARGETS = { house: {}, room: { drafts: true }, tag: { drafts: true, localized: true } };

const typesOn = (sides) =>
  sides.flatMap((side) =>
    Object.entries(KINDS).map(([kind, traits]) => ({ ...traits, kind, name: `${kind}-${side}` })),
  );

export const TWINS = typesOn(['twin']);
export const GUARDED = typesOn(['a', 'b', 'c', 'd']);
export const TYPES = [...TWINS, ...GUARDED];

export const USER = 'plugin::users-permissions.user';
export const STAGES = ['draft', 'review', 'approved', 'paid'];

/** The attributes that all locales of an entry have in common. */
export const SHARED = ['sku', 'price'];

const relation = (relation, target) => ({ type: 'relation', relation, target });
const types = (names) => mapValues(names, (type) => ({ type }));

export const LINE = { ...types({ code: 'string', state: 'string' }), discount: { type: 'integer', default: 0 } };

export const ATTRIBUTES = {
  ...types({ title: 'string', summary: 'string', sku: 'string', path: 'string', licence: 'string', course: 'string' }),
  ...types({ video: 'string', audio: 'string', languages: 'json', revision: 'integer', guests: 'integer' }),
  ...types({ starts: 'date', ends: 'date', price: 'integer' }),
  stage: { type: 'enumeration', enum: STAGES },
  priority: { type: 'integer', default: 1 },
  owner: relation('manyToOne', USER),
  room: relation('manyToOne', uidOf('room')),
  tags: relation('manyToMany', uidOf('tag')),
  lines: { type: 'component', component: 'parts.line', repeatable: true },
  extra: { type: 'component', component: 'parts.line' },
};

const TARGET_ATTRIBUTES = {
  house: types({ name: 'string', rating: 'integer' }),
  room: {
    ...types({ name: 'string', kind: 'string', capacity: 'integer', courses: 'json' }),
    house: relation('manyToOne', uidOf('house')),
  },
  tag: types({ name: 'string', active: 'boolean' }),
};

const LOCALIZED = { pluginOptions: { i18n: { localized: true } } };

function typeFiles(name, { drafts = false, localized }, attributes) {
  const localize = (one, key) => (localized && !SHARED.includes(key) ? { ...one, ...LOCALIZED } : one);
  return contentType(name, mapValues(attributes, localize), {
    options: { draftAndPublish: drafts },
    ...(localized && LOCALIZED),
  });
}

export const schemaFiles = () =>
  Object.assign(
    {
      'src/components/parts/line.json': {
        collectionName: 'components_parts_line',
        info: { displayName: 'line' },
        attributes: LINE,
      },
    },
    ...TYPES.map((type) => typeFiles(type.name, type, ATTRIBUTES)),
    ...Object.entries(TARGETS).map(([name, traits]) => typeFiles(name, traits, TARGET_ATTRIBUTES[name])),
  );
