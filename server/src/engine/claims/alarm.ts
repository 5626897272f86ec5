import { AsyncResource } from 'async_hooks';
import { performance } from 'perf_hooks';

export interface Timed {
  /** As `performance.now()` counts. Infinite while it is not timed. */
  readonly deadline: number;
  expire(): void;
}

/** A timer keeps the async context in which it was set, and on Strapi that holds the whole request. */
export const outsideRequests = new AsyncResource('ValidatorAlarm');

/** One timer for many deadlines. A timer for each write would cost as much as the rest of its claim. */
export class Alarm {
  private at = Infinity;
  private timer: NodeJS.Timeout | undefined = undefined;

  constructor(private readonly all: () => readonly Timed[]) {}

  /** Makes sure that it rings no later than this. */
  ringBy(deadline: number): void {
    if (deadline >= this.at) return;
    this.at = deadline;
    clearTimeout(this.timer as NodeJS.Timeout);
    const wait = Math.ceil(deadline - performance.now());
    this.timer = outsideRequests.runInAsyncScope(() => setTimeout(() => this.ring(), wait).unref());
  }

  private ring(): void {
    const now = performance.now();
    this.at = Infinity;
    for (const timed of this.all()) {
      if (timed.deadline <= now) timed.expire();
      else this.ringBy(timed.deadline);
    }
  }
}
