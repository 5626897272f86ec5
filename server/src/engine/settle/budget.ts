import { isLarge, remembering } from '../../language/remember';
import { fold } from '../claims/fold';
import type { Run } from '../run';
import { MOST_REPEATED, PENDING_PER_LOOKUP, sizeOf } from '../size-limits';
import type { Probe } from '../store';

/** A probe or a tally. */
export type Question = Pick<Probe, 'scope' | 'except'> & Partial<Pick<Probe, 'value'>>;

/** With `limits.lookups` raised, each lookup may repeat this many characters. */
const REPEATED_PER_LOOKUP = 1000;

/** A claim spells some letters out, as up to 18. */
const claimedLength = (text: string): number => Math.max(text.length, fold(text).length);

/** Counts the questions that one request asks, and refuses it before they are asked if they are too many or too large. */
export class Budget {
  private spent = 0;
  private planned = 0;
  private repeated = 0;
  private readonly usesOf = remembering(() => ({ count: 0 }));
  private readonly sizeOf = remembering((value) => sizeOf(value, claimedLength));

  constructor(private readonly run: Run) {}

  /** Refuses before a product of lists is built that could never be asked. */
  expect(count: number): void {
    if (count > this.run.setup.limits.lookups) this.run.refuse('lookups', '');
  }

  /** For a question that has not been asked before. */
  spend(): void {
    if (++this.spent > this.run.setup.limits.lookups) this.run.refuse('lookups', '');
  }

  /** For any question. Its scope, and the id of the record that it leaves out, are in many others too. */
  plan({ value, scope, except }: Question): void {
    if (++this.planned > PENDING_PER_LOOKUP * this.run.setup.limits.lookups) this.run.refuse('lookups', '');
    for (const part of [value, except?.id, ...Object.values(scope)]) this.use(part);
  }

  /** For a value that is about to be read or copied. The first time is paid for by the request's own size. */
  use(value: unknown): void {
    if (isLarge(value) && this.usesOf(value).count++ > 0) this.repeat(this.sizeOf(value));
  }

  repeat(characters: number): void {
    const most = Math.max(MOST_REPEATED, REPEATED_PER_LOOKUP * this.run.setup.limits.lookups);
    if ((this.repeated += characters) > most) this.run.refuse('size', '');
  }
}
