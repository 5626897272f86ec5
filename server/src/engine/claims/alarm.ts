import { performance } from 'perf_hooks';

export interface Timed {
  /** As `performance.now()` counts. Infinite while it is not timed. */
  readonly deadline: number;
  expire(): void;
}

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
    this.timer = setTimeout(() => this.ring(), Math.ceil(deadline - performance.now())).unref();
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
