import type { Lookup } from '../../language/rule';
import { isBlank, isObject } from '../../language/values';
import { findModel, lookupOf } from '../models';
import type { Pending, Run } from '../run';
import type { Probe, RecordKey, Scalar, StoreModel, StoreRequest } from '../store';
import type { Budget } from './budget';
import { ownRecord } from './own-record';
import { targetsOf } from './values';

type Stored = Record<string, Scalar | null> | undefined;

/** What all the uses of one rule in a request share. */
interface Subject {
  lookup: Lookup;
  model: StoreModel;
  record: RecordKey | undefined;
  stored?: Stored;
}

/** The distinct probes of one column, which are one query. */
class Batch {
  private readonly probes: Probe[] = [];
  private readonly positions = new Map<string, number>();
  private answers: boolean[] = [];

  constructor(
    private readonly model: StoreModel,
    private readonly column: string,
    private readonly budget: Budget,
  ) {}

  add(probe: Probe): number {
    const key = JSON.stringify(probe);
    let position = this.positions.get(key);
    if (position === undefined) {
      this.budget.spend();
      this.positions.set(key, (position = this.probes.push(probe) - 1));
    }
    return position;
  }

  async ask(request: StoreRequest): Promise<void> {
    if (this.probes.length === 0) return;
    const answers = await this.model.has(this.column, this.probes, request);
    // A missing answer would otherwise read as "free".
    if (!Array.isArray(answers) || this.probes.some((_, position) => typeof answers[position] !== 'boolean')) {
      throw new Error(`The store did not give one boolean for each value of ${this.model.name}.${this.column}.`);
    }
    this.answers = answers;
  }

  found(position: number): boolean {
    return this.answers[position] === true;
  }
}

/** Answers a request's `exists`, `unexists` and `available`, with one query for each model and column. */
export class Lookups {
  private readonly subjects = new Map<Lookup, Subject>();
  private readonly batches = new Map<string, Batch>();
  private readonly request: StoreRequest;

  constructor(
    private readonly run: Run,
    private readonly budget: Budget,
  ) {
    this.request = { contentLocale: run.context.contentLocale };
  }

  /** Reads what partial updates left out. Call it before `plan`. */
  async readStored(all: readonly Pending[]): Promise<void> {
    const wanting = new Set(all.filter((pending) => this.lacksValues(pending)).map((pending) => this.subject(pending)));
    const read = async (subject: Subject): Promise<void> => {
      const { lookup, model, record } = subject;
      if (record) subject.stored = await model.read?.(record, [lookup.column, ...lookup.scope], this.request);
    };
    await Promise.all([...wanting].map(read));
  }

  /** Adds a rule's probes to their batch. The function that it returns gives the verdict, once `ask` is done. */
  plan(pending: Pending): () => boolean {
    const { lookup, model, record, stored } = this.subject(pending);
    const wanted = pending.check.rule.lookup;
    const value = pending.value === undefined ? stored?.[lookup.column] : pending.value;
    if (pending.value === undefined && wanted === 'others' && isBlank(value)) return () => true;

    const values = targetsOf(value, wanted === 'found' ? this.run.setup.store : undefined, lookup.column);
    const scopes = this.scopes(pending, stored);
    if (!values || !scopes) return () => false;

    const batch = this.batch(model, lookup.column);
    const { ignoreCase, published } = lookup;
    const except = wanted === 'others' ? record : undefined;
    const positions = scopes.flatMap((scope) =>
      [...new Set(values)].map((one) => batch.add({ value: one, scope, ignoreCase, published, except })),
    );
    return () => positions.every((position) => batch.found(position) === (wanted === 'found'));
  }

  async ask(): Promise<void> {
    await Promise.all([...this.batches.values()].map((batch) => batch.ask(this.request)));
  }

  private subject({ check }: Pending): Subject {
    const lookup = lookupOf(check);
    let subject = this.subjects.get(lookup);
    if (!subject) {
      const model = findModel(lookup, this.run.setup.store);
      this.subjects.set(lookup, (subject = { lookup, model, record: ownRecord(lookup, model, this.run.context) }));
    }
    return subject;
  }

  private batch(model: StoreModel, column: string): Batch {
    const key = `${model.name}\0${column}`;
    const batch = this.batches.get(key) ?? new Batch(model, column, this.budget);
    this.batches.set(key, batch);
    return batch;
  }

  private lacksValues(pending: Pending): boolean {
    return pending.value === undefined || sentScope(pending).some((value) => this.stays(value) !== 'no');
  }

  /** Whether the stored value of a column outlasts a write that sends `value` for it. */
  private stays(value: unknown): 'yes' | 'no' | 'maybe' {
    const relation = isObject(value) ? this.run.setup.store?.relation?.(value) : undefined;
    return value === undefined || relation?.untouched ? 'yes' : relation?.mayStay ? 'maybe' : 'no';
  }

  /**
   * Every scope that the record may be in after the write. `undefined` if a scope is not one scalar, in which case
   * nothing can be said to be free within it.
   */
  private scopes(pending: Pending, stored: Stored): Probe['scope'][] | undefined {
    let scopes: Probe['scope'][] = [{}];
    const sent = sentScope(pending);
    for (const [index, column] of lookupOf(pending.check).scope.entries()) {
      const stays = this.stays(sent[index]);
      const value = stays === 'no' ? sent[index] : stored?.[column];
      const targets = value === undefined || value === null ? [] : targetsOf(value, this.run.setup.store);
      if (!targets || targets.length > 1) return undefined;
      const outcomes = stays === 'maybe' ? [targets[0] ?? null, null] : [targets[0] ?? null];
      scopes = scopes.flatMap((scope) => outcomes.map((outcome) => ({ ...scope, [column]: outcome })));
    }
    return scopes;
  }
}

const sentScope = ({ args }: Pending): unknown[] => (args as unknown[]).slice(1);
