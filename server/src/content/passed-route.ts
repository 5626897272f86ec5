/**
 * What a route's validator has already done in this request. It is recorded by value, so whatever a controller changes
 * on the way to the write is transformed and looked up like any other value.
 */
import type { Hold } from '../engine/claims/hold';
import type { CleaningHooks } from '../engine/context';
import { findModel, isClaimed, lookupOf } from '../engine/models';
import type { Program } from '../engine/program';
import { Run, type Pending } from '../engine/run';
import { settle } from '../engine/settle';
import { ownRecord } from '../engine/settle/own-record';
import { targetsOf } from '../engine/settle/values';
import type { RecordKey } from '../engine/store';
import type { BoundRule } from '../language/plan';
import { refuses } from '../language/tiers';
import type { Write } from './write';

/** By the request's `ctx.state`. */
const byRequest = new WeakMap<object, PassedRoute>();

function fingerprint({ name, args }: BoundRule, ...values: unknown[]): string | undefined {
  try {
    return JSON.stringify([name, args, ...values]);
  } catch {
    return undefined;
  }
}

/** A total rests on more than the values that it is asked with, and a record that a column names is not known here. */
function question({ check, value, args }: Pending, { setup: { store }, context }: Run): string | undefined {
  const { total, selfColumn = 'id' } = lookupOf(check);
  if (total || selfColumn !== 'id') return undefined;
  const targets = (given: unknown, column?: string): unknown => targetsOf(given, store, column)?.map(String);
  const scope = (args as unknown[]).slice(1).map((other) => targets(other));
  return fingerprint(check, targets(value, lookupOf(check).column), scope, context.contentLocale);
}

function recordOf({ check }: Pending, run: Run): RecordKey | undefined {
  const lookup = lookupOf(check);
  const matters = check.rule.lookup === 'others' || lookup.scope.length > 0;
  return matters ? ownRecord(lookup, findModel(lookup, run.setup.store), run) : undefined;
}

export class PassedRoute {
  private readonly transformed = new Set<string | undefined>();
  /** Each lookup that passed, with the record that it took for the one being updated and the keys that it claimed. */
  private readonly answered = new Map<string | undefined, { record?: RecordKey; claims?: string[] }>();

  /** The rules of those lookups. The questions of any other have not been held to a limit, and are not spelt out. */
  private readonly asked = new Set<string | undefined>();

  private constructor(private readonly run: Run) {}

  static of(state: object | undefined): PassedRoute | undefined {
    return state && byRequest.get(state);
  }

  /** Call it when a request has passed its route's validator. */
  static record(state: object, program: Program, run: Run, output: unknown): void {
    const passed = new PassedRoute(run);
    // The transforms visit each value of the output, and every step is noted and skipped.
    const skips: CleaningHooks['skips'] = (step, _field, _keys, value) => {
      if (value !== undefined) passed.transformed.add(fingerprint(step, value));
      return true;
    };
    program.transformBody(output, {
      cleaningHooks: { skips, keepsBlank: () => true, strips: () => false, standIn() {} },
    });
    for (const pending of run.pending ?? []) {
      if (pending.check.rule.kind !== 'lookup') continue;
      passed.asked.add(fingerprint(pending.check));
      passed.answered.set(question(pending, run), { record: recordOf(pending, run), claims: pending.claims });
    }
    passed.transformed.delete(undefined);
    passed.answered.delete(undefined);
    byRequest.set(state, passed);
  }

  /** Claims the route's values and scopes once more, and gives a run with the errors of those that are taken by now. */
  async claimAgain(hold: Hold): Promise<Run> {
    const { setup, body, context, pending = [] } = this.run;
    const run = new Run(setup, body, { ...context, hold });
    await settle(
      run,
      pending.filter(({ check }) => isClaimed(check)),
    );
    return run;
  }

  /** For a dry run, which must leave the route's answers to the write that they hold for. */
  withoutLookups(): PassedRoute {
    const passed = new PassedRoute(this.run);
    this.transformed.forEach((step) => passed.transformed.add(step));
    return passed;
  }

  hasTransformed(step: BoundRule, value: unknown): boolean {
    return this.transformed.has(fingerprint(step, value));
  }

  /** The run without the lookups that the route has answered. They hold for one write, which may change the answers. */
  withoutAnswered(run: Run, { ids }: Write): Run {
    const isSameRecord = (assumed?: RecordKey, actual?: RecordKey): boolean =>
      assumed && actual
        ? assumed.id === undefined || [actual.id, ...ids].map(String).includes(String(assumed.id))
        : assumed === actual;
    const isAnswered = (pending: Pending): boolean => {
      const answer =
        pending.check.rule.kind === 'lookup' &&
        refuses(pending.check) &&
        !pending.fails &&
        this.asked.has(fingerprint(pending.check)) &&
        this.answered.get(question(pending, run));
      if (!answer || !isSameRecord(answer.record, recordOf(pending, run))) return false;
      // A value is free only while the route still holds it, and no other write of the request has had it.
      return !answer.claims || run.context.hold?.inherit(answer.claims) === true;
    };
    const open = run.revised({ pending: (pending) => (isAnswered(pending) ? undefined : pending) });
    this.answered.clear();
    return open;
  }
}
