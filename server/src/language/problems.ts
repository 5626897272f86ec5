import { ConfigError, formatProblem, type Problem, type WarningCode } from './config-error';
import { nearest } from './names';

export type JsonPath = readonly (string | number)[];

/** The text that a definition was read from. One written in code has neither member. */
export interface Origin {
  file?: string;
  locate?(path: JsonPath): { line: number; column: number } | undefined;
}

/** A place in a definition, kept so that a mistake found later can point at it. */
export interface Spot {
  origin: Origin;
  path: JsonPath;
  validator?: string;
  field?: string;
  /** It came along with a reused field. It is sound where it is written, and files that reuse it have loaded before. */
  borrowed?: boolean;
}

export const NOWHERE: Spot = { origin: {}, path: [] };

export const inside = ({ origin, path, validator, field }: Spot, ...keys: JsonPath): Spot => ({
  origin,
  path: path.concat(keys),
  validator,
  field,
});

/** Thrown by code that knows what is wrong but not where. */
export class Mistake extends Error {
  constructor(
    message: string,
    readonly suggestion?: string,
  ) {
    super(message);
  }
}

export const unknownName = (what: string, name: string, known: Iterable<string>): Mistake =>
  new Mistake(`Unknown ${what} "${name}".`, nearest(name, known));

const placeOf = ({ origin, path, validator, field }: Spot): Partial<Problem> => ({
  file: origin.file,
  ...origin.locate?.(path),
  validator,
  field,
});

const byPosition = (a: Problem, b: Problem): number =>
  (a.file ?? '').localeCompare(b.file ?? '') || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);

/** Gathers mistakes and warnings, so that one start-up reports them all. */
export class Problems {
  // Keyed by their text: a validator that is used in several places is checked in each.
  private readonly found = new Map<string, Problem>();

  constructor(private readonly warned = new Map<string, Problem>()) {}

  /** For a step whose mistakes are thrown by themselves. Its warnings join these. */
  apart(): Problems {
    return new Problems(this.warned);
  }

  add(spot: Spot, mistake: string | Mistake): void {
    const { message, suggestion }: Problem = typeof mistake === 'string' ? { message: mistake } : mistake;
    if (spot.borrowed) this.warn(spot, 'reused-field', message, suggestion);
    else this.keep({ ...placeOf(spot), message, suggestion });
  }

  /** Records a mistake that does not stop the start-up, since files that have it have loaded before. */
  warn(spot: Spot, code: WarningCode, message: string, suggestion?: string): void {
    const problem = { ...placeOf(spot), message, suggestion, code };
    this.warned.set(formatProblem(problem), problem);
  }

  /** In the order of their files and lines, as the warnings are. */
  get mistakes(): Problem[] {
    return [...this.found.values()].sort(byPosition);
  }

  get warnings(): Problem[] {
    return [...this.warned.values()].sort(byPosition);
  }

  keep(problem: Problem): void {
    this.found.set(formatProblem(problem), problem);
  }

  /** Runs `action`, and records the `Mistake` or `ConfigError` that it throws. */
  attempt<T>(spot: Spot, action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (error instanceof Mistake) this.add(spot, error);
      else if (error instanceof ConfigError) error.problems.forEach((problem) => this.keep(problem));
      else throw error;
      return undefined;
    }
  }

  /** Records each key of `object` that is not among `known`. */
  checkKeys(spot: Spot, object: object, known: readonly string[], what = 'key'): void {
    for (const key of Object.keys(object)) {
      if (!known.includes(key)) this.add(inside(spot, key), unknownName(what, key, known));
    }
  }

  throwIfAny(): void {
    if (this.found.size > 0) throw new ConfigError(this.mistakes);
  }
}
