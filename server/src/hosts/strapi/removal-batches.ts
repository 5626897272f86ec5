import type { Call } from './types';

interface Batch {
  calls: Call[];
  verdict?: Promise<void>;
}

/** The removals that one transaction runs side by side, as a bulk action does, get one verdict. */
export class RemovalBatches {
  private readonly open = new WeakMap<object, Batch>();
  private readonly joined = new WeakSet<Call>();

  constructor(private readonly judge: (calls: readonly Call[]) => Promise<void>) {}

  has(call: Call): boolean {
    return this.joined.has(call);
  }

  /** Even a removal that breaks nothing waits for it: an entry that is removed with its target must stay if that does. */
  async admit(transaction: object, call: Call): Promise<void> {
    const open = this.open.get(transaction);
    const batch = open && !open.verdict ? open : { calls: [] };
    batch.calls.push(call);
    this.open.set(transaction, batch);
    this.joined.add(call);
    // The other calls of the batch are still on their way through the middlewares.
    await new Promise(setImmediate);
    return (batch.verdict ??= this.judge(batch.calls));
  }
}
