/** The rows that are there before any history: what entries link to, and a neighbour of each collection type. */
import { TARGETS, TYPES } from './schema';

/**
 * An import may bring a documentId that begins with digits. Before 5.61, Strapi takes such text for a row's id and
 * refuses most writes that have it, so there it is kept to the target that is seldom picked.
 */
export function documentIdOf(version, name, number) {
  const isImported = number === 2 || (version === '5.61' && (number === 1 || name === 'tag'));
  return isImported ? `3a52c864${name}${number}` : `${name}${number}`;
}

/** The third author, as rules name it. */
export const blockedAuthorOn = (version) => (version === 4 ? '3' : documentIdOf(version, 'author', 2));

/** Strapi 4 keeps one row for an entry, and Strapi 5 a draft beside the published one. */
export const versionsOf = (version, { drafts }, isLive) =>
  drafts && version !== 4 ? [null, ...(isLive ? ['2026-01-01T00:00:00.000Z'] : [])] : ['2026-01-01T00:00:00.000Z'];

export const localesOf = ({ localized }) => (localized ? ['en', 'fr'] : [undefined]);

/** Three documents: published throughout, in English alone, and nowhere. The last is not active. */
const targetsOf = (version, type, traits) =>
  [0, 1, 2].flatMap((number) =>
    localesOf(traits).flatMap((locale) =>
      versionsOf(version, traits, number === 0 || (number === 1 && locale !== 'fr')).map((publishedAt) => ({
        number,
        name: `${type}${number}`,
        active: number < 2,
        documentId: documentIdOf(version, type, number),
        locale,
        publishedAt,
      })),
    ),
  );

/** Its code is another in each locale, and the published version holds one that the draft has given up. */
const neighbourOf = (version, traits) =>
  localesOf(traits).flatMap((locale) =>
    versionsOf(version, traits, true).map((publishedAt) => ({
      number: 0,
      code: locale === 'fr' ? 'pris' : publishedAt ? 'taken' : 'drafted',
      documentId: 'neighbour',
      locale,
      publishedAt,
    })),
  );

const FILES = ['image/png', 'image/png', 'application/pdf', 'image/png'].map((mime, number) => {
  const name = `file${number}`;
  const file = { name, documentId: name, mime, size: 2, hash: name, url: `/${name}`, provider: 'local' };
  return { ...file, number, ext: `.${mime.split('/')[1]}`, folderPath: '/' };
});

async function insert(strapi, tables) {
  await strapi.plugin('i18n').service('locales').create({ code: 'fr', name: 'fr' });
  const rows = {};
  for (const [name, wanted] of Object.entries(tables)) {
    const query = strapi.db.query(name === 'media' ? 'plugin::upload.file' : `api::${name}.${name}`);
    rows[name] = [];
    for (const { number, ...data } of wanted) rows[name].push({ ...(await query.create({ data })), number });
  }
  return rows;
}

/** Gives the rows, by the name of their type or under `media`. Each has the `number` of its document. */
export function addFixtures(app, version, types = TYPES) {
  const targets = Object.entries(TARGETS).map(([name, traits]) => [name, targetsOf(version, name, traits)]);
  const neighbours = types.map((type) => [type.name, type.single ? [] : neighbourOf(version, type)]);
  return app.run(insert, { media: FILES, ...Object.fromEntries([...targets, ...neighbours]) });
}
