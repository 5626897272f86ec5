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

/** What the large values that lookups repeat may come to, unless `limits.lookups` is raised. */
export const MOST_REPEATED = 10_000_000;
