/** Stands in front of the calls to one content type. */
import { denialOf, type Permits } from '../../content/check/permits';
import { routeNeeds, type Need } from '../../content/read/route-needs';
import type { EntryValidator } from '../../content/setup/entry-validator';
import { unreadValidation, type ValidateUnread } from '../../content/validate-unread';
import { PUBLISHED_CREATE } from '../../content/write';
import { writerContext } from '../../content/writer';
import { Claims } from '../../engine/claims';
import type { Hold } from '../../engine/claims/hold';
import { readInTime } from '../../engine/time-limit';
import type { Action } from '../../language/definition';
import type { Fields } from '../../language/values';
import { EntryTable } from './entry-table';
import { entryName, turnOf, UNLOCKED_WRITES, type Line } from './entry-turn';
import { HostErrors } from './host-errors';
import { Passage, type JudgedCall } from './passage';
import type { Strapi } from './types';
import type { Witness } from './witness';

/** By the uid of their content type. */
export type Gates = ReadonlyMap<string, Gate>;

interface GuardedCall extends JudgedCall {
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
  readonly validateUnread: ValidateUnread;
  /** What its published entries link to is protected. */
  protectsLinks = false;

  constructor(
    readonly strapi: Strapi,
    readonly validator: EntryValidator,
    readonly witness: Witness,
  ) {
    this.errors = new HostErrors(strapi, validator, witness);
    this.claims = new Claims(validator.program);
    this.table = new EntryTable(strapi, validator.schema);
    this.needOf = routeNeeds(validator, validator.program.plan, true);
    this.validateUnread = unreadValidation(validator);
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

  /** Whether `action` is held to a condition, or to the entry's owner. */
  guards(action: Action): boolean {
    const { permits } = this.validator;
    return (permits?.owner ?? permits?.allow[action]) !== undefined;
  }

  /** Throws unless the stored rows permit `action`. `find` gives their ids, and `around` says where they are read. */
  async permit(
    action: Action,
    find: () => Promise<readonly unknown[]>,
    around = <T>(read: () => Promise<T>) => read(),
  ): Promise<void> {
    const { validator, errors } = this;
    // Asked now, since `around` may leave the request.
    const context = writerContext(validator, PUBLISHED_CREATE);
    const denial = await around(async () => {
      const ids = await readInTime(validator.program.setup, find());
      return denialOf(validator.permits as Permits, action, ids, () => context);
    }).catch((error: unknown) => Promise.reject(errors.failure(error)));
    if (denial) throw errors.refusal(denial.run, denial.write, action);
  }

  async idsOf(where: Fields = {}): Promise<unknown[]> {
    const rows = await this.strapi.db.query(this.validator.schema.uid).findMany({ select: ['id'], where });
    return rows.map(({ id }) => id);
  }

  /** As `pass`, for a call that deletes or unpublishes the rows whose ids `find` gives. */
  async passRemoval<T>(action: Action, find: () => Promise<readonly unknown[]>, proceed: () => Promise<T>): Promise<T> {
    const ids = await readInTime(this.validator.program.setup, find()).catch((error: unknown) =>
      Promise.reject(this.errors.outage(error)),
    );
    return this.inTurn(ids, UNLOCKED_WRITES, () => this.permit(action, find).then(proceed));
  }

  /** Runs `action` in the turn of these entries, and judges nothing. */
  inTurn<T>(ids: readonly unknown[], line: Line, action: () => Promise<T>): Promise<T> {
    const { claims, errors, table, validator } = this;
    const turn = turnOf(
      table,
      ids.map((id) => entryName(validator.program.setup, validator.schema, id)),
      line,
    );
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
