/**
 * What a route's validator has already done in this request. It is recorded by value, so whatever a controller changes
 * on the way to the write has no receipt, and is transformed and looked up like any other value.
 */
import { findModel, lookupOf } from '../engine/models';
import type { Program } from '../engine/program';
import { Rewriter, shapesConcerned } from '../engine/rewrite';
import type { Pending, Run } from '../engine/run';
import { ownRecord } from '../engine/settle/own-record';
import { targetsOf } from '../engine/settle/values';
import type { RecordKey } from '../engine/store';
import type { BoundRule } from '../language/plan';
import type { Write } from './write';

/** By the request's `ctx.state`. */
const receipts = new WeakMap<object, Receipt>();

function fingerprint({ name, args }: BoundRule, ...values: unknown[]): string | undefined {
  try {
    return JSON.stringify([name, args, ...values]);
  } catch {
    return undefined;
  }
}

function question({ check, value, args }: Pending, { setup: { store }, context }: Run): string | undefined {
  const targets = (given: unknown, column?: string): unknown => targetsOf(given, store, column)?.map(String);
  const scope = (args as unknown[]).slice(1).map((other) => targets(other));
  return fingerprint(check, targets(value, lookupOf(check).column), scope, context.contentLocale);
}

function recordOf({ check }: Pending, run: Run): RecordKey | undefined {
  const lookup = lookupOf(check);
  const matters = check.rule.lookup === 'others' || lookup.scope.length > 0;
  return matters ? ownRecord(lookup, findModel(lookup, run.setup.store), run.context) : undefined;
}

export class Receipt {
  private readonly transformed = new Set<string | undefined>();
  /** Each lookup that passed, with the record that it took for the one being updated and the keys that it claimed. */
  private readonly answered = new Map<string | undefined, { record?: RecordKey; claims?: string[] }>();

  static of(state: object | undefined): Receipt | undefined {
    return state && receipts.get(state);
  }

  /** Call it when a request has passed its route's validator. */
  static issue(state: object, { plan, setup }: Program, run: Run, output: unknown): void {
    const receipt = new Receipt();
    const note = new Rewriter(
      {
        value({ transforms }, value) {
          if (value !== undefined) for (const step of transforms) receipt.transformed.add(fingerprint(step, value));
          return value;
        },
      },
      shapesConcerned(plan.body, ({ transforms }) => transforms.length > 0),
      setup.limits.depth,
    );
    note.inside(plan.body, output);
    for (const pending of run.pending ?? []) {
      if (!pending.check.rule.lookup) continue;
      receipt.answered.set(question(pending, run), { record: recordOf(pending, run), claims: pending.claims });
    }
    receipt.transformed.delete(undefined);
    receipt.answered.delete(undefined);
    receipts.set(state, receipt);
  }

  hasTransformed(step: BoundRule, value: unknown): boolean {
    return this.transformed.has(fingerprint(step, value));
  }

  /** Takes from a run the lookups that the route has answered. They hold for one write, which may change the answers. */
  redeem(run: Run, { ids }: Write): void {
    const isSameRecord = (assumed?: RecordKey, actual?: RecordKey): boolean =>
      assumed && actual
        ? assumed.id === undefined || [actual.id, ...ids].map(String).includes(String(assumed.id))
        : assumed === actual;
    const isAnswered = (pending: Pending): boolean => {
      const answer = this.answered.get(pending.check.rule.lookup && question(pending, run));
      if (!answer || !isSameRecord(answer.record, recordOf(pending, run))) return false;
      // A value is free only while the route still holds it, and no other write of the request has had it.
      return !answer.claims || run.context.hold?.inherit(answer.claims) === true;
    };
    const open = run.pending?.filter((pending) => !isAnswered(pending));
    run.pending = open?.length ? open : undefined;
    this.answered.clear();
  }
}
