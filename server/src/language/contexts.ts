/** What a validator, and each of its rules, is told of a request beside the value, and what a rule may say back. */

/** A text, or one for each locale. */
export type Text = string | Readonly<Record<string, string>>;

/** What a rule can say of one failure, beyond its usual message. */
export interface Explanation {
  /** Picks a more exact message, such as `headings.empty`. */
  wording?: string;
  /** For that message's placeholders. */
  values?: Readonly<Record<string, string>>;
  /** The value is too large to be judged, so the error is `limit`. */
  isLimit?: boolean;
  /** The writer has no business with the record, so nothing else is said of it. */
  isAll?: boolean;
}

/** What a caller may tell a validator of the request. */
export interface Context {
  /** The signed-in user. */
  user?: unknown;
  params?: object;
  query?: object;
  headers?: object;
  /** The language of the messages. Without it, the `accept-language` in `headers` chooses among the `locales`. */
  locale?: string;
  /** The record before the write, for `_previous` and the rules about a change. Leave it out for a create. */
  previous?: unknown;
  /** Koa's `ctx.state`, for `_ctx.state`. */
  state?: object;
}

/** Who makes a write. `app` is the app's own code, outside any request. */
export interface Writer {
  kind: 'user' | 'admin' | 'token' | 'public' | 'app';
  id?: string | number;
  /** Each role's name, code and type. */
  roles: readonly string[];
}

/** What a custom rule is told beside the value. */
export interface RuleContext {
  user?: unknown;
  params: Readonly<Record<string, unknown>>;
  query: Readonly<Record<string, unknown>>;
  headers: Readonly<Record<string, unknown>>;
  /** The locale chosen for the messages. */
  locale: string;
  /** The dotted path of the field. */
  field: string;
  /** The object or array that holds the field. */
  parent: unknown;
  body: unknown;
  /** The field's value before the write. */
  readonly previous?: unknown;
  /** Under `enforce` and on a content type's route. */
  readonly write?: WriteFacts;
  readonly writer?: Writer;
  /** The request's `ctx.state`. */
  readonly state?: Readonly<Record<string, unknown>>;
  /** The running instance, on Strapi. */
  readonly strapi?: unknown;
}

/** The write to a content type that a rule is asked about. */
export interface WriteFacts {
  uid: string;
  /** A clone is a `create`, and an update that publishes an `update`. */
  action: 'create' | 'update' | 'publish';
  /** Of the content. Absent if the type is not localized. */
  locale?: string;
  /** On Strapi 5, unless the document is new. */
  documentId?: string;
  /** The record before the write. */
  previous?: Readonly<Record<string, unknown>>;
}

/** What a write does to one field. */
export interface Change {
  /** What it holds afterwards, whether or not the write sends it. */
  value: unknown;
  previous: unknown;
  /** It is in a record, or an item of a list, that the write adds. */
  isNew: boolean;
  /** What it holds in the published version, and what it would hold there afterwards. */
  published: { previous: unknown; value: unknown };
  /** Its default in the host's schema. */
  fallback: unknown;
  /** Whether two values of the field are the same, though a request and a database may spell them differently. */
  equals(value: unknown, stored: unknown, reading?: 'number' | 'date'): boolean;
}

/** What one of our own rules that reads a `change` is given. */
export interface ChangeContext extends RuleContext {
  readonly change: Change;
  readonly writer: Writer;
  /** Return what it gives, to fail with a more exact message. */
  because(explanation: Explanation): false;
}

/** What a custom rule's `test` is given. */
export interface TestContext extends RuleContext {
  readonly writer: Writer;
  readonly state: Readonly<Record<string, unknown>>;
  /** Return what it gives, to fail with this message: a template, or one for each locale. `values` fill its placeholders. */
  fail(message?: Text, values?: Readonly<Record<string, unknown>>): false;
}
