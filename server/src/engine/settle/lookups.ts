import type { Lookup } from '../../language/lookup';
import { isBlank } from '../../language/values';
import type { Hold } from '../claims/hold';
import { claimValues, type UniqueValues } from '../claims/values';
import { findModel, isUnique, lookupOf } from '../models';
import type { Pending, Run } from '../run';
import type { Probe, RecordKey, StoredValues, StoreModel, StoreRequest } from '../store';
import { Batch } from './batch';
import type { Budget } from './budget';
import { ownRecord } from './own-record';
import { lacksValues, scopesOf } from './scopes';
import { targetsOf } from './values';

/** The model that a rule looks in, and the record being updated, which all of its uses in a request share. */
interface Target {
  lookup: Lookup;
  model: StoreModel;
  record: RecordKey | undefined;
  stored?: StoredValues;
}

/** Answers a request's `exists`, `unexists` and `available`, with one query for each model and column. */
export class Lookups {
  private readonly targets = new Map<Lookup, Target>();
  private readonly batches = new Map<string, Batch>();
  private readonly unique: (UniqueValues & { batch: Batch })[] = [];
  private readonly request: StoreRequest;

  constructor(
    private readonly run: Run,
    private readonly budget: Budget,
  ) {
    this.request = { contentLocale: run.context.contentLocale, timeout: run.setup.limits.timeout };
  }

  /** Reads what partial updates left out. Call it before `plan`. */
  async readStored(all: readonly Pending[]): Promise<void> {
    const { store } = this.run.setup;
    const wanting = new Set(all.filter((one) => lacksValues(one, store)).map((pending) => this.target(pending)));
    const read = async (target: Target): Promise<void> => {
      const { lookup, model, record } = target;
      if (record) target.stored = await model.read?.(record, [lookup.column, ...lookup.scope], this.request);
    };
    await Promise.all([...wanting].map(read));
  }

  /** Adds a rule's probes to their batch. The function that it returns gives the verdict, once `ask` is done. */
  plan(pending: Pending): () => boolean {
    const target = this.target(pending);
    const { lookup, model, record, stored } = target;
    const { store } = this.run.setup;
    const wanted = pending.check.rule.lookup;
    const value = pending.value === undefined ? stored?.[lookup.column] : pending.value;
    if (pending.value === undefined && wanted === 'others' && isBlank(value)) return () => true;

    const named = targetsOf(value, wanted === 'found' ? store : undefined, lookup.column);
    const scopes = scopesOf(pending, target, store, this.budget);
    const column = wanted === 'found' ? undefined : model.column?.(lookup.column);
    if (!named || !scopes || named.some((one) => column?.cannotRead?.(one))) return () => false;

    const values = [...new Set(named)];
    this.budget.expect(values.length * scopes.length);
    const options = optionsOf(lookup, model, wanted === 'others' ? record : undefined);
    const probes = scopes.flatMap((scope) => values.map((one) => ({ value: one, scope, ...options })));
    const batch = this.batch(model, lookup.column);
    const positions = probes.map((probe) => batch.add(probe));
    if (isUnique(pending.check)) this.unique.push({ pending, batch, probes });
    return () => positions.every((position) => batch.found(position) === (wanted === 'found'));
  }

  /** With a hold, the values that must be free are claimed first, so that they stay as they are found. */
  async ask(hold?: Hold): Promise<void> {
    const claimed = new Set(hold && this.unique.map(({ batch }) => batch));
    if (hold && claimed.size > 0) await claimValues(hold, this.unique);
    const ask = (batch: Batch): Promise<void> =>
      batch.ask(claimed.has(batch) ? { ...this.request, claimed: true } : this.request);
    await Promise.all([...this.batches.values()].map(ask));
  }

  private target({ check }: Pending): Target {
    const lookup = lookupOf(check);
    let target = this.targets.get(lookup);
    if (!target) {
      const model = findModel(lookup, this.run.setup.store);
      this.targets.set(lookup, (target = { lookup, model, record: ownRecord(lookup, model, this.run.context) }));
    }
    return target;
  }

  private batch(model: StoreModel, column: string): Batch {
    const key = `${model.name}\0${column}`;
    const batch = this.batches.get(key) ?? new Batch(model, column, this.budget);
    this.batches.set(key, batch);
    return batch;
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
