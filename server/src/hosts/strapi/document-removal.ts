/** A call to Strapi 5's Document Service that removes a version, or puts the published one in place of the draft. */
import { DocumentWrites, type DocumentParams } from '../../content/read/document-writes';
import { withinTimeLimit } from '../../engine/time-limit';
import type { Action } from '../../language/definition';
import { transactionOf } from '../../stores/strapi-claims';
import { lineIn } from './entry-turn';
import type { Gate } from './gate';
import { asCommitted, beginWith, type FirstStep, type Transactions } from './transactions';

/** What `allow` calls each of them. */
export const REMOVALS = new Map<string, Action>([
  ['delete', 'delete'],
  ['unpublish', 'unpublish'],
  ['discardDraft', 'update'],
]);

export class DocumentRemoval {
  private isLocked = false;

  constructor(
    private readonly db: Transactions,
    private readonly gate: Gate,
    private readonly action: Action,
    private readonly params: DocumentParams,
  ) {}

  /** Judges the call before the `next` middleware can act on it. */
  async pass(next: () => Promise<unknown>): Promise<unknown> {
    const transaction = await transactionOf(this.db);
    this.isLocked = transaction !== undefined;
    return this.gate.inTurn([this.params.documentId], lineIn(transaction), async () => {
      await (this.isLocked ? (await this.prepareLock())() : this.judge());
      return next();
    });
  }

  /** For a dry run: throws what `pass` would, and locks nothing. */
  preview(): Promise<void> {
    return this.judge();
  }

  /** Called by the last middleware. The verdict has to be about the rows as they are while they are removed. */
  async commit(write: () => Promise<unknown>, first?: FirstStep): Promise<unknown> {
    if (this.isLocked && this.db.inTransaction()) return beginWith(this.db, first, write);
    const lock = await this.prepareLock();
    return beginWith(this.db, async () => (await first?.(), lock()), write);
  }

  /** Gives a function that locks the rows of every locale in the caller's transaction, and then judges them. */
  private async prepareLock(): Promise<() => Promise<void>> {
    const { table, validator, errors } = this.gate;
    const place = { documentId: String(this.params.documentId) };
    const limited = <T>(work: Promise<T>): Promise<T> =>
      withinTimeLimit(validator.program.setup, work, () => 'The entry was not locked', {
        isQueued: () => table.answers(),
      }).catch((error: unknown) => Promise.reject(errors.outage(error)));
    const found = await limited(table.find(place));
    return async () => {
      const { readsThePast } = await limited(table.lock(place, found));
      await this.judge(readsThePast);
    };
  }

  private judge(readsThePast = false): Promise<void> {
    const { db, gate, action, params } = this;
    const find = (): Promise<unknown[]> =>
      new DocumentWrites(gate.validator, params, undefined).removed(action !== 'delete');
    return gate.permit(action, find, readsThePast ? (read) => asCommitted(db, read) : undefined);
  }
}
