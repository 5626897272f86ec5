/** The records of one request that fall in the same scope, such as the items of a list. No query sees them yet. */
import { compare, plus, toComparable, type Comparable, type Exact } from '../../rules/decimals';
import type { Scalar, StoreModel } from '../store';
import type { Budget } from './budget';
import type { Share } from './share';

/** One end of a span. It is read as a number once, since it may be compared with those of all other spans. */
interface Bound {
  value: Scalar;
  number: Comparable;
}

interface Span {
  starts: Bound | null;
  ends: Bound | null;
  overlaps: boolean;
}

function order({ value: a, number }: Bound, { value: b, number: other }: Bound): number {
  const byNumber = compare(number, other);
  if (!Number.isNaN(byNumber)) return byNumber;
  return typeof a === typeof b ? Number(a > b) - Number(a < b) : 0;
}

const byStart = ({ starts: a }: Span, { starts: b }: Span): number =>
  a === null || b === null ? Number(b === null) - Number(a === null) : order(a, b);

export class Siblings {
  private total: Exact = 0;
  private readonly spans: Span[] = [];
  private isSwept = false;

  constructor(
    private readonly model: StoreModel,
    private readonly budget: Budget,
  ) {}

  /** The function that it returns gives what the record comes to together with those before it, once all are added. */
  add({ amount, span }: Share): () => Exact {
    if (!span) {
      const total = (this.total = plus(this.total, amount));
      // An amount such as `1e-999` is short, and makes every total after it long.
      if (typeof total === 'string') this.budget.repeat(total.length);
      return () => total;
    }
    // In its stored spelling a date or a time sorts as text.
    const [starts = null, ends = null] = [span.starts, span.ends].map((sent, at) => {
      if (sent === null) return null;
      const value = this.model.column?.(span.columns[at] as string)?.read(sent) ?? sent;
      return { value, number: toComparable(value) };
    });
    const added = { starts, ends, overlaps: false };
    this.spans.push(added);
    return () => {
      if (!this.isSwept) this.sweep();
      return added.overlaps ? 2 : 1;
    };
  }

  private sweep(): void {
    let reach: Bound | null | undefined;
    for (const span of this.spans.sort(byStart)) {
      const { starts, ends } = span;
      span.overlaps = reach !== undefined && (reach === null || starts === null || order(starts, reach) < 0);
      if (reach === undefined || (reach !== null && (ends === null || order(ends, reach) > 0))) reach = ends;
    }
    this.isSwept = true;
  }
}
