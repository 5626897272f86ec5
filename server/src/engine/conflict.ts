import { isObject } from '../language/values';
import { findModel, isUnique, lookupOf } from './models';
import { Run, untilStopped } from './run';
import { settle } from './settle';

/** An ORM, and then the app's own code, may each wrap the driver's error. */
function causesOf(error: unknown): unknown[] {
  const chain = new Set([error]);
  for (const link of chain) if (isObject(link) && link.cause !== undefined) chain.add(link.cause);
  return [...chain];
}

/**
 * A value that was free when it was looked up can be taken before the controller writes it. Given what the write threw,
 * this finds the rules that now fail, and returns a run with their errors if there are any.
 *
 * With `suspected`, the host has refused the write for a reason that names no column, so only a second lookup counts.
 */
export async function explainConflict(passed: Run, error: unknown, suspected: boolean): Promise<Run | undefined> {
  const unique = (passed.pending ?? []).filter(({ check }) => isUnique(check));
  const violated = unique.filter(({ check }) => {
    const lookup = lookupOf(check);
    const model = findModel(lookup, passed.setup.store);
    return causesOf(error).some((cause) => model.violates?.(cause, lookup.column));
  });

  const run = new Run(passed.setup, passed.body, passed.context);
  // The index names a column, but not which of several values collided.
  const doubtful = violated.length > 1 ? violated : violated.length === 0 && suspected ? unique : [];
  if (doubtful.length > 0) await settle(run, doubtful).catch(() => undefined);
  if (!run.errors) untilStopped(() => violated.forEach((pending) => run.add(run.failureOf(pending))));
  return run.errors && run;
}
