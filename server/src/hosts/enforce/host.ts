import type { Fields } from '../../language/values';
import type { Components, Schema } from './schema';

/** As much of Strapi 4 and 5 as enforcing needs. */
export interface Host {
  contentTypes: Readonly<Record<string, Schema>>;
  components: Components;
  dirs: { app: { root: string } };
  log: { error(message: string): void };
  requestContext: { get(): { state: object; headers: object } | undefined };
  plugin(name: string): { service(name: string): unknown } | undefined;
  db: { query(uid: string): { findMany(query: object): Promise<Fields[]> } };
}

export const defaultLocale = (host: Host): Promise<string> =>
  (host.plugin('i18n')?.service('locales') as { getDefaultLocale(): Promise<string> }).getDefaultLocale();

/** The columns that identify a linked entry. Rules see the last one, except for media, where they see `id`. */
export type LinkColumns = readonly ['id'] | readonly ['id', 'documentId'];

/** One row that a call to Strapi is about to write, in terms that hold for both versions. */
export interface Write {
  /** The row that it starts from. A key that this lacks is new. */
  stored?: Fields;
  /** Every id of the record that it changes. The first is the one that lookups leave out. Empty for a new record. */
  ids: readonly (string | number)[];
  /** The result is a draft, whose required fields may be blank. */
  draft: boolean;
  /** All of the entry is judged, and not only what changes. */
  whole: boolean;
  /** The published version that the result replaces. Whatever differs from it counts as changed. */
  live?: Fields;
  /** Absent for the default locale. */
  locale?: string;
  /** What Strapi makes of the data, where that is not a plain create or update. */
  effective?(data: Fields): Fields;
  /** Files that Strapi links after the write, by dotted path. */
  uploads?: Fields;
}
