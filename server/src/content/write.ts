import type { Fields } from '../language/values';

/** One row that a call to Strapi is about to write, in terms that hold for both versions. */
export interface Write {
  /** The row that it starts from. A key that this lacks is new. */
  stored?: Fields;
  /** Every id of the record that it changes. The first is the one that lookups leave out. Empty for a new record. */
  ids: readonly (string | number)[];
  /** The row is new, though it may start from another's values: those of another `locale`, or of the source of a `copy`. */
  creates?: 'entry' | 'locale' | 'copy';
  /** For a copy: the id of its source's row. */
  source?: number;
  /** The result is a draft, whose required fields may be blank. */
  draft: boolean;
  /** All of the entry is judged, and not only what changes. */
  whole: boolean;
  /** The published version that the result replaces. Whatever differs from it counts as changed. */
  live?: Fields;
  /** The published version, if a rule compares with it. */
  published?: Fields;
  /** For a new locale: the values that it shares with the others. */
  shared?: Fields;
  /** It only publishes what is stored, or also unpublishes, as an update can on Strapi 4. */
  action?: 'publish' | 'unpublish';
  /** Finds the rows of the entry's other locales, to which Strapi copies the shared fields. */
  otherLocales?: Fields;
  /** Nothing is written, and no one is its writer. */
  isAudit?: boolean;
  /** `stored` is the published version, whose links lead where they do, and not a draft that is being published. */
  isLive?: boolean;
  /** An earlier call saves the data as a draft, and answers for that draft. */
  afterSave?: boolean;
  /** The call publishes every locale of the document at once. */
  withAllLocales?: boolean;
  /** Absent for the default locale. */
  locale?: string;
  /** What Strapi makes of the data, where that is not a plain create or update. */
  effective?(data: Fields): Fields;
  /** Files that Strapi links after the write, by dotted path. */
  uploads?: Fields;
}

/** A new entry that is no draft. */
export const PUBLISHED_CREATE: Write = { ids: [], creates: 'entry', draft: false, whole: true };

export const asLocale = (value: unknown): string | undefined =>
  typeof value === 'string' && value !== '' ? value : undefined;

/** An update whose entry was not read, or is not there. `like` is what the request would be as a create. */
export const unread = (like: Write, ids = like.ids): Write => ({
  ...like,
  ids,
  stored: {},
  creates: undefined,
  whole: false,
});
