/** The writes of one entry take turns by claiming it, before any of its values. */
import type { Setup } from '../options';
import { StoreError } from '../result';
import type { Store } from '../store';
import { withinTimeLimit } from '../time-limit';
import type { Hold } from './hold';
import { Deadlock } from './turns';

export interface Turn extends Required<Pick<Store, 'isQueued'>> {
  keys: readonly string[];
  /** False where the database's own lock makes processes take turns. */
  acrossProcesses: boolean;
}

/** These writes may all be valid, so any number of them may queue. */
export const setupFor = (turn: Turn, setup: Setup): Setup => ({
  ...setup,
  claims: turn.acrossProcesses && setup.claims,
  limits: { ...setup.limits, queue: Infinity },
});

export async function takeTurn(hold: Hold, turn: Turn, setup: Setup): Promise<void> {
  // Two processes cannot see that each waits for the other, so that wait has an end.
  const isQueued = (since: number): boolean | Promise<boolean> =>
    since - hold.pollingSince < setup.limits.lease && turn.isQueued(since);
  try {
    await withinTimeLimit(setup, hold.take(turn.keys), () => 'Another write did not free the entry', { isQueued });
  } catch (error) {
    // The hooks of two entries may each write the other, and neither could go on if both had to wait.
    if (!(error instanceof Deadlock)) throw new StoreError(error);
  }
}
