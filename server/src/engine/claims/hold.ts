import { performance } from 'perf_hooks';
import type { Setup } from '../options';
import type { Store, StoreTransaction } from '../store';
import { withinTimeLimit } from '../time-limit';
import type { Timed } from './alarm';
import { isWholeScope } from './keys';
import { Lease } from './lease';
import type { Ledger } from './ledger';
import type { Claimant } from './turns';

const LONGEST_PAUSE = 100;
/** A slow handler cannot be told from one that never ends, so its claims are not renewed for ever. */
const MOST_LEASES = 10;

const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** The values that one request or write has claimed, from before its lookups until it has committed or failed. */
export class Hold implements Claimant, Timed {
  done = false;
  deadline = Infinity;
  /** Two of the rows that it writes have claimed one value. Neither's lookup has seen the other. */
  overlaps = false;
  writes: string | undefined = undefined;
  updates: string | undefined = undefined;
  parked = false;
  /** It has let go of its values, so what its lookups found may no longer be true. */
  gaveWay = false;
  /** Settles when the transaction that the write is in has ended. */
  transaction: PromiseLike<unknown> | undefined = undefined;
  /** Since when another process has had one of its keys. Infinite while none has. */
  pollingSince = Infinity;
  readonly parent: Hold | undefined;
  private readonly keys = new Map<string, Lease | undefined>();
  private allowed = 0;

  constructor(
    readonly ledger: Ledger,
    private readonly setup: Setup,
    parent: Hold | undefined,
  ) {
    while (parent?.done) parent = parent.parent;
    this.parent = parent;
  }

  get waiting(): boolean {
    return this.pollingSince < Infinity || this.ledger.turns.isWaiting(this);
  }

  /** As `Store.isQueued`. The answers that it gets while it asks for another process's claim are no progress. */
  isQueued(since: number): boolean | Promise<boolean> {
    if (this.pollingSince < Infinity) return false;
    const isBehindEntry = !this.transaction && this.ledger.turns.awaitsOwnEntry(this);
    return isBehindEntry || this.ledger.turns.movesUp(this, since) || (this.setup.store?.isQueued?.(since) ?? false);
  }

  get isEmpty(): boolean {
    return this.keys.size === 0;
  }

  /** Resolves when no other write holds any of the keys. Taking them in one order keeps two writes from blocking each other. */
  async take(wanted: readonly string[]): Promise<void> {
    const { turns } = this.ledger;
    const keys = wanted.length > 1 ? [...new Set(wanted)].sort() : wanted;
    if (keys.some((key) => this.keys.has(key))) this.overlaps = true;
    for (const key of keys) {
      if (this.done) throw new Error('The write ended before it had claimed its values.');
      if (this.gaveWay || this.keys.has(key)) continue;
      // Of the writes of one value only one is valid, but those of one scope may all be.
      const turn = turns.take(key, this, isWholeScope(key) ? Infinity : this.setup.limits.queue);
      if (turn) await turn;
      // It may have been given the key just as it ran out of time, or had to give way.
      if (this.done || this.gaveWay) turns.leave(key, this);
      else this.keys.set(key, undefined);
    }
    if (this.setup.claims === 'database') await this.lease(keys);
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
      this.keys.set(key, this.leaseOfOthers(key)?.join());
    }
    this.startClock();
    return true;
  }

  giveWay(): void {
    this.gaveWay = true;
    this.deadline = Infinity;
    void this.free();
  }

  /**
   * From now on the values stay claimed until this transaction has ended, however long it takes. If the write has given
   * way before, it has to claim and look again.
   */
  enter(transaction: StoreTransaction | undefined): void {
    this.parked = this.gaveWay = false;
    if (!transaction) return;
    this.transaction = transaction.ended;
    this.deadline = Infinity;
    if (this.setup.claims === 'database') transaction.beforeCommit?.(() => this.confirm());
  }

  /** The write has returned or thrown. Unless it is `committed`, its transaction keeps its values claimed. */
  end(committed = false): Promise<void> | undefined {
    if (this.done) return undefined;
    const { turns } = this.ledger;
    this.done = true;
    this.parked = false;
    this.deadline = Infinity;
    turns.giveUp(this);
    if (!this.transaction || committed || this.isEmpty) return this.free();

    for (const key of this.keys.keys()) turns.advance(key);
    const free = (): unknown => this.free();
    this.transaction.then(free, free);
    return undefined;
  }

  /** A write that only queues for a connection has not got stuck. */
  expire(): void {
    const { store, limits, warn } = this.setup;
    this.deadline = Infinity;
    void Promise.resolve(store?.isQueued?.(performance.now() - limits.timeout)).then((isQueued) => {
      if (isQueued || this.done || this.transaction) return this.startClock();
      warn(`A write has not ended after ${this.allowed} ms, so the values that it claimed are free again.`);
      return this.parked ? this.giveWay() : this.end();
    });
  }

  /** Whoever else holds the key is no rival, so their lease covers this write too, unless it ends with their transaction. */
  private leaseOfOthers(key: string): Lease | undefined {
    const holders = this.ledger.turns.holders(key) as Hold[];
    const lasting = holders.filter(({ transaction }) => !transaction || transaction === this.transaction);
    return lasting.map((holder) => holder.keys.get(key)).find(Boolean);
  }

  private async lease(keys: readonly string[]): Promise<void> {
    const { store, limits } = this.setup;
    const unleased = (): string[] => keys.filter((key) => this.keys.has(key) && !this.keys.get(key));
    try {
      for (let longest = 2; !this.done; longest = Math.min(2 * longest, LONGEST_PAUSE)) {
        for (const key of unleased()) this.keys.set(key, this.leaseOfOthers(key)?.join());
        const wanted = unleased();
        if (wanted.length === 0) return;
        const lease = (await Lease.attempt(store as Store, wanted, limits.lease))?.join();
        // The write may have ended or given way meanwhile, and the lease is then released at once.
        for (const key of lease ? unleased() : []) this.keys.set(key, lease?.join());
        if (!lease) this.pollingSince = Math.min(this.pollingSince, performance.now());
        // Random, so that two processes that got in each other's way do not do so again.
        await (lease ? lease.leave() : pause(longest * Math.random()));
      }
    } finally {
      this.pollingSince = Infinity;
    }
  }

  private async confirm(): Promise<void> {
    const confirmed = Promise.all([...new Set(this.keys.values())].map((lease) => lease?.confirm()));
    await withinTimeLimit(this.setup, confirmed, () => 'The claims were not renewed');
  }

  private startClock(): void {
    if (this.deadline < Infinity || this.done || this.isEmpty || this.transaction) return;
    const renews = [...this.keys.values()].every((lease) => lease?.renews);
    this.allowed = this.setup.limits.lease * (renews ? MOST_LEASES : 1);
    this.deadline = performance.now() + this.allowed;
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
        .catch((error: unknown) => warn(`A claim could not be released, which will be tried again: ${error}`))
        .then(() => resolve(clearTimeout(timer)));
    });
  }
}
