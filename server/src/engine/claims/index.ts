/**
 * Makes the writes of one unique value take turns. A caller that goes on to write runs inside `Claims`, and puts the hold
 * that it is given in the run's context. Without one, nothing is claimed.
 */
import { AsyncLocalStorage } from 'async_hooks';
import { Mistake } from '../../language/problems';
import { findModel, isClaimed, lookupOf, lookupsOf } from '../models';
import type { Setup } from '../options';
import type { Program } from '../program';
import type { Store } from '../store';
import { setupFor, takeTurn, type Turn } from './entries';
import { Hold } from './hold';
import { claimedColumn, keysOf } from './keys';
import { ledgerOf, type Ledger } from './ledger';

type Action<T> = (hold: Hold | undefined) => Promise<T>;
type Take = () => Promise<void>;

/** A wait that lasts this long may be for a write of another process that in turn waits for our values. */
const PATIENCE = 100;

/** The innermost hold of a request, by its `ctx.state`. Async storage would slow every promise of a Koa app. */
const requests = new WeakMap<object, Hold>();
/** An app without a store still has its requests for one record take turns. */
const NO_STORE: Store = { model: () => undefined };
const writes = new AsyncLocalStorage<Hold>();

export const requestHold = (state: object | undefined): Hold | undefined => state && requests.get(state);

export class Claims {
  private readonly setup: Setup;
  /** Absent if the program has nothing to claim. */
  private readonly ledger: Ledger | undefined;

  constructor(program: Program) {
    const { store, claims } = (this.setup = program.setup);
    const lookups = lookupsOf(program.plan).filter(isClaimed).map(lookupOf);
    const ledger = (this.ledger = store && claims && lookups.length > 0 ? ledgerOf(store) : undefined);
    // A Koa app may define its models after its routes.
    ledger?.unread.push(
      ...lookups.map(
        (lookup) => () => keysOf(ledger.columns, findModel(lookup, store), claimedColumn(lookup)).admit(lookup),
      ),
    );
  }

  /** Runs a request's validation and its handler. With a `turn`, `take` waits for the entry that the request updates. */
  forRequest<T>(
    state: object,
    turn: Turn | undefined,
    action: (hold: Hold | undefined, take?: Take) => Promise<T>,
  ): Promise<T> {
    const inTurn = (take?: Take): Promise<T> =>
      this.ledger ? this.request(this.setup, state, (hold) => action(hold, take)) : action(undefined, take);
    if (!turn) return inTurn();
    const setup = setupFor(turn, this.setup);
    return this.request(setup, state, (hold) => inTurn(() => takeTurn(hold, turn, setup)));
  }

  /** Runs a write's validation and the write. `state` is that of the request that it is made in, if any. */
  forWrite<T>(state: object | undefined, action: Action<T>): Promise<T> {
    return this.ledger ? this.write(this.setup, state, action) : action(undefined);
  }

  /** Runs a write with a hold on its entries, which `take` waits for. */
  forEntries<T>(state: object | undefined, turn: Turn, action: (hold: Hold, take: Take) => Promise<T>): Promise<T> {
    const setup = setupFor(turn, this.setup);
    return this.write(setup, state, (hold) => action(hold, () => takeTurn(hold, turn, setup)));
  }

  /** Waits for an entry. The write that has it may be in another process and want these values, so a long wait frees them. */
  waitFor<T>(entry: Promise<T>, holds: readonly (Hold | undefined)[]): Promise<T> {
    if (!this.ledger || this.setup.claims !== 'database') return entry;
    const timer = setTimeout(() => holds.forEach((hold) => hold?.isEmpty === false && hold.giveWay()), PATIENCE);
    return entry.finally(() => clearTimeout(timer));
  }

  private request<T>(setup: Setup, state: object, action: (hold: Hold) => Promise<T>): Promise<T> {
    return this.hold(new Hold(ledgerOf(setup.store ?? NO_STORE), setup, requests.get(state)), (hold) => {
      requests.set(state, hold);
      return action(hold);
    });
  }

  private write<T>(setup: Setup, state: object | undefined, action: (hold: Hold) => Promise<T>): Promise<T> {
    const hold = new Hold(ledgerOf(setup.store as Store), setup, writes.getStore() ?? requestHold(state));
    return this.hold(hold, () => writes.run(hold, () => action(hold)) as Promise<T>);
  }

  private async hold<T>(hold: Hold, action: (hold: Hold) => Promise<T>): Promise<T> {
    const [{ ledger }, { store }] = [hold, this.setup];
    if (ledger.unread.length > 0) ledger.unread = ledger.unread.filter((read) => !succeeds(read));
    if (store?.transaction) hold.enter(await store.transaction());
    try {
      return await action(hold);
    } finally {
      const releasing = hold.end();
      if (releasing) await releasing;
    }
  }
}

/** A rule whose model is unknown is reported by its own program, and lets nothing through until then. */
function succeeds(action: () => void): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (error instanceof Mistake) return false;
    throw error;
  }
}
