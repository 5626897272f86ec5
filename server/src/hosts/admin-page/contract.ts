/** What the admin page and its routes say to each other. The page imports these types, so keep values out. */
import type { Result } from '../../engine/result';
import type { Action, Source } from '../../language/definition';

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
  /** The case of `variants` or the condition that adds it, as `__component = shared.quote`. */
  when?: string;
  unknown?: string;
  strict?: true;
  blank?: 'null';
}

/**
 * - `closed`: under `strapi develop`, it is refused for a mistake in a validator.
 * - `reported`: all that judges it is in report mode, so nothing is refused.
 * - `hidden`: an earlier route takes all its requests.
 * - `unknown`: code that is not Strapi's writes, so `enforce` holds unless that uses database queries.
 * - `partly`: only the validators of components hold, or only the `protect` of another type.
 */
export type RouteStatus =
  'closed' | 'unguarded' | 'reported' | 'hidden' | 'unknown' | 'partly' | 'enforced' | 'validated';

export interface RouteView {
  /** Its method and path, and a number if an earlier route has the same. */
  id: string;
  status: RouteStatus;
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
  /** The uid of the content type that it writes or deletes from, where that is known. */
  writes?: string;
  /** The app's own code may do that, where `enforce` need not see it. */
  custom?: true;
  /** The content types whose `protect` can refuse it. */
  protectedBy: string[];
  /** Those of `validator`, `enforced` and `protectedBy` that are in report mode. Absent if none is. */
  reporting?: string[];
  /** It takes a body, for which its validator has no rules. */
  ignoresBody?: true;
  hiddenBy?: { method: string; path: string; handler?: string };
}

/** One way in which the playground can try a validator. */
export interface TargetView {
  /** A route's id, a content type's uid, or `alone`. */
  id: string;
  kind: 'route' | 'write' | 'alone';
  /** The content type whose entry the body is, or that the route deletes from. */
  type?: { uid: string; single: boolean; localized: boolean; drafts: boolean };
  /** A stored entry can be picked for it. */
  takesEntry: boolean;
  /** The parts outside the body that its rules read. */
  reads: Source[];
  /** The key that a real request has its fields under. */
  wrapper?: string;
  /** The ids of the enforced validators that judge what the route lets through, and whether the playground runs them. */
  then?: { validators: string[]; runs: boolean };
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
  /** That of a route's refusal. */
  status: number;
  unknown?: string;
  blank?: 'null';
  mode?: 'report';
  enforce?: string;
  protect?: true;
  /** An action without `fields` is never allowed. */
  allow: { action: Action; fields?: FieldView[] }[];
  /** The content types on whose writes it holds: by its own `enforce`, or as a part of a validator with one. */
  enforcedOn: string[];
  /** The routes that write those types, and so come under it without naming it. */
  enforcedRoutes: RouteView[];
  /** The ids of the validators that are enforced on the components of its content type. */
  components: string[];
  /** The first is the playground's default. */
  targets: TargetView[];
  parts: { part: 'body' | Source; fields: FieldView[]; unknown?: string }[];
  /** The parts outside the body that its rules read. */
  reads: Source[];
  /** A body to start from in the playground, if one can be made up. */
  example?: unknown;
  /** The example passes only as a draft. */
  exampleIsDraft?: true;
  /** The fields that still fail in the example, as one does that needs a stored value where there is none. */
  exampleLacks?: string[];
  routes: RouteView[];
  referrers: ReferrerView[];
}

export interface Overview {
  validators: ValidatorView[];
  /** The content API's routes that take a body, the unguarded ones first. */
  routes: RouteView[];
  /** The `DELETE` routes, those that were added straight to the server, and any other with a validator. */
  otherRoutes: RouteView[];
  /** The locales of the content, the default one first. */
  locales: string[];
  mayLookUp: boolean;
}

export interface Trial extends Partial<Record<Source, object>> {
  validator: string;
  body?: unknown;
  /** The id of one of the validator's targets. */
  target?: string;
  /** The stored entry to update. */
  documentId?: string;
  /** Of the content. */
  locale?: string;
  status?: 'draft' | 'published';
}

/** A stored entry that the viewer may read. */
export interface EntryChoice {
  documentId: string;
  title: string;
}

export type SkipReason = 'lookup' | 'password' | 'async' | 'previous';

export interface SkippedRule {
  field: string;
  rule: string;
  reason: SkipReason;
}

export interface Outcome {
  result: Result;
  skipped: SkippedRule[];
  /** The status of a refusal. */
  status?: number;
  /** The route's own validator has passed the request, and an enforced one has refused its write. */
  refusedByEnforce?: true;
  /** It is an update of an entry that is not stored, or that the viewer may not read. */
  withoutEntry?: true;
  /** The output is left out, since it may hold stored values that the viewer may not read. */
  withheld?: true;
}
