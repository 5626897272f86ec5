import type { Run } from '../run';

/** Counts the questions that one request asks, and refuses it before they are asked if there are too many. */
export class Budget {
  private spent = 0;

  constructor(private readonly run: Run) {}

  /** Refuses before a product of lists is built that could never be asked. */
  expect(count: number): void {
    if (count > this.run.setup.limits.lookups) this.run.refuse('lookups', '');
  }

  spend(): void {
    if (++this.spent > this.run.setup.limits.lookups) this.run.refuse('lookups', '');
  }
}
