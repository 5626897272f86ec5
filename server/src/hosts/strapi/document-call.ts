/**
 * A call to Strapi 5's Document Service, from its verdict to its commit.
 *
 * Inside a transaction, the entry's rows are locked before they are read. Any other call is judged first, so that it holds
 * no connection while rules run or claims are waited for, and so that its lookups can share a query. Its transaction then
 * starts by locking the rows, and judges it again if they, or its claims, have changed.
 */
import { isDeepStrictEqual } from 'util';
import { defaultLocale } from '../../content/app';
import { DocumentWrites, type DOCUMENT_ACTIONS, type DocumentParams } from '../../content/read/document-writes';
import type { Stamp } from '../../content/read/stamps';
import { hasDrafts, holdsComponents, isLocalized } from '../../content/schema';
import { asLocale, type Write } from '../../content/write';
import { StoreError } from '../../engine/result';
import { readInTime, withinTimeLimit } from '../../engine/time-limit';
import { isObject, own, type Fields } from '../../language/values';
import { transactionOf } from '../../stores/strapi-claims';
import type { Place } from './entry-table';
import { lineIn } from './entry-turn';
import type { Gate } from './gate';
import type { Passage } from './passage';
import { asCommitted, beginWith, type FirstStep, type Transactions } from './transactions';

/** How often a refusal is judged again because the entry has changed while it was read. */
const MOST_REREADS = 3;

export class DocumentCall {
  /** The locale that it was judged in. */
  locale: string | undefined = undefined;
  private readonly sent: Fields | undefined;
  /** Absent for a create. */
  private readonly documentId: string | undefined;
  private rows: DocumentWrites | undefined = undefined;
  private readsThePast = false;
  /** It was judged in its caller's transaction. */
  private isLocked = false;
  private defaultLocale: string | undefined = undefined;
  /** Set once it has passed, if its transaction has to begin with the lock or keep its claims. */
  private passage: Passage | undefined = undefined;

  constructor(
    private readonly db: Transactions,
    private readonly gate: Gate,
    private readonly action: (typeof DOCUMENT_ACTIONS)[number],
    private readonly call: { params: DocumentParams },
    private readonly params = call.params,
  ) {
    const { data, documentId } = params;
    // Later middlewares may change the data in place, and a second verdict must be about the same as the first.
    this.sent = action === 'publish' ? undefined : { ...(isObject(data) && data) };
    this.documentId = action !== 'create' && typeof documentId === 'string' ? documentId : undefined;
  }

  /** Judges the call, and lets it on to the `next` middleware. */
  pass(next: () => Promise<unknown>): Promise<unknown> {
    return this.open(async (passage) => {
      await (this.isLocked ? this.judgeLocked(passage) : this.judgeAhead(passage));
      passage.throwIfRefused();
      this.locale = passage.locale;
      const { data } = passage;
      if (data !== this.sent) this.call.params = { ...this.params, data: { ...data } };
      if (this.isAtRisk(passage) || this.writesComponents(passage) || this.restsOnLinks(passage))
        this.passage = passage;
      return this.isLocked ? next().finally(() => passage.leave(false)) : next();
    });
  }

  /** For a dry run: throws what `pass` would, and locks nothing. */
  preview(): Promise<unknown> {
    return this.open(async (passage) => {
      await this.judgeAhead(passage);
      passage.throwIfRefused();
    });
  }

  private async open(action: (passage: Passage) => Promise<unknown>): Promise<unknown> {
    const { db, documentId } = this;
    const transaction = await transactionOf(db);
    const ids = documentId === undefined ? [] : [documentId];
    // A caller's transaction always locks first, since on MySQL its first read fixes what its later writes see.
    const unread = this.isPlainUpdate && !transaction ? { ids, locale: asLocale(this.params.locale) } : undefined;
    const guarded = { data: this.sent, read: () => this.read(), unread, ids, copies: this.action === 'clone' };
    this.isLocked = transaction !== undefined;
    return this.gate.open(guarded, lineIn(transaction), action);
  }

  /** Called by the last middleware, whose `write` is Strapi's own. */
  commit(write: () => Promise<unknown>, first?: FirstStep): Promise<unknown> {
    const { db, passage, isLocked } = this;
    if (!passage || (isLocked && db.inTransaction())) return beginWith(db, first, write);
    // A hook has started the call and not awaited it. The hook's transaction has ended since, and its locks with it.
    if (isLocked) passage.hold?.giveWay();
    return this.confirmAnd(write, passage, first);
  }

  /** It updates an entry, and does not go on to publish it. */
  private get isPlainUpdate(): boolean {
    const publishes = hasDrafts(this.gate.validator.schema) && this.params.status === 'published';
    return this.action === 'update' && this.documentId !== undefined && !publishes;
  }

  /**
   * Whether another write could make the verdict untrue. None can for an update whose values are valid whatever else is
   * stored, and Strapi's own statement makes that one wait for those that hold the lock.
   */
  private isAtRisk({ hold, hasDoubts, isUnread, writes: [write], data = {} }: Passage): boolean {
    if (hold?.isEmpty === false || hold?.gaveWay) return true;
    if (this.documentId === undefined || isUnread) return false;
    return !this.isPlainUpdate || !write || Boolean(write.creates) || hasDoubts || this.gate.needOf(data) !== 'nothing';
  }

  /**
   * Strapi writes components before their entry's row. Without the lock, an update would hold those and wait for the row,
   * which another write may have locked on its way to the same components.
   */
  private writesComponents({ data }: Passage): boolean {
    const attributes = this.documentId === undefined ? [] : Object.entries(this.gate.validator.schema.attributes);
    return attributes.some(([key, attribute]) => holdsComponents(attribute) && own(data, key) !== undefined);
  }

  /** A protected entry's targets may have changed between its verdict and its transaction. */
  private restsOnLinks({ writes }: Passage): boolean {
    return this.gate.protectsLinks && writes.some(({ draft }) => !draft);
  }

  private async judgeLocked(passage: Passage): Promise<void> {
    const lock = await this.prepareLock(passage);
    await lock();
    await passage.judge();
  }

  private async judgeAhead(passage: Passage): Promise<void> {
    await passage.judge();
    // An entry is read in several queries, and a write between them can make it look as it never was.
    for (let rereads = 0; passage.isRefused && rereads < MOST_REREADS; rereads++) {
      const place = await this.place();
      if (!place || this.rows?.isCurrent(await this.limited(this.gate.table.stamps(place)))) break;
      await passage.judge();
    }
  }

  private async confirmAnd(write: () => Promise<unknown>, passage: Passage, first?: FirstStep): Promise<unknown> {
    const { errors, validator } = this.gate;
    // A middleware of the app may have opened a transaction since the verdict.
    const commits = !this.db.inTransaction();
    const lock = await this.prepareLock(passage, commits && !first);
    let stuck: NodeJS.Timeout | undefined;
    const confirm = async (): Promise<void> => {
      if (first) await passage.yieldingTo(first());
      const stamps = await lock();
      if (stamps) stuck = setTimeout(() => this.warnOfHooks(), validator.program.setup.limits.lease).unref();
      const keepsClaims = await passage.enter();
      if (keepsClaims && (!stamps || passage.isUnread || this.rows?.isCurrent(stamps)))
        return this.restsOnLinks(passage) ? passage.confirmLinks() : undefined;
      const earlier = passage.data;
      await passage.admit();
      this.useChanges(earlier, passage.data);
    };
    try {
      const written = await beginWith(this.db, confirm, write);
      await passage.leave(commits);
      return written;
    } catch (error) {
      throw error instanceof StoreError ? errors.outage(error) : error;
    } finally {
      clearTimeout(stuck as NodeJS.Timeout);
    }
  }

  /** No database can see this deadlock, so only the log can name its cause. */
  private warnOfHooks(): void {
    const { program, schema } = this.gate.validator;
    program.setup.warn(
      `A write to ${schema.uid} has had its entry locked for ${program.setup.limits.lease} ms. ` +
        'A lifecycle hook that writes this entry over another connection would wait for ever.',
    );
  }

  /** The rows that the call writes or copies. A create has none. */
  private async place(): Promise<Place | undefined> {
    const { documentId } = this;
    const { app, schema } = this.gate.validator;
    if (documentId === undefined) return undefined;
    if (!isLocalized(schema)) return { documentId };
    const locale =
      this.params.locale || (this.defaultLocale ??= this.locale ?? (await this.limited(defaultLocale(app))));
    return { documentId, locale: locale === '*' ? undefined : asLocale(locale) };
  }

  /** Gives a function that locks the rows in the caller's transaction, and says how they are by then. */
  private async prepareLock(passage: Passage, isFirst = false): Promise<() => Promise<Stamp[] | undefined>> {
    const { table, validator } = this.gate;
    const place = await this.place();
    if (!place) return async () => undefined;
    const read = passage.writes.flatMap(({ stored, creates }) => (creates || stored?.id === undefined ? [] : [stored]));
    const found = await this.limited(table.find(place, read));
    return async () => {
      const queue = { isQueued: () => table.answers() };
      const locking = table.lock(place, found, isFirst);
      const locked = await passage.waitFor(
        withinTimeLimit(validator.program.setup, locking, () => 'The entry was not locked', queue),
      );
      this.readsThePast = locked.readsThePast;
      return locked.stamps;
    };
  }

  private limited<T>(reading: Promise<T>): Promise<T> {
    const { errors, validator } = this.gate;
    return readInTime(validator.program.setup, reading).catch((error: unknown) => Promise.reject(errors.outage(error)));
  }

  private async read(): Promise<Write[]> {
    const params = { ...this.params, locale: this.params.locale || this.defaultLocale };
    const rows = (this.rows = new DocumentWrites(this.gate.validator, params, this.sent));
    const read = (): Promise<Write[]> => rows[this.action]();
    // An update changes the row as it is by now, whereas publishing and cloning copy what their transaction sees.
    const writes = await (this.readsThePast && this.action === 'update' ? asCommitted(this.db, read) : read());
    this.locale = writes[0]?.locale;
    return writes;
  }

  /** The cleaned data can depend on the stored entry. What a later middleware has changed stays as that made it. */
  private useChanges(earlier: Fields = {}, later: Fields = {}): void {
    const { params } = this.call;
    const data = { ...(params.data as Fields) };
    const changed = Object.keys({ ...earlier, ...later }).filter(
      (key) => own(data, key) === own(earlier, key) && !isDeepStrictEqual(own(earlier, key), own(later, key)),
    );
    if (changed.length > 0)
      this.call.params = {
        ...params,
        data: { ...data, ...Object.fromEntries(changed.map((key) => [key, own(later, key)])) },
      };
  }
}
