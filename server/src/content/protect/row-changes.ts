/** The calls that name rows by their ids, as changes: all of Strapi 4's, and on 5 those of users and files. */
import type { Fields } from '../../language/values';
import { EntityWrites } from '../read/entity-writes';
import { linkColumns } from '../read/link-targets';
import { hasDrafts, isLocalized } from '../schema';
import type { ContentType } from '../setup/entry-model';
import type { Write } from '../write';
import { namedBy, type Removal, type RowWrite, type Writing } from './change';
import { readInSlices } from './slices';

export interface RowCall {
  action: 'create' | 'update' | 'clone';
  /** The rows that it updates, or the one that it copies. */
  ids?: readonly unknown[];
  data: Fields;
  uploads?: Fields;
  /** Its result has `localizations`, without which i18n copies no shared field. */
  spreads?: boolean;
}

/** `rows` are their ids, or give their `where`. */
export function rowRemoval(
  { app, behavior, schema }: ContentType,
  rows: readonly unknown[] | (() => Promise<Fields | undefined>),
): Removal {
  const read = (where: Fields | undefined): Promise<Fields[]> =>
    app.db.query(schema.uid).findMany({ select: linkColumns(schema, behavior), where });
  return typeof rows === 'function'
    ? { schema, removed: () => rows().then(read) }
    : { schema, named: namedBy('id', rows), removed: () => readInSlices(rows, ($in) => read({ id: { $in } })) };
}

export function rowWriting({ schema }: ContentType, { action, ids = [], data, uploads, ...call }: RowCall): Writing {
  const isNew = action !== 'update';
  const spreads = isLocalized(schema) && action !== 'clone' && call.spreads === true;
  const source = action === 'clone' ? Number(ids[0]) : undefined;
  const rowWrite = (write: Write): RowWrite => {
    const { id, documentId } = (!isNew && write.stored) || {};
    const publishedAt = hasDrafts(schema) ? (write.draft ? null : new Date()) : undefined;
    return { write: { ...write, uploads }, data, row: { id, documentId, publishedAt }, source };
  };
  return {
    schema,
    isNew,
    spreads,
    // An upload changes the field that it is for.
    data: {
      ...Object.fromEntries(Object.entries(uploads ?? {}).map(([path, one]) => [path.split('.')[0], one])),
      ...data,
    },
    named: isNew ? undefined : namedBy('id', ids),
    isWhole: action === 'clone',
    isDraft: false,
    async rows(model) {
      const reader = new EntityWrites(model, data);
      const found = await (action === 'update' ? reader.update({ id: { $in: ids } }, 'all') : reader[action](ids[0]));
      const [writes, where] = [found.map(rowWrite), found[0]?.otherLocales];
      const first = spreads && writes[0];
      return { writes, locales: first && where ? { where, source: first, areUpdated: async () => true } : undefined };
    },
  };
}
