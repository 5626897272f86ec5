import type { Fields } from '../language/values';
import type { Schemas } from './schema';

/** As much of Strapi 4 and 5 as the model of a write needs. */
export interface ContentApp extends Schemas {
  requestContext: { get(): { state: object; headers: object } | undefined };
  plugin(name: string): { service(name: string): unknown } | undefined;
  db: { query(uid: string): { findMany(query: object): Promise<Fields[]> } };
}

export const defaultLocale = (app: ContentApp): Promise<string> =>
  (app.plugin('i18n')?.service('locales') as { getDefaultLocale(): Promise<string> }).getDefaultLocale();

/** The columns that identify a linked entry. Rules see the last one, except for media, where they see `id`. */
export type LinkColumns = readonly ['id'] | readonly ['id', 'documentId'];
