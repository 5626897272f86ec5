/** The validators' rules in plain code, over a row that Strapi has stored. Nothing here comes from the product. */
import { ATTRIBUTES, COMPONENTS, holdsComponents, isLink, isList, listOf } from './schema';
import { distinctLinks } from './stored';

const isBlank = (value) =>
  value === null ||
  value === undefined ||
  (typeof value === 'string' && value.trim() === '') ||
  (Array.isArray(value) && value.length === 0);

/** `holds(value, siblings, world)` is asked only of a value that is not blank. `reads` names a sibling. */
const rule = (name, holds, more) => ({
  name,
  passes: (value, ...rest) => isBlank(value) || holds(value, ...rest),
  ...more,
});
const forPublishing = (one) => ({ ...one, isForPublishing: true });

const required = { name: 'required', passes: (value) => !isBlank(value), isRequired: true };
const requiredWhen = (reads) => ({
  name: 'requiredWhen',
  passes: (value, siblings) => siblings[reads] !== true || !isBlank(value),
  isRequired: true,
  reads,
});
const minLength = (limit) => rule('min', ({ length }) => length >= limit);
const maxLength = (limit) => rule('max', ({ length }) => length <= limit);
const atMost = (limit) => rule('max', (value) => Number(value) <= limit);
const images = rule('file', (files) => files.every(({ mime }) => mime.startsWith('image/')));
const isObject = (value) => typeof value === 'object' && !Array.isArray(value);

const ENTRY = {
  title: [required, minLength(3)],
  body: [maxLength(12)],
  story: [forPublishing(maxLength(10))],
  contact: [rule('endsWith', (text) => text.endsWith('.org'))],
  slug: [rule('startsWith', (text) => text.startsWith('ok'))],
  banner: [requiredWhen('featured')],
  seats: [rule('min', (seats) => seats >= 1), atMost(5)],
  visits: [atMost(5e9)],
  price: [rule('above', (price) => price > 0), rule('under', (price) => price < 5)],
  weight: [forPublishing(atMost(2))],
  day: [rule('after', (day) => day > '2030-01-01')],
  opens: [rule('after', (time) => time.slice(0, 8) > '08:00:00')],
  ends: [rule('after', (ends, { starts }) => !starts || ends > starts, { reads: 'starts' })],
  meta: [
    rule('object', isObject),
    rule('hexColor', (meta) => !meta.color || /^#[0-9a-f]{3}$/.test(meta.color), { inner: 'color' }),
  ],
  content: [rule('maxChars', (blocks) => blocks[0].children[0].text.length <= 5)],
  desk: [
    rule('exists', (desk, _, { sections, locale }) =>
      sections.some((row) => row.name === desk && row.locale === locale && row.publishedAt),
    ),
  ],
  headline: [minLength(3)],
  kind: [rule('notIn', (kind) => kind !== 'secret'), rule('in', (kind) => ATTRIBUTES.kind.enum.includes(kind))],
  venue: [required, maxLength(10)],
  cover: [required, images],
  gallery: [maxLength(2), images],
  section: [required],
  topics: [maxLength(2)],
  tags: [maxLength(1), rule('exists', (tags) => tags.every(({ active }) => active))],
  author: [rule('notIn', ([{ name }]) => name !== 'author2')],
  chapters: [required, maxLength(2)],
  links: [maxLength(2)],
};

const RULES = {
  single: ENTRY,
  collection: {
    ...ENTRY,
    code: [
      rule('available', (code, _, { others, locale }) =>
        others.every((row) => row.code !== code || (row.locale ?? 'en') !== locale),
      ),
    ],
    canonical: [forPublishing(required)],
  },
  'parts.seo': { title: [required, maxLength(12)], description: [requiredWhen('indexed')], image: [images] },
  'parts.link': {
    label: [required],
    url: [rule('url', (url) => url.startsWith('https://'))],
    rank: [forPublishing(atMost(3))],
  },
  'parts.quote': { text: [minLength(3)], topic: [required] },
};

/** Lookups and file rules run only on a field that has passed its other rules (docs/rules.md). */
const ASKED_LAST = ['exists', 'available', 'file'];

function failuresIn(uid, holder, at, world) {
  return Object.entries(COMPONENTS[uid] ?? ATTRIBUTES).flatMap(([key, attribute]) => {
    const value = isLink(attribute) ? distinctLinks(holder[key]) : holder[key];
    const broken = (RULES[uid][key] ?? []).filter(({ passes }) => !passes(value, holder, world));
    const own = broken
      .filter(({ name }) => broken.length === 1 || !ASKED_LAST.includes(name))
      .map((rule) => ({ rule, uid, at, key, value, field: [...at, key, rule.inner ?? []].flat().join('.') }));
    const inner = (holdsComponents(attribute) ? listOf(value) : []).flatMap((item, index) => {
      const path = isList(attribute) ? [...at, key, index] : [...at, key];
      return failuresIn(attribute.component ?? item.__component, item, path, world);
    });
    return [...own, ...inner];
  });
}

/**
 * Every rule that a row breaks, whether or not a write has to answer for it. `at` is the path of the component that
 * has the `key`, and is empty for the entry's own.
 */
export function failuresOf(app, { single, others }, row) {
  const world = { sections: app.fixtures.section, others, locale: row.locale ?? 'en' };
  return failuresIn(single ? 'single' : 'collection', row, [], world);
}
