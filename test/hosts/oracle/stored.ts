/** Reads back what Strapi has stored, and judges that with plain rules, which know nothing of Strapi. */
import { compile } from '../../../server/src';
import { ATTRIBUTES, blockedOn, COMPONENTS } from './app';

function populateOf(attributes) {
  const inner = (uid) => ({ populate: populateOf(COMPONENTS[uid]) });
  const entries = Object.entries(attributes).flatMap(([key, { type, component, components }]) => {
    if (component) return [[key, inner(component)]];
    if (components) return [[key, { on: Object.fromEntries(components.map((uid) => [uid, inner(uid)])) }]];
    return type === 'media' || type === 'relation' ? [[key, true]] : [];
  });
  return Object.fromEntries(entries);
}

/** The rows of one entry, in every locale and status. */
export const readRows = (app, uid, where) =>
  app.run((strapi, uid, query) => strapi.db.query(uid).findMany(query), uid, {
    where,
    populate: populateOf(ATTRIBUTES),
  });

/** A row without its ids. A link is what `nameOf` gives, once for each document and locale. An empty list is absent. */
function contentOf(row, attributes, nameOf) {
  function valueOf(attribute, value) {
    if (value === null) return null;
    const isLink = attribute.type === 'media' || attribute.type === 'relation';
    if (!isLink && !attribute.component && !attribute.components) return value;
    const items = [value].flat();
    const contents = isLink
      ? [...new Map(items.map((one) => [`${one.documentId ?? one.id} ${one.locale}`, nameOf(one)])).values()]
      : items.map(({ __component, ...item }) => ({
          __component,
          ...contentOf(item, COMPONENTS[attribute.component ?? __component], nameOf),
        }));
    return (Array.isArray(value) && contents.length > 0 ? contents : contents[0]) ?? null;
  }
  return Object.fromEntries(Object.entries(attributes).map(([key, one]) => [key, valueOf(one, row[key])]));
}

export const comparable = (rows) =>
  Object.fromEntries(
    rows.map((row) => [
      `${row.locale} ${row.publishedAt ? 'published' : 'draft'}`,
      contentOf(row, ATTRIBUTES, ({ name, locale }) => `${name} ${locale}`),
    ]),
  );

const under = (prefix, rules) =>
  Object.fromEntries(Object.entries(rules).map(([key, one]) => [`${prefix}.${key}`, one]));
const LINK = { label: 'required', url: 'url', rank: 'integer|max:3' };

const rulesOn = (version) => ({
  title: 'required|min:3',
  body: 'max:10',
  story: 'max:10',
  contact: 'ends_with:.org',
  slug: 'starts_with:ok',
  banner: 'required_when:featured,true',
  seats: 'integer|min:1|max:5',
  visits: 'integer|max:5000000000',
  price: 'float|above:0|under:5',
  weight: 'float|max:2',
  day: 'date|after:2030-01-01',
  opens: 'time|after:08:00',
  ends: 'date|after:starts',
  'meta.color': 'hex_color',
  content: 'max_chars:5',
  kind: 'not_in:secret',
  venue: 'required_when:kind,live',
  cover: 'required|starts_with:image/',
  gallery: 'max:2',
  'gallery.*': 'starts_with:image/',
  section: 'required',
  topics: 'max:2',
  tags: 'max:1',
  author: `not_in:${blockedOn(version)}`,
  ...under('seo', { title: 'required|max:10', description: 'required_when:indexed,true', image: 'starts_with:image/' }),
  ...under('seo.link', LINK),
  links: 'max:2',
  ...under('links.*', LINK),
  ...under('zone.*', { ...LINK, label: 'required_when:__component,parts.link' }),
  ...under('zone.*', { text: 'min:3', topic: 'required_when:__component,parts.quote' }),
});

/** Gives the failures of a row. A draft may leave required fields blank, and `drops` says which links not to count. */
export function plainJudge(version) {
  const rules = rulesOn(version);
  const [whole, draft] = [{}, { ignoreRequired: true, ignoreRequiredWhen: true }].map((flags) =>
    compile({ rules }, flags),
  );
  return (row, isDraft, drops = () => false) => {
    const nameOf = (one) => (drops(one) ? null : (one.mime ?? one.documentId ?? one.id));
    const { errors = [] } = (isDraft ? draft : whole).validateSync(contentOf(row, ATTRIBUTES, nameOf));
    return errors.map(({ field, validation }) => `${field}:${validation}`);
  };
}
