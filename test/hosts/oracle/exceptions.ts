/** Writes whose result Strapi leaves open. docs/entries.md gives the reasons. Neither excuses an invalid write that is accepted. */

/** Whether one of the rows links two locales of a section, in a field that holds one. Either may be read back. */
export const linksTwoLocales = (app, uid, rows) =>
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
    uid,
    rows.map(({ id }) => id),
  );

/** Whether a clone was refused only for an invalid file sent as `{ id }`, which Strapi merges with the source's file. */
export function refusesMergedFile(app, { action, data }, refusal = []) {
  const { id } = app.rows.media.find(({ mime }) => !mime.startsWith('image/'));
  const isMerged = (failure) => {
    const [field, rule] = failure.split(':');
    const sent = field.split('.').reduce((value, key) => value?.[key], data);
    return rule === 'file' && [sent].flat().some((item) => item?.id === id && !item.documentId);
  };
  return action === 'clone' && refusal.length > 0 && refusal.every(isMerged);
}
