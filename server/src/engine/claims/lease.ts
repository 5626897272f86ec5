/** The claims that other processes see. The store only tries, so no connection is kept busy by waiting. */
import type { Release, Store } from '../store';
import { outsideRequests } from './alarm';

const LONGEST_PAUSE = 1000;

/** A release that has to be tried again, though nothing is wrong. */
export class StillHeld extends Error {}

/** The database learns nothing of a value but that it is the same as another. */
const digest = (key: string): string =>
  (require('crypto') as typeof import('crypto')).createHash('sha256').update(key).digest('hex').slice(0, 32);

/** By their length. Those of one length are renewed together, so that a store can make one statement of it. */
const renewed = new Map<number, Set<Lease>>();

function renewedEvery(ms: number): Set<Lease> {
  const known = renewed.get(ms);
  if (known) return known;
  const leases = new Set<Lease>();
  renewed.set(ms, leases);
  const renew = (): void => leases.forEach((lease) => void lease.renew().catch(() => undefined));
  outsideRequests.runInAsyncScope(() => setInterval(renew, ms / 3).unref());
  return leases;
}

/** Some keys in the database, shared by a write and those that are a part of it. The last to leave releases them. */
export class Lease {
  private users = 0;
  private isLost = false;
  private renewing: Promise<void> | undefined = undefined;

  private constructor(
    private readonly release: Release,
    private readonly ms: number,
    /** The database keeps the keys for at least `ms` from this moment. */
    private since: number,
  ) {
    if (this.renews) renewedEvery(ms).add(this);
  }

  /** Gives `undefined` if another process has one of the keys. */
  static async attempt(store: Store, keys: readonly string[], ms: number): Promise<Lease | undefined> {
    const since = Date.now();
    const release = await store.claim?.(keys.map(digest).sort(), ms);
    return release && new Lease(release, ms, since);
  }

  get renews(): boolean {
    return this.release.renew !== undefined;
  }

  renew(): Promise<void> {
    const since = Date.now();
    const note = (isKept: boolean | undefined): void => {
      if (isKept) this.since = since;
      else this.isLost = true;
    };
    return (this.renewing ??= Promise.resolve(this.release.renew?.())
      .then(note)
      .finally(() => (this.renewing = undefined)));
  }

  /** Rejects if another process may have the keys, as it can after this one has stalled. */
  async confirm(): Promise<void> {
    const isOld = (): boolean => this.renews && !this.isLost && Date.now() - this.since > (this.ms * 2) / 3;
    // A renewal that is on its way may be from before the stall.
    if (isOld()) await this.renewing?.catch(() => undefined);
    if (isOld()) await this.renew();
    if (this.isLost) throw new Error('The write has stalled for longer than its lease, and has lost its claims.');
  }

  join(): this {
    this.users++;
    return this;
  }

  /** Rejects if the first try to release the keys fails. Others follow until the lease would have ended. */
  leave(): Promise<void> | undefined {
    if (--this.users > 0) return undefined;
    renewed.get(this.ms)?.delete(this);
    return Promise.resolve()
      .then(this.release)
      .catch((error: unknown) => {
        this.releaseLater(50, Date.now() + this.ms);
        if (!(error instanceof StillHeld)) throw error;
      });
  }

  private releaseLater(pause: number, until: number): void {
    if (Date.now() + pause > until) return;
    const again = (): void => this.releaseLater(Math.min(2 * pause, LONGEST_PAUSE), until);
    outsideRequests.runInAsyncScope(() =>
      setTimeout(() => void Promise.resolve().then(this.release).catch(again), pause).unref(),
    );
  }
}
