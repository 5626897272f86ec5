/** Writes whose result Strapi leaves open. README.md lists them. None excuses a failure of another field. */
import { SHARED, uidOf } from './schema';

/**
 * Whether one of the rows links two locales of a document under a `key` that holds one. Either may be read back.
 * Strapi removes the earlier link only if it is to another document (`deletePreviousAnyToOneRelations` in
 * @strapi/database, entity-manager/regular-relations.js).
 */
async function linksTwoLocales(app, { name, rows }, key) {
  if (key !== 'section' && key !== 'canonical') return false;
  return app.run(
    async (strapi, uid, key, ids) => {
      const { joinTable, target } = strapi.db.metadata.get(uid).attributes[key];
      const links = await strapi.db
        .connection(joinTable.name)
        .join({ target: strapi.db.metadata.get(target).tableName }, 'target.id', joinTable.inverseJoinColumn.name)
        .whereIn(joinTable.joinColumn.name, ids)
        .distinct({ holder: joinTable.joinColumn.name }, 'target.locale');
      return new Set(links.map(({ holder }) => holder)).size < links.length;
    },
    uidOf(name),
    key,
    rows.map(({ id }) => id),
  );
}

/**
 * Whether a failure of a clone is that of an invalid file sent as `{ id }`. Strapi merges that into the source's file,
 * whose `documentId` stays (`prepareCloneData` in @strapi/core, services/document-service/utils/clone-relations.js).
 */
function isMergedFile(app, { action, data }, failure) {
  const { id } = app.fixtures.media.find(({ mime }) => !mime.startsWith('image/'));
  const [field, rule] = failure.split(':');
  const sent = field.split('.').reduce((value, key) => value?.[key], data);
  return action === 'clone' && rule === 'file' && [sent].flat().some((item) => item?.id === id && !item.documentId);
}

/** The exception that explains a refusal for more fields than the twin's rows break, if there is one. */
export async function exceptionForRefusal(app, call, twin, { missing, surplus }) {
  if (missing?.length !== 0) return undefined;
  if (app.version === '5.20' && surplus.every((failure) => isMergedFile(app, call, failure))) return 'mergedFile';
  const [key, rule] = surplus[0].split(':');
  return surplus.length === 1 && rule === 'required' && (await linksTwoLocales(app, twin, key))
    ? 'twoLocales'
    : undefined;
}

/** The exception that explains why the sides have stored something else, if there is one. */
export async function exceptionForDifferences(app, call, twin, found) {
  const [{ key }] = found;
  if (found.every((one) => one.key === key) && (await linksTwoLocales(app, twin, key))) return 'twoLocales';
  // i18n copies shared fields to the other locales only if they differ from a row that it reads with no locale, status or
  // order (`originalData` in @strapi/i18n, server/bootstrap.js). PostgreSQL does not give both sides the same row.
  const isInOtherLocale = ({ version, key }) => SHARED.includes(key) && !version.startsWith(call.locale ?? 'en');
  return app.client === 'postgres' && found.every(isInOtherLocale) ? 'otherLocales' : undefined;
}
