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
  /** The label of the dynamic zone that it is about. A zone has nowhere to show a message. */
  zone?: string;
}

export interface EditorSetup {
  /** The content types with enforced rules. */
  types: string[];
  phrases: Phrases;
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
}

/** An entry that stopped a bulk publish, or a change to what it links to. */
export interface RefusedEntry {
  /** Of its content type, where that need not be the one that was written. */
  uid?: string;
  id: string | number;
  locale?: string;
  title: string;
  errors: Problem[];
}
