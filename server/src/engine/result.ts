import type { Writer } from '../language/contexts';
import type { Source } from '../language/definition';

/** One failed rule. */
export interface FieldError {
  message: string;
  /** The rule's name in camelCase. */
  validation: string;
  /** Dotted, as in `items.2.sku`. */
  field: string;
  /** Absent for an error in the body. */
  source?: Source;
}

interface WithWarnings {
  /** The failures of the `warn` rules. It is there only if the validator has some. */
  warnings?: FieldError[];
}

/** `query`, `params` and `headers` are there if the validator declares them. */
export interface Valid<Output = unknown> extends WithWarnings, Partial<Record<Source, Record<string, unknown>>> {
  valid: true;
  value: Output;
}

export interface Invalid extends WithWarnings {
  valid: false;
  message: string;
  errors: FieldError[];
}

export type Result<Output = unknown> = Valid<Output> | Invalid;

/** What `onFailure` is told of one request or write. It holds no value that was sent or stored. */
export interface FailureEvent {
  /** `reported` would have been refused. `warned` has failed only `warn` rules, which are then its `errors`. */
  outcome: 'refused' | 'reported' | 'warned';
  /** Its dot path. An inline validator has none. */
  validator?: string;
  errors: FieldError[];
  /** The method and the path's pattern, as in `PUT /users/:id`. */
  route?: string;
  uid?: string;
  documentId?: string;
  action?: 'create' | 'update' | 'publish' | 'unpublish' | 'delete';
  writer?: Writer;
}

/** Thrown by `assert` and `guard`. */
export class ValidationError extends Error {
  override readonly name = 'ValidationError';

  constructor(
    message: string,
    readonly errors: FieldError[],
    /** The validator's `status`. */
    readonly status = 400,
  ) {
    super(message);
  }
}

/** No verdict could be reached, since the database failed or was too slow. The message is safe to send; `cause` is not. */
export class StoreError extends Error {
  override readonly name = 'StoreError';
  readonly status = 503;

  constructor(readonly cause: unknown) {
    super('The request could not be checked. Try again later.');
  }
}
