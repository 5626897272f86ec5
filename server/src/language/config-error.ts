/** The code of each kind of warning. Scripts filter by them, so none is ever renamed. */
export type WarningCode =
  | 'unknown-field'
  | 'self-reference'
  | 'never-passes'
  | 'never-fails'
  | 'wrong-type'
  | 'attribute-type'
  | 'misread-limit'
  | 'misread-pattern'
  | 'impossible-value'
  | 'invalid-default'
  | 'unused-default'
  | 'misplaced-distinct'
  | 'bracket-key'
  | 'unknown-file-type'
  | 'reused-field'
  | 'lookup-option'
  | 'lookup-scope'
  | 'own-record'
  | 'no-previous'
  | 'unknown-param'
  | 'unvalidated-route'
  | 'hidden-route'
  | 'unknown-component'
  | 'unused-component'
  | 'missing-messages'
  | 'strict-json'
  | 'releases'
  | 'unprotected';

/** One mistake in a validator, a route or the options. */
export interface Problem {
  message: string;
  file?: string;
  /** Counted from 1, like `column`. */
  line?: number;
  column?: number;
  validator?: string;
  field?: string;
  /** The nearest valid name. */
  suggestion?: string;
  /** Only a warning has one. */
  code?: WarningCode;
}

/** Every mistake found at start-up. The message lists them, one to a line. */
export class ConfigError extends Error {
  override readonly name = 'ConfigError';

  constructor(readonly problems: readonly Problem[]) {
    const lines = problems.map(formatProblem);
    super(lines.length === 1 ? lines[0] : [`${lines.length} mistakes:`, ...lines].join('\n  '));
  }
}

export function formatProblem({ file, line, column, validator, field, message, suggestion }: Problem): string {
  const position = [file, line, column].filter((part) => part !== undefined).join(':');
  const subject = [validator && `validator "${validator}"`, field && `field "${field}"`].filter(Boolean).join(', ');
  const hint = suggestion === undefined ? '' : ` Did you mean "${suggestion}"?`;
  return [position, subject, message + hint].filter(Boolean).join(': ');
}
