/** Stands in front of the calls to one content type. */
import { routeNeeds, type Need } from '../../content/read/route-needs';
import type { EntryValidator } from '../../content/setup/entry-validator';
import type { WriteCall } from '../../content/validate-write';
import { Claims } from '../../engine/claims';
import type { Hold } from '../../engine/claims/hold';
import type { Fields } from '../../language/values';
import { EntryTable } from './entry-table';
import { entryName, turnOf, UNLOCKED_WRITES, type Line } from './entry-turn';
import { HostErrors } from './host-errors';
import { Passage } from './passage';
import type { Strapi } from './types';

/** By the uid of their content type. */
export type Gates = ReadonlyMap<string, Gate>;

interface GuardedCall extends Pick<WriteCall, 'data' | 'read'> {
  /** The stored entries that it writes or copies. */
  ids?: readonly unknown[];
  copies?: boolean;
  /** For a call that writes several records at once: runs `check` while they look written. */
  rehearse?(check: () => Promise<unknown>): Promise<void>;
}

export class Gate {
  readonly errors: HostErrors;
  readonly claims: Claims;
  readonly table: EntryTable;
  /** How much of the stored entry the verdict on an update rests on. */
  readonly needOf: (data: Fields) => Need;

  constructor(
    readonly strapi: Strapi,
    readonly validator: EntryValidator,
  ) {
    this.errors = new HostErrors(strapi, validator);
    this.claims = new Claims(validator.program);
    this.table = new EntryTable(strapi, validator.schema);
    this.needOf = routeNeeds(validator, validator.program.plan, true);
  }

  /** Calls `proceed` with the data to write if every row passes, and throws otherwise. It opens no transaction. */
  pass<T>(call: GuardedCall, proceed: (data: Fields | undefined) => Promise<T>): Promise<T> {
    return this.open(call, UNLOCKED_WRITES, async (passage) => {
      await passage.admitInTurn();
      // Two of the call's records claim one value, which neither finds taken until the other is written.
      if (passage.hold?.overlaps) await call.rehearse?.(() => passage.admit(passage.writes));
      return proceed(passage.data);
    });
  }

  /** Runs `action` in an entry's turn, and judges nothing. */
  inTurn<T>(id: unknown, line: Line, action: () => Promise<T>): Promise<T> {
    const { claims, errors, table, validator } = this;
    const turn = turnOf(table, [entryName(validator.program.setup, validator.schema, id)], line);
    return claims.forEntries(this.strapi.requestContext.get()?.state, turn, (_hold, take) =>
      take().then(action, (error: unknown) => Promise.reject(errors.outage(error))),
    );
  }

  /** Runs `action` in the turn of the call's entries. */
  open<T>(call: GuardedCall, line: Line, action: (passage: Passage) => Promise<T>): Promise<T> {
    const { claims, table, validator } = this;
    const state = this.strapi.requestContext.get()?.state;
    const records = (call.ids ?? []).map((id) => entryName(validator.program.setup, validator.schema, id));

    const withHolds = (entries?: Hold, take?: () => Promise<void>): Promise<T> =>
      claims.forWrite(state, async (hold) => {
        if (hold && records.length === 1 && !call.copies) hold.writes = records[0];
        const passage = new Passage(this, call, { state, hold, entries, take });
        try {
          await passage.takeTurn();
          return await action(passage);
        } catch (error) {
          throw await passage.explain(error);
        }
      });
    return records.length === 0 ? withHolds() : claims.forEntries(state, turnOf(table, records, line), withHolds);
  }
}
