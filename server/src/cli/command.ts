import type { Setup } from '../engine/options';

export const PACKAGE = 'strapi-plugin-request-validator';
/** By the package's own name: where it is not installed, npx fetches whichever package has the name that it is given. */
export const COMMAND = `npx ${PACKAGE}`;

export const FINE = 0;
export const FINDINGS = 1;
export const WRONG_CALL = 2;

/** The command line is at fault, not the project. */
export class WrongCall extends Error {}

export interface Call {
  /** The project's folder. */
  root: string;
  setup: Setup;
  operands: string[];
  /** The options that were given, by their long names. */
  options: Readonly<Record<string, unknown>>;
  /** Writes to standard output at once, ahead of the outcome. */
  print(text: string): Promise<unknown>;
}

export interface Outcome {
  code: typeof FINE | typeof FINDINGS | typeof WRONG_CALL;
  /** For standard output. */
  text: string;
  /** For standard error, so that `text` can be piped. */
  notes?: string[];
  /** Stands for both under `--json`. Absent if the command has printed its own. */
  json?: unknown;
}

export interface Command {
  /** Those that it takes beside the common ones. */
  options: Record<string, StringConstructor | BooleanConstructor>;
  mostOperands: number;
  /** It gets the settings from the app itself. */
  opensApp?: boolean;
  run(call: Call): Outcome | Promise<Outcome>;
}

export const formatJson = (value: unknown): string => JSON.stringify(value, null, 2);

export const counted = (count: number, noun: string, plural = `${noun}s`): string =>
  `${count} ${count === 1 ? noun : plural}`;
