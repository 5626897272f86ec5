/** Writes whose result Strapi leaves open. docs/entries.md lists them. None excuses a failure of another field. */
import { SHARED, uidOf } from './schema';

/** Whether one of the rows links two locales of a section, in a field that holds one. Either may be read back. */
export const linksTwoLocales = (app, { name, rows }) =>
  app.run(
    async (strapi, uid, ids) => {
      const { name, joinColumn, inverseJoinColumn } = strapi.db.metadata.get(uid).attributes.section.joinTable;
      const links = await strapi.db
        .connection(name)
        .join('sections', 'sections.id', inverseJoinColumn.name)
        .whereIn(joinColumn.name, ids)
        .distinct({ holder: joinColumn.name }, 'sections.locale');
      return new Set(links.map(({ holder }) => holder)).size < links.length;
    },
    uidOf(name),
    rows.map(({ id }) => id),
  );

/** Whether a failure of a clone is that of an invalid file sent as `{ id }`, which Strapi merges with the source's. */
function isMergedFile(app, { action, data }, failure) {
  const { id } = app.fixtures.media.find(({ mime }) => !mime.startsWith('image/'));
  const [field, rule] = failure.split(':');
  const sent = field.split('.').reduce((value, key) => value?.[key], data);
  return action === 'clone' && rule === 'file' && [sent].flat().some((item) => item?.id === id && !item.documentId);
}

/** The exception that explains a refusal for more fields than the twin's rows break, if there is one. */
export async function exceptionForRefusal(app, call, twin, { missing, surplus }) {
  if (missing?.length !== 0) return undefined;
  if (app.version !== 4 && surplus.every((failure) => isMergedFile(app, call, failure))) return 'mergedFile';
  return surplus.join() === 'section:required' && (await linksTwoLocales(app, twin)) ? 'twoLocales' : undefined;
}

/** The exception that explains why the sides have stored something else, if there is one. */
export async function exceptionForDifferences(app, call, twin, found) {
  if (found.every(({ key }) => key === 'section') && (await linksTwoLocales(app, twin))) return 'twoLocales';
  // i18n copies shared fields to the other locales only if they differ from a row that it reads with no locale, status or
  // order (`originalData` in @strapi/i18n, server/bootstrap.js). PostgreSQL does not give both sides the same row.
  const isInOtherLocale = ({ version, key }) => SHARED.includes(key) && !version.startsWith(call.locale ?? 'en');
  return app.client === 'postgres' && found.every(isInOtherLocale) ? 'otherLocales' : undefined;
}
