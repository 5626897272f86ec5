/** Reads back what Strapi has stored, around the product, in a form in which two types can be compared. */
import { isDeepStrictEqual } from 'util';
import { ATTRIBUTES, COMPONENTS, isColumn, isLink, isList, listOf, mapValues, uidOf } from './schema';

function populateOf(attributes) {
  const inner = (uid) => ({ populate: populateOf(COMPONENTS[uid]) });
  const entries = Object.entries(attributes).flatMap(([key, attribute]) => {
    const { component, components } = attribute;
    if (component) return [[key, inner(component)]];
    if (components) return [[key, { on: Object.fromEntries(components.map((uid) => [uid, inner(uid)])) }]];
    return isLink(attribute) ? [[key, true]] : [];
  });
  return Object.fromEntries(entries);
}

const POPULATE = populateOf(ATTRIBUTES);

async function select(strapi, uid, where, populate, orderBy) {
  const query = strapi.db.query(uid);
  const rows = where ? await query.findMany({ where, populate, orderBy }) : [];
  return { rows, others: await query.findMany({ where: where ? { $not: where } : {} }) };
}

export const versionOf = (row) => `${row.locale ?? 'en'} ${row.publishedAt === null ? 'draft' : 'published'}`;

/**
 * Gives the `rows` of a side's entry, in every locale and status, and the columns of the `others` of its type.
 * `template` is the row from which Strapi would copy the shared fields into a new locale (`copyNonLocalizedFields` in
 * @strapi/core, services/document-service/internationalization.js).
 */
export async function read(app, side) {
  const key = app.version === 4 ? 'id' : 'documentId';
  const order = app.version === 4 ? undefined : { publishedAt: 'desc' };
  const where = side.ids.length > 0 && { [key]: side.ids.at(-1) };
  const { rows, others } = await app.run(select, uidOf(side.name), where, POPULATE, order);
  // An entry's id differs between the sides, so a link to one is named by its place in the history.
  for (const { canonical } of rows.filter((row) => row.canonical)) {
    canonical.name = side.ids.includes(canonical[key]) ? `entry${side.ids.indexOf(canonical[key])}` : 'neighbour';
  }
  return { template: rows[0], rows: rows.sort((a, b) => versionOf(a).localeCompare(versionOf(b))), others };
}

/** Removes what earlier histories have left, so that each depends on its seed alone. */
export const clear = (app, { name }) =>
  app.run(
    (strapi, uid, kept) => strapi.db.query(uid).deleteMany({ where: { id: { $notIn: [0, ...kept] } } }),
    uidOf(name),
    app.fixtures[name].map(({ id }) => id),
  );

const nameOf = ({ name, locale }) => (locale ? `${name} ${locale}` : name);

/** An entry without drafts links to both versions of a target, which count as one. */
export const distinctLinks = (value) => [...new Map(listOf(value).map((link) => [nameOf(link), link])).values()];

/** A stored value without its ids. An empty list is `null`. */
export function plainValue(attribute, value) {
  if (isColumn(attribute)) return value ?? null;
  const items = isLink(attribute)
    ? distinctLinks(value).map(nameOf)
    : listOf(value).map((item) => {
        const uid = attribute.component ?? item.__component;
        return { __component: uid, ...plainFields(COMPONENTS[uid], item) };
      });
  return isList(attribute) && items.length > 0 ? items : (items[0] ?? null);
}

const plainFields = (attributes, row) => mapValues(attributes, (attribute, key) => plainValue(attribute, row[key]));

/** Where two readings differ, as `{ version, key, values }`. */
export function differences(one, other) {
  const [left, right] = [one, other].map(({ rows }) =>
    Object.fromEntries(rows.map((row) => [versionOf(row), plainFields(ATTRIBUTES, row)])),
  );
  const fields = Object.keys({ ...left, ...right }).flatMap((version) =>
    left[version] && right[version]
      ? Object.keys(ATTRIBUTES).map((key) => ({ version, key, values: [left[version][key], right[version][key]] }))
      : { version, key: 'the row', values: [version in left, version in right] },
  );
  const count = { version: 'other entries', key: 'rows', values: [one.others.length, other.others.length] };
  return [...fields, count].filter(({ values }) => !isDeepStrictEqual(...values));
}
