/** Report mode judges a copy of the input, and nothing that goes wrong meanwhile reaches the app. */
import { isPlainObject, put } from '../language/values';
import type { Setup } from './options';
import { StoreError } from './result';
import { asUpload } from './upload';

/** A custom rule may change its input in place. No rule looks below the depth limit, so the copy ends there. */
export function copyFor<T>({ limits }: Setup, input: T): T {
  const copies = new Map<unknown, object>();
  function copy(value: unknown, depth: number): unknown {
    const isList = Array.isArray(value);
    if (depth > limits.depth || !(isList || isPlainObject(value)) || asUpload(value)) return value;
    if (copies.has(value)) return copies.get(value);
    const made: object = isList ? new Array<unknown>(value.length) : {};
    copies.set(value, made);
    for (const [key, inner] of Object.entries(value)) put(made, key, copy(inner, depth + 1));
    return made;
  }
  return copy(input, 0) as T;
}

/** `subject` is what was to be judged, such as `POST /users`. */
export function logUnchecked({ warn }: Setup, subject: string, error: unknown): void {
  const cause = error instanceof StoreError ? error.cause : error;
  warn(`${subject} went ahead unchecked: ${cause instanceof Error ? cause.message : String(cause)}`);
}

/** Gives `undefined`, and logs why, if there is no verdict. */
export async function dryRun<T>(setup: Setup, subject: string, judge: () => Promise<T>): Promise<T | undefined> {
  try {
    return await (setup.sparingTransaction?.(judge) ?? judge());
  } catch (error) {
    logUnchecked(setup, subject, error);
    return undefined;
  }
}
