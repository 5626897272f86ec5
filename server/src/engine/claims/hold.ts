import { performance } from 'perf_hooks';
import type { Setup } from '../options';
import type { Store } from '../store';
import type { Alarm, Timed } from './alarm';
import type { KnownKeys } from './keys';
import { Lease } from './lease';
import type { Claimant, Turns } from './turns';

/** What the writes to one database share. */
export interface Ledger {
  turns: Turns;
  /** Ends the holds that outlast their lease. */
  alarm: Alarm;
  columns: KnownKeys;
  /** Each adds a rule to `columns`, once its model is known. */
  unread: (() => void)[];
}

/** The values that one request or write has claimed, from before its lookups until it has committed or failed. */
export class Hold implements Claimant, Timed {
  done = false;
  deadline = Infinity;
  /** Two of the rows that it writes have claimed one value. Neither's lookup has seen the other. */
  overlaps = false;
  readonly parent: Hold | undefined;
  private readonly keys = new Map<string, Lease | undefined>();
  private polling = false;

  /** `transaction` settles when the transaction that the write is in has ended. */
  constructor(
    readonly ledger: Ledger,
    private readonly setup: Setup,
    parent: Hold | undefined,
    readonly transaction: PromiseLike<unknown> | undefined,
  ) {
    while (parent?.done) parent = parent.parent;
    this.parent = parent;
  }

  get waiting(): boolean {
    return this.polling || this.ledger.turns.isWaiting(this);
  }

  /** Resolves when no other write holds any of the keys. Taking them in one order keeps two writes from blocking each other. */
  async take(wanted: readonly string[]): Promise<void> {
    const { turns } = this.ledger;
    const keys = wanted.length > 1 ? [...new Set(wanted)].sort() : wanted;
    if (keys.some((key) => this.keys.has(key))) this.overlaps = true;
    for (const key of keys) {
      if (this.done) throw new Error('The write ended before it had claimed its values.');
      if (this.keys.has(key)) continue;
      const turn = turns.take(key, this, this.setup.limits.queue);
      if (turn) await turn;
      // It may have been given the key just as it ran out of time.
      if (this.done) turns.leave(key, this);
      else this.keep(key);
    }
    if (this.setup.claims === 'database') await this.lease(keys.filter((key) => !this.keys.get(key)));
    if (this.done) throw new Error('The write ended before it had claimed its values.');
    this.startClock();
  }

  /** Takes keys from the request that it is a part of, if what that request learnt of them is still true. */
  inherit(keys: readonly string[]): boolean {
    const { turns } = this.ledger;
    if (!keys.every((key) => turns.isReserved(key, this))) return false;
    for (const key of keys) {
      if (this.keys.has(key)) continue;
      void turns.take(key, this, 0);
      this.keep(key);
    }
    this.startClock();
    return true;
  }

  /** The write has returned or thrown. In a transaction, its values stay claimed until that has ended. */
  end(): Promise<void> | undefined {
    if (this.done) return undefined;
    const { turns } = this.ledger;
    this.done = true;
    this.deadline = Infinity;
    turns.giveUp(this);
    if (!this.transaction || this.keys.size === 0) return this.free();

    for (const key of this.keys.keys()) turns.advance(key);
    const free = (): unknown => this.free();
    this.transaction.then(free, free);
    return undefined;
  }

  expire(): void {
    const { limits, warn } = this.setup;
    warn(`A write has not ended after ${limits.lease} ms, so the values that it claimed are free again.`);
    void this.end();
  }

  /** Whoever else holds the key is no rival, so their lease covers this write too. */
  private keep(key: string): void {
    const leases = (this.ledger.turns.holders(key) as Hold[]).map((holder) => holder.keys.get(key));
    this.keys.set(key, leases.find(Boolean)?.join());
  }

  private async lease(keys: string[]): Promise<void> {
    if (keys.length === 0) return;
    const { store, limits } = this.setup;
    this.polling = true;
    const lease = await Lease.take(store as Store, keys, limits.lease, () => !this.done).finally(() => {
      this.polling = false;
    });
    if (this.done) await lease?.join().leave();
    else for (const key of keys) this.keys.set(key, lease?.join());
  }

  private startClock(): void {
    if (this.deadline < Infinity || this.done || this.keys.size === 0) return;
    this.deadline = performance.now() + this.setup.limits.lease;
    this.ledger.alarm.ringBy(this.deadline);
  }

  private free(): Promise<void> | undefined {
    const releases: Promise<void>[] = [];
    for (const [key, lease] of this.keys) {
      const released = lease?.leave();
      if (released) releases.push(released);
      this.ledger.turns.leave(key, this);
    }
    this.keys.clear();
    return releases.length > 0 ? this.awaitReleases(releases) : undefined;
  }

  /** The write has been made, so a database that fails or is late now must not change its answer. */
  private awaitReleases(releases: readonly Promise<void>[]): Promise<void> {
    const { limits, warn } = this.setup;
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, limits.timeout);
      void Promise.all(releases)
        .catch((error: unknown) => warn(`A claim could not be released, and lasts until its lease ends: ${error}`))
        .then(() => resolve(clearTimeout(timer)));
    });
  }
}
