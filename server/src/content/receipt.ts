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
  /** Each lookup that passed, with the record that it took for the one being updated. */
  private readonly answered = new Map<string | undefined, RecordKey | undefined>();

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
      if (pending.check.rule.lookup) receipt.answered.set(question(pending, run), recordOf(pending, run));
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
    const isAnswered = (pending: Pending): boolean => {
      const asked = pending.check.rule.lookup && question(pending, run);
      if (!this.answered.has(asked)) return false;
      const [assumed, actual] = [this.answered.get(asked), recordOf(pending, run)];
      if (!assumed || !actual) return assumed === actual;
      return assumed.id === undefined || [actual.id, ...ids].map(String).includes(String(assumed.id));
    };
    const open = run.pending?.filter((pending) => !isAnswered(pending));
    run.pending = open?.length ? open : undefined;
    this.answered.clear();
  }
}
