/** A call to Strapi, as far as it can bear on other entries than its own. */
import type { Fields } from '../../language/values';
import type { Link } from '../read/link-targets';
import type { Schema } from '../schema';
import type { EntryModel } from '../setup/entry-model';
import type { Write } from '../write';

/** The entries that a call is about, as it names them. */
export interface Named {
  key: 'id' | 'documentId';
  values: readonly (string | number)[];
}

interface Call {
  schema: Schema;
  /** Absent if only a query can tell which entries it is about, or if they are new. */
  named?: Named;
}

export interface Removal extends Call {
  /** The rows that it deletes, with the columns that tell their version. */
  removed(): Promise<Link[]>;
}

export interface RowWrite {
  write: Write;
  data: Fields;
  /** The version that it leaves. On Strapi 5 that has no `id`, since publishing makes a new row. */
  row: Link;
  /** The row is a copy of the document's other version, and links to this version of each target. */
  linksTo?: 'draft' | 'published';
  /** On Strapi 4: the id of the row that it is a clone of. */
  source?: number;
}

/** The other locales of a written entry. */
export interface Locales {
  where: Fields;
  source: RowWrite;
  /** Whether i18n will copy the shared fields of `source` to them. */
  areUpdated(): Promise<boolean>;
}

export interface Writing extends Call {
  data: Fields;
  /** It writes every field, from another version or another entry, and not only those of `data`. */
  isWhole: boolean;
  /** It makes an entry, to which nothing links yet. */
  isNew: boolean;
  /** It changes no published version. */
  isDraft: boolean;
  /** i18n may copy the shared fields to other locales afterwards. */
  spreads: boolean;
  /** The media field that an upload's `ref`, `refId` and `field` name. */
  attachesTo?: { uid: string; id: number; key: string };
  /** Reads its rows, as far as `model` sees them. */
  rows(model: EntryModel): Promise<{ writes: RowWrite[]; locales?: Locales }>;
}

export type Change = Removal | Writing;

export const isRemoval = (change: Change): change is Removal => 'removed' in change;

/** A database also finds a row by `"1.0"` or by an operator, where a comparison of ours would find none. */
export function namedBy(key: Named['key'], values: readonly unknown[]): Named | undefined {
  const isPlain = (value: unknown): value is string | number =>
    key === 'id' ? /^\d{1,9}$/.test(String(value)) && !Array.isArray(value) : typeof value === 'string';
  return values.every(isPlain) ? { key, values: key === 'id' ? values.map(Number) : values } : undefined;
}
