import type { Lookup } from '../../language/lookup';
import { isBlank } from '../../language/values';
import type { Hold } from '../claims/hold';
import type { FieldRule } from '../field-rule';
import { lookupOf } from '../models';
import type { Pending, Run } from '../run';
import type { Probe, RecordKey, StoreModel, StoreRequest } from '../store';
import type { Budget } from './budget';
import { Queries } from './queries';
import { scopesOf } from './scopes';
import { Targets } from './targets';
import { Totals } from './totals';
import { targetsOf } from './values';
import { failWith, PASSES, UNKNOWN, type Verdict } from './verdict';

/** Answers a request's rules that ask the database, with one query for each model and column, and one for its totals. */
export class Lookups {
  private readonly request: StoreRequest;
  private readonly targets: Targets;
  private readonly queries: Queries;
  private totals: Totals | undefined = undefined;
  private readonly explained = new Map<FieldRule, FieldRule>();

  constructor(
    private readonly run: Run,
    private readonly budget: Budget,
  ) {
    this.request = { contentLocale: run.context.contentLocale, timeout: run.setup.limits.timeout };
    this.targets = new Targets(run, this.request);
    this.queries = new Queries(budget);
  }

  /** Reads what has to be known before the questions can be put. Call it before `plan`. */
  async load(all: readonly Pending[]): Promise<void> {
    for (const pending of all) for (const other of (pending.args as unknown[]).slice(1)) this.budget.use(other);
    await this.targets.load(all);
    const totals = all.filter(({ check }) => lookupOf(check).total);
    if (totals.length === 0) return;
    this.totals = new Totals(this.run, this.targets, this.queries, this.budget);
    await this.totals.load(totals);
  }

  /** Adds a rule's questions to their batch. The function that it returns gives the verdict, once `ask` is done. */
  plan(pending: Pending): Verdict {
    const { run, queries, totals } = this;
    const target = this.targets.of(pending);
    const { lookup, model, record, stored, isAmbiguous } = target;
    if (lookup.total && totals) return totals.plan(pending);

    const wanted = pending.check.rule.lookup;
    const value = pending.value === undefined ? stored?.[lookup.column] : pending.value;
    if (pending.value === undefined && isAmbiguous) return () => failWith(pending, UNKNOWN);
    if (pending.value === undefined && wanted === 'others' && isBlank(value)) return PASSES;

    const named = targetsOf(value, wanted === 'found' ? run.setup.store : undefined, lookup.column);
    const scopes = scopesOf(pending, target, run, this.budget);
    const column = wanted === 'found' ? undefined : model.column?.(lookup.column);
    if (!scopes) return () => failWith(pending, UNKNOWN);
    this.explain(pending);
    if (!named || named.some((one) => column?.cannotRead?.(one))) return () => false;

    const values = [...new Set(named)];
    this.budget.expect(values.length * scopes.length);
    const options = optionsOf(lookup, model, wanted === 'others' ? record : undefined);
    const probes = scopes.flatMap((scope) => values.map((one) => ({ value: one, scope, ...options })));
    const batch = queries.probes(model, lookup.column);
    const positions = probes.map((probe) => batch.add(probe));
    queries.claim(batch, { pending, model, probes });
    return () => positions.every((position) => batch.answer(position) === (wanted === 'found'));
  }

  ask(hold?: Hold): Promise<void> {
    return this.queries.ask(this.request, hold);
  }

  /** Before the verdict, since a value that passes here may still be refused by a unique index. */
  private explain(pending: Pending): void {
    const { rule } = pending;
    pending.rule = this.explained.get(rule) ?? rule.explained(undefined);
    this.explained.set(rule, pending.rule);
  }
}

function optionsOf(lookup: Lookup, model: StoreModel, except: RecordKey | undefined): Omit<Probe, 'value' | 'scope'> {
  const { published, where, anyLocale } = lookup;
  const ignoreCase = lookup.ignoreCase || model.caseless?.includes(lookup.column) === true;
  const options: Omit<Probe, 'value' | 'scope'> = { ignoreCase, published, except };
  if (where.length > 0) options.where = Object.fromEntries(where);
  if (anyLocale) options.anyLocale = true;
  return options;
}
