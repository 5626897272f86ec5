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
