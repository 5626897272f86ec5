/** Reads back what Strapi has stored, around the product, in a form in which two types can be compared. */
import { isDeepStrictEqual } from 'util';
import { listOf, mapValues, uidOf } from '../schema';
import { versionOf } from '../stored';
import { ATTRIBUTES, LINE } from './schema';

const POPULATE = { owner: true, room: true, tags: true, lines: true, extra: true };

const select = (strapi, uid, populate) => strapi.db.query(uid).findMany({ populate, orderBy: 'id' });

const nameOf = ({ name, username, locale }) => username ?? (locale ? `${name} ${locale}` : name);

/**
 * The targets that rules read behind these links. An entry without drafts links to both versions of one, and its clone
 * to whichever Strapi reads back (`clone` in @strapi/core, services/document-service/repository.js). Either way the
 * published version counts.
 */
function targetsOf(links, targets, { drafts }) {
  const distinct = new Map(listOf(links).map((link) => [nameOf(link), link]));
  return [...distinct].map(([name, { id }]) => {
    const published = !drafts && targets.find((target) => nameOf(target) === name && target.publishedAt);
    return published || targets.find((target) => target.id === id);
  });
}

/** Gives the `rows` of a side's entry, in every locale and status, and those of the `others` of its type. */
export async function read(app, side) {
  const all = (await app.run(select, uidOf(side.name), POPULATE)).map((row) => ({
    ...row,
    room: targetsOf(row.room, app.fixtures.room, side)[0] ?? null,
    tags: targetsOf(row.tags, app.fixtures.tag, side),
  }));
  const isOwn = (row) => (app.version === 4 ? row.id : row.documentId) === side.id;
  return { rows: all.filter(isOwn), others: all.filter((row) => !isOwn(row)) };
}

export const plainLine = (line) => mapValues(LINE, (_, key) => line[key] ?? null);

/** An attribute of a row without its ids. Links and components are lists. */
export function plain(row, key) {
  const { type } = ATTRIBUTES[key];
  if (type === 'relation') return listOf(row?.[key]).map(nameOf);
  return type === 'component' ? listOf(row?.[key]).map(plainLine) : (row?.[key] ?? null);
}

export const differs = (row, other, key) => !isDeepStrictEqual(plain(row, key), plain(other, key));

const summaryOf = ({ rows, others }) => ({
  others: others.length,
  ...Object.fromEntries(
    rows.flatMap((row) => Object.keys(ATTRIBUTES).map((key) => [`${versionOf(row)} ${key}`, plain(row, key)])),
  ),
});

/** Where two readings differ, with what each has there. */
export function differences(...readings) {
  const [one, other] = readings.map(summaryOf);
  const places = Object.keys({ ...one, ...other }).filter((place) => !isDeepStrictEqual(one[place], other[place]));
  return places.map((place) => [place, one[place], other[place]]);
}
