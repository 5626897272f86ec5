import { without } from '../../engine/copies';
import { own, type Fields } from '../../language/values';
import { withFixedSchemas, type ContentApp } from '../app';
import { MEDIA } from '../schema';
import { MEDIA_LIBRARY } from '../schema/media';
import type { ContentType } from './entry-model';

type Query = ReturnType<ContentApp['db']['query']>;

/** Each row links to itself as `file`, so that the file rules judge a stored file as they do an entry's. */
const withFileLinks = (files: Query): Query => ({
  count: (query) => files.count(query),
  async findMany(query) {
    const populate = own(query, 'populate') as Fields | undefined;
    if (!populate?.file) return files.findMany(query);
    const rows = await files.findMany({ ...query, populate: without(populate, (key) => key === 'file') });
    return rows.map((row) => ({ ...row, file: { id: row.id, documentId: row.documentId } }));
  },
});

/** The files, as a content type with the fields that their validator has. All other columns are Strapi's own. */
export function asMediaLibrary({ app, behavior, schema }: ContentType): ContentType {
  const others = Object.entries(schema.attributes).map(([key, one]) => [key, { ...one, writable: false }] as const);
  const db: ContentApp['db'] = {
    dialect: app.db.dialect,
    query: (uid) => (uid === MEDIA ? withFileLinks(app.db.query(uid)) : app.db.query(uid)),
  };
  return {
    app: { ...withFixedSchemas(app), db },
    behavior,
    schema: { ...MEDIA_LIBRARY, attributes: { ...Object.fromEntries(others), ...MEDIA_LIBRARY.attributes } },
  };
}
