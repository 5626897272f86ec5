import type { Lookup } from '../../language/lookup';
import { isBlank } from '../../language/values';
import { findModel, lookupOf } from '../models';
import type { Pending, Run } from '../run';
import type { Probe, Scalar, StoreRequest } from '../store';
import { isFoundByColumn, ownRecord } from './own-record';
import { inputsOf, lacksValues, limitColumnOf, type Target } from './scopes';
import { targetsOf } from './values';

/** Finds the model of each rule, and the record being updated, which all of the rule's uses in a request share. */
export class Targets {
  private readonly targets = new Map<Lookup, Target>();
  private readonly searches = new Map<string, Promise<(string | number)[]> | undefined>();

  constructor(
    private readonly run: Run,
    private readonly request: StoreRequest,
  ) {}

  /** Finds the records that a column names, and reads what partial updates left out. Call it before `of`. */
  async load(all: readonly Pending[]): Promise<void> {
    const { run } = this;
    const sought: Pending[] = [];
    const wanting = new Map<Target, Pending>();
    for (const pending of all) {
      const lookup = lookupOf(pending.check);
      if (!this.targets.has(lookup)) {
        const model = findModel(lookup, run.setup.store);
        const record = ownRecord(lookup, model, run);
        this.targets.set(lookup, { lookup, model, record });
        if (record && isFoundByColumn(lookup, model, run)) sought.push(pending);
      }
      const target = this.of(pending);
      if (target.record && lacksValues(pending, target, run.setup.store)) wanting.set(target, pending);
    }
    if (sought.length > 0) await Promise.all(sought.map((pending) => this.find(pending)));
    if (wanting.size > 0) await Promise.all([...wanting].map(([target, pending]) => this.read(target, pending)));
  }

  of({ check }: Pending): Target {
    return this.targets.get(lookupOf(check)) as Target;
  }

  private async read(target: Target, pending: Pending): Promise<void> {
    const { lookup, model, record } = target;
    const more = lookup.total ? limitColumnOf(pending, model) : lookup.column;
    const columns = more === undefined ? lookup.inputs : [more, ...lookup.inputs];
    if (record) target.stored = await model.read?.(record, columns, this.request);
  }

  /**
   * A scope from `_ctx`, such as a tenant, says where the record is. One from the body says where it is going, so that
   * and `where` only choose among several records.
   */
  private async find(pending: Pending): Promise<void> {
    const target = this.of(pending);
    const { scope, where, selfColumn } = target.lookup;
    const named = { [selfColumn as string]: target.record?.id as Scalar };
    const scopeIn = (isInContext: boolean): Probe['scope'] =>
      Object.fromEntries(
        inputsOf(pending).flatMap(({ column, path, value }) => {
          const [only, ...more] = (!isBlank(value) && targetsOf(value, this.run.setup.store)) || [];
          const counts = scope.includes(column) && (path.from === 'context') === isInContext;
          return counts && only !== undefined && more.length === 0 ? [[column, only]] : [];
        }),
      );
    let ids = await this.search(target, { ...scopeIn(true), ...named });
    if (ids.length > 1) {
      const fixed = where.filter(([column]) => where.filter(([other]) => other === column).length === 1);
      ids = await this.search(target, { ...Object.fromEntries(fixed), ...scopeIn(false), ...scopeIn(true), ...named });
      target.isAmbiguous = ids.length !== 1;
    }
    target.record = ids.length === 1 ? { id: ids[0] } : undefined;
  }

  private async search({ model }: Target, values: Probe['scope']): Promise<(string | number)[]> {
    const key = JSON.stringify([model.name, values]);
    if (!this.searches.has(key)) this.searches.set(key, model.find?.(values, this.request));
    const ids = await this.searches.get(key);
    if (!Array.isArray(ids))
      throw new Error(`The store did not give a list of the ids that it found in ${model.name}.`);
    return ids;
  }
}
