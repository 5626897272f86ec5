/** Reads a world back around the product, and says which rules its published entries fail. */
import { uidOf } from '../schema';

const TO_TARGETS = ['author', 'tags', 'lead', 'parts', 'editor', 'refs'];
const TO_HOLDERS = ['related', 'parent', 'children'];
const listOf = (value) => [value ?? []].flat();

/** Runs in the app. */
async function select(strapi, holder, target, links) {
  const quote = { populate: { source: true, image: true } };
  const populate = { ...Object.fromEntries(links.map((key) => [key, true])), block: quote, zone: quote };
  const all = (uid, more) => strapi.db.query(uid).findMany({ orderBy: 'id', ...more });
  return {
    holders: await all(holder, { populate }),
    targets: await all(target),
    files: await all('plugin::upload.file'),
  };
}

export const read = (app, { holder, target }) =>
  app.run(select, uidOf(holder.name), uidOf(target.name), [...TO_TARGETS, ...TO_HOLDERS, 'cover', 'photos']);

/** What an entry is known by, in one locale. */
export const nameOf = ({ documentId, id, locale }, type) =>
  [documentId ?? id, ...(type.localized ? [locale] : [])].join(' ');

/** An entry without drafts links to both versions of a target. They count as one, which is the published one. */
function seen(links, rows, type, holder) {
  const names = new Map(listOf(links).map((link) => [nameOf(link, type), link]));
  return [...names].map(([name, link]) => ({
    ...((!holder.drafts && rows.find((row) => nameOf(row, type) === name && row.publishedAt)) || link),
    versions: rows.filter((row) => (row.documentId ?? row.id) === (link.documentId ?? link.id)),
  }));
}

/** By the name of each published entry, how often it fails each of the world's rules. */
export function failuresIn({ holder, target, rules }, { holders, targets }) {
  const quotes = (held) =>
    listOf(held).map(({ source, image }) => ({ source: seen(source, targets, target, holder), image: listOf(image) }));
  const entryOf = (row) => ({
    ...row,
    ...Object.fromEntries(TO_TARGETS.map((key) => [key, seen(row[key], targets, target, holder)])),
    ...Object.fromEntries(TO_HOLDERS.map((key) => [key, seen(row[key], holders, holder, holder)])),
    ...{ block: quotes(row.block), zone: quotes(row.zone), cover: listOf(row.cover), photos: listOf(row.photos) },
  });
  const live = holders.filter(({ publishedAt }) => !holder.drafts || publishedAt);
  return new Map(live.map((row) => [nameOf(row, holder), rules.map(({ fails }) => Number(fails(entryOf(row))))]));
}
