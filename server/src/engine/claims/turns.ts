/** Who holds each value in this process, and who waits for it. */
import { performance } from 'perf_hooks';

export interface Claimant {
  /** The request or write that it is a part of. */
  readonly parent: Claimant | undefined;
  /** The transaction that its write is in. */
  readonly transaction: object | undefined;
  /** Its write has returned. If it still holds a value, that is on behalf of its transaction. */
  readonly done: boolean;
  /** The entry that it writes. */
  readonly writes: string | undefined;
  /** The record that a request has claimed all of its values for. */
  readonly updates: string | undefined;
  /** It has not begun to write, and can be judged again if it has to give way. */
  readonly parked: boolean;
  giveWay(): void;
}

interface Waiter {
  claimant: Claimant;
  line: Line;
  /** It has joined a line that may be of any length. */
  isPatient: boolean;
  resolve(): void;
  reject(error: Error): void;
}

interface Line {
  /** More than one only where none is a rival of another. */
  holders: Claimant[];
  /** The latest holder, even if it has left. */
  latest: Claimant;
  waiters: Waiter[];
  /** When a waiter last got its turn. */
  movedAt?: number;
}

function isWithin(inner: Claimant | undefined, outer: Claimant): boolean {
  while (inner && inner !== outer) inner = inner.parent;
  return inner !== undefined;
}

const shareTransaction = (a: Claimant, b: Claimant): boolean =>
  a.transaction !== undefined && a.transaction === b.transaction;

/** A request that wants a value for an entry is no rival of a write to that entry, and may be waiting for its turn. */
const shareEntry = (holder: Claimant, { writes }: Claimant): boolean =>
  writes !== undefined && holder.updates === writes && !holder.transaction;

/** A write does not wait for what it is a part of, nor for a finished one whose rows it can see. */
const blocks = (holder: Claimant, claimant: Claimant): boolean =>
  holder.done ? !shareTransaction(holder, claimant) : !isWithin(claimant, holder) && !shareEntry(holder, claimant);

const isOpenTo = ({ holders }: Line, claimant: Claimant): boolean => !holders.some((one) => blocks(one, claimant));

/** Waiting would be in vain, since the holder waits for the claimant. */
export class Deadlock extends Error {}

export class Turns {
  private readonly lines = new Map<string, Line>();
  private readonly waiters = new Map<Claimant, Waiter>();

  /** Takes the key. Gives a promise if that means waiting, and throws if the wait would be in vain. */
  take(key: string, claimant: Claimant, longestQueue: number): Promise<void> | undefined {
    const line = this.lines.get(key);
    if (!line) this.lines.set(key, { holders: [claimant], latest: claimant, waiters: [] });
    else if (isOpenTo(line, claimant)) line.holders.push((line.latest = claimant));
    else return this.wait(line, claimant, longestQueue);
    return undefined;
  }

  /** Whether the key is held by something that the claimant is a part of, and nothing else has had it since. */
  isReserved(key: string, claimant: Claimant): boolean {
    const line = this.lines.get(key);
    if (!line?.holders.includes(line.latest)) return false;
    return !line.latest.done && isWithin(claimant, line.latest) && isOpenTo(line, claimant);
  }

  holders(key: string): readonly Claimant[] {
    return this.lines.get(key)?.holders ?? [];
  }

  allHolders(): Claimant[] {
    return [...this.lines.values()].flatMap(({ holders }) => holders);
  }

  isWaiting(claimant: Claimant): boolean {
    return this.waiters.has(claimant);
  }

  /** Whether it waits in a line without a limit that has moved since then. */
  movesUp(claimant: Claimant, since: number): boolean {
    const waiter = this.waiters.get(claimant);
    return waiter !== undefined && waiter.isPatient && (waiter.line.movedAt ?? -Infinity) >= since;
  }

  /** Whether it waits only for writes of its own entry, for which it would have to wait at the database too. */
  awaitsOwnEntry(claimant: Claimant): boolean {
    const entry = claimant.writes ?? claimant.updates;
    const holders = entry === undefined ? undefined : this.waiters.get(claimant)?.line.holders;
    return holders?.every((holder) => holder.writes === entry || !blocks(holder, claimant)) ?? false;
  }

  leave(key: string, claimant: Claimant): void {
    const line = this.lines.get(key) as Line;
    line.holders = line.holders.filter((one) => one !== claimant);
    this.advance(key);
    if (line.holders.length === 0) this.lines.delete(key);
  }

  /** Gives the key to those who may have it now, in the order of the line. */
  advance(key: string): void {
    const line = this.lines.get(key) as Line;
    for (const waiter of line.waiters) {
      if (!isOpenTo(line, waiter.claimant)) continue;
      line.holders.push((line.latest = waiter.claimant));
      line.movedAt = performance.now();
      this.remove(waiter);
      waiter.resolve();
    }
  }

  giveUp(claimant: Claimant): void {
    const waiter = this.waiters.get(claimant);
    if (!waiter) return;
    this.remove(waiter);
    waiter.reject(new Error('The write ended while it waited for a value.'));
  }

  private wait(line: Line, claimant: Claimant, longestQueue: number): Promise<void> | undefined {
    const waiter = { claimant, line, isPatient: longestQueue === Infinity } as Waiter;
    const turn = new Promise<void>((resolve, reject) => Object.assign(waiter, { resolve, reject }));
    const ahead = line.waiters.length;
    this.waiters.set(claimant, waiter);
    line.waiters.push(waiter);
    if (claimant.transaction) this.putFirst(line, claimant);
    if (!this.waiters.has(claimant)) return undefined;

    const isStuck = this.closesCircle(line, claimant);
    if (!isStuck && ahead < longestQueue) return turn;
    this.remove(waiter);
    throw isStuck
      ? new Deadlock('Two writes each hold a value that the other waits for.')
      : new Error(`${longestQueue} writes already wait for the same value.`);
  }

  /** A transaction waits with a connection, and maybe with the very row, that a write outside one needs to finish. */
  private putFirst(line: Line, claimant: Claimant): void {
    const isInside = (waiter: Waiter): boolean => waiter.claimant.transaction !== undefined;
    line.waiters = [...line.waiters.filter(isInside), ...line.waiters.filter((waiter) => !isInside(waiter))];
    for (const holder of line.holders) if (holder.parked && blocks(holder, claimant)) holder.giveWay();
  }

  private remove(waiter: Waiter): void {
    waiter.line.waiters = waiter.line.waiters.filter((one) => one !== waiter);
    this.waiters.delete(waiter.claimant);
  }

  /** One write takes its keys in order, but the writes of a request or a transaction come in any. */
  private closesCircle(line: Line, claimant: Claimant): boolean {
    const stuck = new Map([[claimant, line]]);
    for (const [waiting, { holders }] of stuck) {
      for (const holder of holders.filter((one) => blocks(one, waiting))) {
        // Others get the value when the holder's whole transaction has ended.
        const needs = (other: Claimant): boolean =>
          (!holder.done && isWithin(other, holder)) ||
          (shareTransaction(other, holder) && !shareTransaction(waiting, holder));
        if (needs(claimant)) return true;
        for (const [other, waiter] of this.waiters) if (needs(other)) stuck.set(other, waiter.line);
      }
    }
    return false;
  }
}
