/** Strapi 5: reads a version of an entry as Strapi's own constraints need it. */
import { hasDrafts, isLocalized, type Schema } from '../../content/schema';
import type { EntryValidator } from '../../content/setup/entry-validator';
import { readInTime } from '../../engine/time-limit';
import type { Fields } from '../../language/values';
import type { Strapi } from '../strapi/types';
import { contentManager } from './content-manager';

interface VersionName {
  documentId: unknown;
  locale: string | undefined;
  status: 'draft' | 'published';
}

/** The query for the components and files under the wanted keys, at any depth. */
export async function withComponents(
  strapi: Strapi,
  schema: Schema,
  isWanted: (key: string) => boolean,
): Promise<object> {
  const builder = contentManager(strapi, 'populate-builder')(schema.uid);
  const all = Object.entries((await builder.populateDeep(Infinity).countRelations().build()) ?? {});
  return {
    populate: Object.fromEntries(all.filter(([key]) => isWanted(key) && schema.attributes[key]?.type !== 'relation')),
  };
}

export async function readVersion(
  { app, schema, program }: EntryValidator,
  { documentId, locale, status }: VersionName,
  query: object,
): Promise<Fields | undefined> {
  const where: Fields = isLocalized(schema) ? { documentId, locale } : { documentId };
  if (hasDrafts(schema)) where.publishedAt = { $null: status === 'draft' };
  return (await readInTime(program.setup, app.db.query(schema.uid).findMany({ ...query, where })))[0];
}
