import { isLarge, remembering } from '../../language/remember';
import { fold } from '../claims/fold';
import { PENDING_PER_LOOKUP, type Run } from '../run';
import { MOST_REPEATED } from '../size-limits';
import type { Probe } from '../store';

/** A probe or a tally. */
export type Question = Pick<Probe, 'scope' | 'except'> & Partial<Pick<Probe, 'value'>>;

/** With `limits.lookups` raised, each lookup may repeat this many characters. */
const REPEATED_PER_LOOKUP = 1000;

/** An item of a list, or a key of an object, is about as much work as this many characters. */
const ITEM = 8;

/** As deep as a relation's input goes, as in `{ connect: [{ id, position }] }`. */
const LEVELS = 4;

/** A claim spells some letters out, as up to 18. */
function sizeOf(value: unknown, levels = LEVELS): number {
  if (typeof value === 'string') return Math.max(value.length, fold(value).length);
  if (typeof value !== 'object' || value === null || levels === 0) return 0;
  return Object.values(value).reduce<number>((sum, item) => sum + ITEM + sizeOf(item, levels - 1), 0);
}

/** Counts the questions that one request asks, and refuses it before they are asked if they are too many or too large. */
export class Budget {
  private spent = 0;
  private planned = 0;
  private repeated = 0;
  private readonly usesOf = remembering(() => ({ count: 0 }));
  private readonly sizeOf = remembering(sizeOf);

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
