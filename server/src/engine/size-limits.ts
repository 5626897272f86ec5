/**
 * The limits on text that is sent once and handled many times. A key is in the path of every value below it, and a scope is
 * in every question that is asked within it. All are in UTF-16 units, and far above what a real request comes to.
 */

/** Of a key that `*` stands for, or that `unknown` refuses. It is twice as long as a long URL. */
export const LONGEST_KEY = 4096;

/** This much of each path is free. */
export const USUAL_PATH = 128;

/** What the paths that a run keeps or takes apart may come to, beyond that. */
export const MOST_IN_PATHS = 10_000_000;

/** An error with no more than this in its path and its quotes is counted only by `limits.errors`. */
export const USUAL_ERROR = 2000;

/** What the larger errors of one answer may come to. */
export const MOST_IN_ERRORS = 200_000;

/** What the large values that lookups repeat may come to, and so may the stored items whose ids a list repeats. */
export const MOST_REPEATED = 10_000_000;

/** Repeats of a value cost no query, but each waits in memory, so they have a looser limit than `limits.lookups`. */
export const PENDING_PER_LOOKUP = 10;

/** An item of a list, or a key of an object, is about as much work as this many characters. */
const ITEM = 8;

/** What reading all of a value costs. */
export function sizeOf(value: unknown, lengthOf = (text: string): number => text.length): number {
  let size = typeof value === 'string' ? lengthOf(value) : 0;
  const holders = new Set(typeof value === 'object' && value !== null ? [value] : []);
  for (const holder of holders) {
    for (const item of Object.values(holder) as unknown[]) {
      size += ITEM + (typeof item === 'string' ? lengthOf(item) : 0);
      if (typeof item === 'object' && item !== null) holders.add(item);
    }
  }
  return size;
}
