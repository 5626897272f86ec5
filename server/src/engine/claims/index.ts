/**
 * Makes the writes of one unique value take turns. A caller that goes on to write runs inside `Claims`, and puts the hold
 * that it is given in the run's context. Without one, nothing is claimed.
 */
import { AsyncLocalStorage } from 'async_hooks';
import { Mistake } from '../../language/problems';
import { findModel, isUnique, lookupOf, lookupsOf } from '../models';
import type { Setup } from '../options';
import type { Program } from '../program';
import type { Store } from '../store';
import { Alarm } from './alarm';
import { Hold, type Ledger } from './hold';
import { keysOf } from './keys';
import { Turns } from './turns';

type Action<T> = (hold: Hold | undefined) => Promise<T>;

const ledgers = new WeakMap<object, Ledger>();
/** The innermost hold of a request, by its `ctx.state`. Async storage would slow every promise of a Koa app. */
const requests = new WeakMap<object, Hold>();
const writes = new AsyncLocalStorage<Hold>();

function newLedger(): Ledger {
  const turns = new Turns();
  return { turns, alarm: new Alarm(() => turns.allHolders() as Hold[]), columns: new Map(), unread: [] };
}

function ledgerOf(store: Store): Ledger {
  const database = store.connection ?? store;
  const ledger = ledgers.get(database) ?? newLedger();
  ledgers.set(database, ledger);
  return ledger;
}

export class Claims {
  private readonly setup: Setup;
  /** Absent if the program has nothing to claim. */
  private readonly ledger: Ledger | undefined;

  constructor(program: Program) {
    const { store, claims } = (this.setup = program.setup);
    const lookups = lookupsOf(program.plan).filter(isUnique).map(lookupOf);
    const ledger = (this.ledger = store && claims && lookups.length > 0 ? ledgerOf(store) : undefined);
    // A Koa app may define its models after its routes.
    ledger?.unread.push(
      ...lookups.map((lookup) => () => keysOf(ledger.columns, findModel(lookup, store), lookup.column).admit(lookup)),
    );
  }

  /** Runs a request's validation and its handler. */
  forRequest<T>(state: object, action: Action<T>): Promise<T> {
    if (!this.ledger) return action(undefined);
    return this.hold(this.ledger, requests.get(state), (hold) => {
      requests.set(state, hold);
      return action(hold);
    });
  }

  /** Runs a write's validation and the write. `state` is that of the request that it is made in, if any. */
  forWrite<T>(state: object | undefined, action: Action<T>): Promise<T> {
    if (!this.ledger) return action(undefined);
    const parent = writes.getStore() ?? (state && requests.get(state));
    return this.hold(this.ledger, parent, (hold) => writes.run(hold, () => action(hold)) as Promise<T>);
  }

  private async hold<T>(ledger: Ledger, parent: Hold | undefined, action: (hold: Hold) => Promise<T>): Promise<T> {
    if (ledger.unread.length > 0) ledger.unread = ledger.unread.filter((read) => !succeeds(read));
    const { setup } = this;
    const transaction = setup.store?.transaction && (await setup.store.transaction());
    const hold = new Hold(ledger, setup, parent, transaction?.ended);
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
