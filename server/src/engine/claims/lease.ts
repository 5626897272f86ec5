/** The claims that other processes see. The store only tries, so no connection is kept busy by waiting. */
import type { Release, Store } from '../store';

const LONGEST_PAUSE = 100;

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** The database learns nothing of a value but that it is the same as another. */
const digest = (key: string): string =>
  (require('crypto') as typeof import('crypto')).createHash('sha256').update(key).digest('hex').slice(0, 32);

/** Some keys in the database, shared by a write and those that are a part of it. The last to leave releases them. */
export class Lease {
  private users = 0;

  private constructor(private readonly release: Release) {}

  /** Tries until the keys are free. Gives `undefined` once they are no longer wanted. */
  static async take(store: Store, keys: string[], ms: number, isWanted: () => boolean): Promise<Lease | undefined> {
    const digests = keys.map(digest).sort();
    for (let longest = 2; isWanted(); longest = Math.min(2 * longest, LONGEST_PAUSE)) {
      const release = await store.claim?.(digests, ms);
      if (release && isWanted()) return new Lease(release);
      // Random, so that two processes that got in each other's way do not do so again.
      await (release ? release() : pause(longest * Math.random()));
    }
    return undefined;
  }

  join(): this {
    this.users++;
    return this;
  }

  leave(): Promise<void> | undefined {
    return --this.users === 0 ? Promise.resolve().then(this.release) : undefined;
  }
}
