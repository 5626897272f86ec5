/** What the Audit tab and its routes say to each other. The page imports these types, so keep values out. */
import type { EntryVersion, Problems, Severity } from '../../content/audit/versions';

export type { EntryVersion, Severity };

export interface AuditedType {
  uid: string;
  name: string;
  single: boolean;
  hasDrafts: boolean;
  /** How many of its entries the viewer may read, counting each locale. */
  total: number;
}

export interface AuditedProblem {
  field: string;
  /** As it is written in a validator: `max_words`. */
  rule: string;
  /** With the way to the field, where the message does not name it. */
  message: string;
  version: EntryVersion;
}

export interface AuditedEntry extends Problems<AuditedProblem> {
  documentId: string;
  locale: string | null;
  status: 'draft' | 'published';
  title: string;
  severity: Severity;
}

/** The audit of some entries of one type. It covers only those that the viewer may read. */
export interface AuditSlice {
  checked: number;
  /** Those with errors or warnings. */
  entries: AuditedEntry[];
  /** The `after` of the next slice, unless this is the last. */
  next?: number;
}
