import { isObject, type Fields } from '../language/values';
import type { Attribute, Schemas } from './schema';

/** As much of Strapi 4 and 5 as the model of a write needs. */
export interface ContentApp extends Schemas {
  requestContext: { get(): { state: object; headers: object } | undefined };
  plugin(name: string): { service(name: string): unknown } | undefined;
  db: {
    dialect: { client: string };
    query(uid: string): { findMany(query: object): Promise<Fields[]>; count(query: object): Promise<number> };
  };
}

/** Strapi copies its whole registry each time that it is asked for `contentTypes`, which no longer change by now. */
export const withFixedSchemas = (app: ContentApp): ContentApp => ({
  contentTypes: app.contentTypes,
  components: app.components,
  requestContext: app.requestContext,
  plugin: (name) => app.plugin(name),
  db: app.db,
});

/** How one release of Strapi makes an entry of a write. */
export interface StrapiBehavior {
  /** An entry is a document, with a row for each locale and status. Publishing copies the draft. */
  documents: boolean;
  /** Text that is sent for a JSON attribute is read as JSON, and not stored as text. */
  parsesJson: boolean;
  /** `connect` and `disconnect` work on media and polymorphic relations. Otherwise they empty the field. */
  morphOperations: boolean;
  /** Publishing and cloning keep polymorphic relations. */
  copiesMorphs: boolean;
  /** A new locale starts with the shared components and media, and not only with the shared columns. */
  translatesDeeply: boolean;
  /** `connect`, `disconnect` and `set` in the data of a clone are used, and not merged into the source's links. */
  clonesWithOperations(relation: Attribute): boolean;
  /** A clone takes over the entries that belong to its source through a `oneToMany` with `mappedBy`. */
  clonesChildren: boolean;
  /** A clone shares the one-to-one links of its source that it is not told to change, and does not take them over. */
  clonesShareLinks: boolean;
  /** Publishing keeps a link from one of the entry's own attributes to the entry itself. */
  keepsSelfLinks: boolean;
  /** A link to an entry of the same type also survives publishing if its target is published in its own locale. */
  keepsLocaleWithinType: boolean;
  /** i18n copies the shared fields to the other locales only if the write seems to have changed one. */
  copiesOnlyChanges: boolean;
  /** An update does not write a component that is sent as it is stored. */
  skipsUnchangedComponents: boolean;
  /** A file that is sent with an `id` and a `documentId` is known to be found by the second. */
  findsFilesByDocument: boolean;
  /** Text in a relation input is an `id` if it matches this, and otherwise a `documentId`. */
  idText: RegExp;
}

/** By the request's `ctx.state`. */
const defaultLocales = new WeakMap<object, string>();

/** The default locale, if this request has asked for it already. */
export function knownDefaultLocale(app: ContentApp): string | undefined {
  const state = app.requestContext.get()?.state;
  return state && defaultLocales.get(state);
}

/** It is in the database, so a request asks once. */
export async function defaultLocale(app: ContentApp): Promise<string> {
  const locales = app.plugin('i18n')?.service('locales') as { getDefaultLocale(): Promise<string> };
  const locale = knownDefaultLocale(app) ?? (await locales.getDefaultLocale());
  const state = app.requestContext.get()?.state;
  if (isObject(state)) defaultLocales.set(state, locale);
  return locale;
}
