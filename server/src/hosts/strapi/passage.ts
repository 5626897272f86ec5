/** One call on its way through a gate: its verdict, and the claims that keep that true until it is written. */
import { PassedRoute } from '../../content/passed-route';
import type { EntryValidator } from '../../content/setup/entry-validator';
import { isLeftOut, type UnreadCall, type ValidateUnread } from '../../content/validate-unread';
import { validateWrite, type WriteCall, type WriteResult } from '../../content/validate-write';
import type { Write } from '../../content/write';
import { writerContext } from '../../content/writer';
import { requestHold, type Claims } from '../../engine/claims';
import type { Hold } from '../../engine/claims/hold';
import { explainConflict } from '../../engine/conflict';
import type { Filter, RequestContext } from '../../engine/context';
import { lookupOf } from '../../engine/models';
import type { Run } from '../../engine/run';
import type { Fields } from '../../language/values';
import type { HostErrors } from './host-errors';
import type { Witness } from './witness';

interface Parts {
  validator: EntryValidator;
  claims: Claims;
  errors: HostErrors;
  witness: Witness;
  validateUnread: ValidateUnread;
}

export interface JudgedCall extends Pick<WriteCall, 'data' | 'read'> {
  /** Its row, if it is an update that may pass without that being read. */
  unread?: Pick<UnreadCall, 'ids' | 'locale'>;
}

interface Holds {
  /** The `ctx.state` of the request that the call is made in. */
  state: object | undefined;
  /** On its unique values. */
  hold: Hold | undefined;
  entries: Hold | undefined;
  /** Waits for its entries. */
  take: (() => Promise<void>) | undefined;
}

export class Passage {
  readonly hold: Hold | undefined;
  /** It has passed without its entry being read. */
  isUnread = false;
  /** The fields where a rule has failed or had to be looked up, even if the write does not answer for that. */
  private readonly doubtful = new Set<string>();
  /** The request's hold, if its route has claimed values for this very entry. Those can be looked up again. */
  private readonly route: Hold | undefined;
  private result: Pick<WriteResult, 'data' | 'rows'> = { rows: [] };
  private routeRun: Run | undefined = undefined;

  constructor(
    private readonly gate: Parts,
    private readonly call: JudgedCall,
    private readonly holds: Holds,
  ) {
    const { hold, state } = holds;
    const request = hold?.writes === undefined ? undefined : requestHold(state);
    this.hold = hold;
    this.route = request?.updates === hold?.writes && PassedRoute.of(state) ? request : undefined;
  }

  /** What to store. */
  get data(): Fields | undefined {
    return this.result.data;
  }

  get writes(): Write[] {
    return this.result.rows.map(({ write }) => write);
  }

  /** The locale that is written, if the verdict has had to find it out. */
  get locale(): string | undefined {
    const [row] = this.result.rows;
    return row?.write.locale ?? row?.run.context.history?.write?.locale;
  }

  get isRefused(): boolean {
    return this.result.rows.some(({ run }) => this.failed(run));
  }

  /** It sends a value that may have passed only because it is the stored one. */
  get hasDoubts(): boolean {
    return [...this.doubtful].some((field) => !isLeftOut(this.gate.validator.schema, field, this.call.data, this.data));
  }

  /** Judges the call, with the rows that it reads unless they are given. */
  async judge(writes?: Write[]): Promise<void> {
    const { hold } = this;
    const { data, read, unread } = this.call;
    const { validator, validateUnread, witness } = this.gate;
    const route = PassedRoute.of(this.holds.state);
    const passedRoute = witness.reports ? route?.withoutLookups() : route;
    const ruleFilter: Filter = (field) => Boolean(this.doubtful.add(field));
    const context = (write: Write): RequestContext => ({ ...writerContext(validator, write), hold, ruleFilter });
    try {
      if (hold && this.route?.gaveWay) this.routeRun = await passedRoute?.claimAgain(hold);
      const passed = data && unread && (await validateUnread({ ...unread, data, context, passedRoute }));
      this.isUnread = passed !== undefined;
      this.result =
        passed ?? (await validateWrite(validator, { data, read: writes ? () => writes : read, context, passedRoute }));
    } catch (error) {
      throw this.gate.errors.failure(error);
    }
  }

  throwIfRefused(): void {
    for (const { write, run } of this.result.rows) {
      const failed = this.failed(run);
      if (failed) throw this.gate.errors.refusal(failed, write);
      this.gate.witness.note(run);
    }
  }

  async admit(writes?: Write[]): Promise<void> {
    await this.judge(writes);
    this.throwIfRefused();
  }

  /** Judges it once more, for what it links to. What it has claimed is as it was, and is not looked up again. */
  async confirmLinks(): Promise<void> {
    const { validator, errors } = this.gate;
    const ruleFilter: Filter = (_field, { check }) =>
      check?.rule.kind !== 'lookup' || check.rule.lookup === 'found' || lookupOf(check).total !== undefined;
    const context = (write: Write): RequestContext => ({ ...writerContext(validator, write), ruleFilter });
    const call = { ...this.call, context, passedRoute: PassedRoute.of(this.holds.state) };
    const { rows } = await validateWrite(validator, call).catch((error: unknown) =>
      Promise.reject(errors.failure(error)),
    );
    const refused = rows.find(({ run }) => run.errors);
    if (refused) throw errors.refusal(refused.run, refused.write);
  }

  /** For a write that gets no transaction from us. If it has given way by its verdict, it starts again. */
  async admitInTurn(): Promise<void> {
    await this.admit();
    const parked = this.own.filter((hold) => hold.parked);
    const gaveWay = parked.some((hold) => hold.gaveWay);
    for (const hold of parked) {
      if (gaveWay) hold.giveWay();
      hold.enter(undefined);
    }
    if (gaveWay) await this.takeTurn().then(() => this.admitInTurn());
  }

  /** Until it begins to write, a call outside a transaction gives way to those inside one. */
  async takeTurn(): Promise<void> {
    for (const hold of this.own) hold.parked = !hold.transaction;
    if (this.holds.take) await this.waitFor(this.holds.take());
  }

  /** Waits for the entry's turn or for its row. The claims may have given way by then. */
  waitFor<T>(entry: Promise<T>): Promise<T> {
    return this.yieldingTo(entry).catch((error: unknown) => Promise.reject(this.gate.errors.outage(error)));
  }

  /** As `waitFor`, for a step that words its own errors. */
  yieldingTo<T>(step: Promise<T>): Promise<T> {
    return this.gate.claims.waitFor(step, [this.hold?.parked ? this.hold : undefined, this.route]);
  }

  /** The write has its transaction, which keeps the claims from now on. False if they have given way since the verdict. */
  async enter(): Promise<boolean> {
    const { hold, entries } = this.holds;
    const transaction = await this.gate.validator.program.setup.store?.transaction?.();
    const isKept = !hold?.gaveWay && !(this.route?.gaveWay && !this.routeRun);
    hold?.enter(transaction);
    entries?.enter(transaction);
    return isKept;
  }

  /** Lets the next write of the entry in, and once the write is `committed` the next one of its values too. */
  async leave(committed: boolean): Promise<void> {
    const released = committed ? this.hold?.end(true) : undefined;
    await Promise.all([released, this.holds.entries?.end(true)]);
  }

  /** Someone else may have taken a value between its lookup and the write. */
  async explain(error: unknown): Promise<unknown> {
    for (const { write, run } of this.result.rows) {
      const conflict = await explainConflict(run, error, false);
      if (conflict) return this.gate.errors.refusal(conflict, write);
    }
    return error;
  }

  private get own(): Hold[] {
    return [this.hold, this.holds.entries].filter((hold) => hold !== undefined);
  }

  private failed(run: Run): Run | undefined {
    return [run, this.routeRun].find((one) => one?.errors);
  }
}
