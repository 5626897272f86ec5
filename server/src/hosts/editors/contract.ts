/** What the edit view and the server say to each other. The admin code imports these types, so keep values out. */
import type { Phrases } from '../../messages/catalogues/editors';

export type { Phrases };

/** A failed rule, as an editor reads it. */
export interface Problem {
  message: string;
  validation: string;
  field: string;
  /** The keys of the input that shows it: `meta` for `meta.color` in a JSON field. */
  path: string[];
  /** As much of the way to the field as the message does not tell: `Sections 2 (Hero) › Link`. */
  place: string;
  /** The whole way: the names of the lists and components around the field, and last its own. */
  names: string[];
  /** For `protect`: the entries that would no longer be valid, as far as they may be read. */
  entries?: RefusedEntry[];
  /** The label of the dynamic zone that it is about. A zone has nowhere to show a message. */
  zone?: string;
}

export interface EditorSetup {
  /** The content types with enforced rules. */
  types: string[];
  phrases: Phrases;
  /** Only under `strapi develop`, which survives mistakes. */
  develop?: {
    count: number;
    /** For those who may open the plugin's page: each mistake, and what is refused because of them. */
    details?: { lines: string[]; refused: string };
    /** The content types that cannot be written. */
    closed: string[];
  };
}

/** The edit view's form, as it is now. */
export interface Form {
  uid: string;
  /** Absent for a new entry and for a single type. */
  documentId?: string;
  /** The form makes a copy of `documentId`. */
  clone?: boolean;
  locale?: string;
  data: Record<string, unknown>;
}

export interface Checks {
  save: Problem[];
  /** What would refuse publishing as well. Absent for a type without drafts. */
  publish?: Problem[];
  warnings: Problem[];
  /** Whether the button is this administrator's to press. */
  maySave: boolean;
  mayPublish: boolean;
  /** The app has checks that cannot be foreseen, such as a lifecycle hook. */
  unsure: boolean;
}

/** The drafts that a dialog offers to publish. */
export interface Selection {
  uid: string;
  documentIds: string[];
  /** `*` for all. */
  locale?: string;
}

/** An entry that stopped a bulk publish, or a change to what it links to. */
export interface RefusedEntry {
  /** Of its content type, where that need not be the one that was written. */
  uid?: string;
  id: string | number;
  locale?: string;
  /** It is of a single type, whose address has no id. */
  single?: boolean;
  title: string;
  errors: Problem[];
}
