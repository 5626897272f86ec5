/** What is read of a request, and where. `read.ts` makes one, and `write.ts` puts the output back the same way. */
import type { Source } from '../language/definition';
import { knowsKey, type Field } from '../language/plan';
import { isObject, own, type Fields } from '../language/values';
import type { Root } from '../loader/route-config';
import type { FileInput } from './file-inputs';
import type { Nested } from './form/nest';

/** Where one route's fields are. It is fixed at start-up: a request must not choose which copy of its data is checked. */
export interface Layout {
  root: Root;
  /** The key that the fields are under, which must hold an object. */
  envelope?: string;
  /**
   * Whether a multipart `data` field is the entry, as JSON.
   * - `never`: it is a field like any other.
   * - `alone`: if it is the only one. The controller then gets the entry as the body.
   * - `always`: the controller may read either it or the fields beside it, so there may be none beside it.
   * A field that holds all the others, as `data` does under that root, always is.
   */
  entry: 'never' | 'alone' | 'always';
  /**
   * The controller gets the output as it is, with the uploads at their paths. Otherwise it gets the form that the
   * request had: uploads in `ctx.request.files` alone, and an entry as JSON text.
   */
  plainOutput: boolean;
  /** Whether the controller stores the file of this input. One that it would drop is refused, so it passes no rule. */
  takesFile?(name: string): boolean;
}

/** The key of the body that holds the fields, if they are not in the body itself. */
export const holderOf = ({ root, envelope }: Pick<Layout, 'root' | 'envelope'>): string | undefined =>
  envelope ?? (root === 'data' ? root : undefined);

export function fieldsIn(body: unknown, holder: string | undefined): unknown {
  return holder !== undefined && isObject(body) ? own(body, holder) : body;
}

/** Of Koa and the library, whose callers get the output as it is. */
export const plainLayout = (rules: Field): Layout => ({
  root: 'body',
  entry: knowsKey(rules, 'data') ? 'never' : 'alone',
  plainOutput: true,
});

/** A part of a request that cannot be read. */
export interface Unreadable {
  validation: 'json' | 'object' | 'unknown' | 'limit';
  field: string;
  source?: Source;
}

export interface Payload {
  /** With each upload at its path. */
  fields: unknown;
  /** The query with its bracket keys nested, if the validator has rules for it. */
  query?: Fields;
  /** Which values may be a list of one. */
  mayBeList?(value: unknown): boolean;
  /** The whole body of a form, with its bracket keys nested. */
  form?: Fields;
  /** The validator has no rules for the body, which stays as it is. */
  untouched?: boolean;
  /** The request has a body, and `fields` is not it. */
  unread?: boolean;
  /** The fields came as the JSON in a multipart `data`. */
  wrapped?: boolean;
  /** The fields of a multipart request, before its uploads were placed. */
  sent?: unknown;
  inputs?: FileInput[];
  /** What marks the name of a file input as that of the entry's field. */
  prefixes?: RegExp;
  unreadable?: Unreadable[];
}

/** The payload of the last validator that the request passed. Its body is then an output, which is read as it is. */
export const EARLIER = Symbol('earlier payload');

export interface Revisited {
  [EARLIER]?: Payload;
}

export const unreadable = (validation: Unreadable['validation'], fields: readonly string[]): Payload => ({
  fields: undefined,
  unreadable: fields.map((field) => ({ validation, field })),
});

export const misfitting = ({ misfits }: Nested, source?: Source): Payload => ({
  fields: undefined,
  unreadable: misfits.map(({ field, reason }) => ({
    validation: reason === 'depth' ? 'limit' : 'unknown',
    field,
    source,
  })),
});
