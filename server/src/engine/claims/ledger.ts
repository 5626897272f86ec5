import type { Store } from '../store';
import { Alarm, type Timed } from './alarm';
import type { KnownKeys } from './keys';
import { Turns, type Claimant } from './turns';

/** What the writes to one database share. */
export interface Ledger {
  turns: Turns;
  /** Ends the holds that outlast their lease. */
  alarm: Alarm;
  columns: KnownKeys;
  /** Each adds a rule to `columns`, once its model is known. */
  unread: (() => void)[];
}

const ledgers = new WeakMap<object, Ledger>();

function newLedger(): Ledger {
  const turns = new Turns();
  return { turns, alarm: new Alarm(() => turns.allHolders() as (Claimant & Timed)[]), columns: new Map(), unread: [] };
}

export function ledgerOf(store: Store): Ledger {
  const database = store.connection ?? store;
  const ledger = ledgers.get(database) ?? newLedger();
  ledgers.set(database, ledger);
  return ledger;
}
