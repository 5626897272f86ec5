/** What the admin page and its routes say to each other. The page imports these types, so keep values out. */
import type { Result } from '../../engine/result';
import type { Source } from '../../language/definition';
import type { Problem } from '../editors/contract';

export interface RuleView {
  /** As it would be written: `max:20`. */
  text: string;
  /** The key that it is written under, unless that is `rules`. */
  tier?: 'publish' | 'warn';
  message?: string;
}

export interface FieldView {
  field: string;
  label?: string;
  rules: RuleView[];
  /** The id of the validator that its value must satisfy. */
  reference?: string;
  /** The case of `variants` that adds it, as `__component = shared.quote`. */
  when?: string;
  unknown?: string;
}

export interface RouteView {
  method: string;
  path: string;
  /** Absent if it is a function. */
  handler?: string;
  /** Its validator's id. */
  validator?: string;
  /** The `validate_*` keys that it has beside that. */
  flags: string[];
  /** The ids of the validators enforced on the content type that it writes, or on its components. */
  enforced: string[];
}

export interface ReferrerView {
  validator: string;
  /** `extends`, or the field or case that holds the reference. */
  through: string;
}

export interface ValidatorView {
  /** Its dot path, or for an inline validator its route's method and path. */
  id: string;
  name: string;
  /** Relative to the project. An inline validator that is written in code has none. */
  file?: string;
  line?: number;
  description?: string;
  message?: string;
  status: number;
  unknown?: string;
  enforce?: string;
  parts: { part: 'body' | Source; fields: FieldView[] }[];
  /** The parts outside the body that its rules read. */
  reads: Source[];
  /** A body to start from in the playground, if one can be made up. */
  example?: unknown;
  routes: RouteView[];
  referrers: ReferrerView[];
}

export interface Overview {
  validators: ValidatorView[];
  /** The content API's routes that take a body, the unguarded ones first. */
  routes: RouteView[];
  mayLookUp: boolean;
}

export interface Trial extends Partial<Record<Source, object>> {
  validator: string;
  body?: unknown;
}

export type SkipReason = 'lookup' | 'password' | 'async';

export interface SkippedRule {
  field: string;
  rule: string;
  reason: SkipReason;
}

export interface Outcome {
  result: Result;
  skipped: SkippedRule[];
}

export interface AuditedType {
  uid: string;
  name: string;
  single: boolean;
  /** How many entries it has, counting each locale. */
  total: number;
}

/** How many entries fail one rule. */
export interface RuleCount {
  /** With `*` for each index. */
  field: string;
  validation: string;
  warning: boolean;
  entries: number;
}

export interface AuditedEntry {
  documentId: string;
  locale: string | null;
  status: 'draft' | 'published';
  title: string;
  errors: Problem[];
  warnings: Problem[];
}

/** The audit of some hundreds of entries of one type. */
export interface AuditSlice {
  checked: number;
  /** How many have errors, and how many have warnings. */
  refused: number;
  warned: number;
  rules: RuleCount[];
  /** Those of them that the viewer may read. */
  entries: AuditedEntry[];
  /** The `after` of the next slice, unless this is the last. */
  next?: number;
}
