/** Where a record will be after a write, from what the request sends and what is stored. */
import { fieldsReadBy } from '../../language/bind';
import type { FieldPath } from '../../language/field-path';
import type { Lookup } from '../../language/lookup';
import { isBlank, isObject } from '../../language/values';
import { lookupOf } from '../models';
import type { Pending, Run } from '../run';
import type { Probe, RecordKey, Scalar, Store, StoredValues, StoreModel } from '../store';
import type { Budget } from './budget';
import { targetsOf } from './values';

/** The model that a rule looks in, and the record being updated. */
export interface Target {
  lookup: Lookup;
  model: StoreModel;
  record: RecordKey | undefined;
  stored?: StoredValues;
  /** `self` names several records, so what the request leaves out is not known. */
  isAmbiguous?: boolean;
}

/** A column, and what the field that stands for it holds. */
export interface Input {
  column: string;
  path: FieldPath;
  value: unknown;
}

export function inputsOf({ check, args }: Pending): Input[] {
  const [paths, values] = [check.params as FieldPath[], args as unknown[]];
  return lookupOf(check).inputs.map((column, at) => ({
    column,
    path: paths[at + 1] as FieldPath,
    value: values[at + 1],
  }));
}

/** The field that gives a total's limit, if one does. */
export const limitPathOf = ({ check }: Pending): FieldPath | undefined =>
  fieldsReadBy(check)[lookupOf(check).inputs.length];

/** The record may keep its limit in a column of its own, which a partial update need not send. */
export function limitColumnOf(pending: Pending, { columns }: StoreModel): string | undefined {
  const text = limitPathOf(pending)?.text;
  return text !== undefined && columns.includes(text) ? text : undefined;
}

/** Whether the stored value of a column outlasts a write that sends `value` for it. */
function stays(value: unknown, store: Store | undefined): 'yes' | 'no' | 'maybe' {
  const relation = isObject(value) ? store?.relation?.(value) : undefined;
  return value === undefined || relation?.untouched ? 'yes' : relation?.mayStay ? 'maybe' : 'no';
}

/** A guest has no user, and a validator may serve routes with different parameters. Any other gap in `_ctx` is a fault. */
const mayBeAbsent = ({ keys: [part] }: FieldPath): boolean => part === 'user' || part === 'params';

const isLost = ({ path, value }: Input): boolean =>
  path.from === 'context' && (mayBeAbsent(path) ? value === undefined : isBlank(value));

export const lacksValues = (pending: Pending, { lookup, model }: Target, store: Store | undefined): boolean =>
  (lookup.total ? limitColumnOf(pending, model) !== undefined : pending.value === undefined) ||
  inputsOf(pending).some((input) => isLost(input) || stays(input.value, store) !== 'no');

/** The rules are shown a whole entry of this model, with its defaults, so what that lacks is empty. */
export const showsEntry = ({ history }: Run, { name }: StoreModel): boolean => history.write?.uid === name;

/** A total would miss a new record that its table's default puts in the scope. */
export function unsentValue({ lookup, model, stored }: Target, column: string, run: Run): unknown {
  if (stored || !lookup.total || showsEntry(run, model)) return stored?.[column];
  const described = model.column?.(column);
  const fallback = described?.fallback;
  return fallback !== undefined && described?.read(fallback) !== undefined ? fallback : undefined;
}

/** Each value that a column may have after the write, or each item of its list. `undefined` if that cannot be told. */
export function outcomesOf(input: Input, target: Target, run: Run): (Scalar | null)[] | undefined {
  const { store } = run.setup;
  const kept = isLost(input) ? 'yes' : stays(input.value, store);
  if (kept !== 'no' && !target.stored && (target.isAmbiguous || isLost(input))) return undefined;
  const value = kept === 'no' ? input.value : unsentValue(target, input.column, run);
  const targets = value === undefined || value === null ? [] : targetsOf(value, store);
  const described = target.model.column?.(input.column);
  if (!targets || (targets.length > 1 && !described?.list)) return undefined;
  if (targets.some((one) => !isBlank(one) && described?.cannotRead?.(one))) return undefined;
  return [...new Set(targets.length === 0 || kept === 'maybe' ? [...targets, null] : targets)];
}

/**
 * Every scope that the record may be in after the write. `undefined` if a scope cannot be found, or is not what its column
 * holds, in which case nothing can be said to be free within it.
 */
export function scopesOf(pending: Pending, target: Target, run: Run, budget: Budget): Probe['scope'][] | undefined {
  const { lookup, stored } = target;
  const asksIfFree = !lookup.total && pending.check.rule.lookup !== 'found';
  let scopes: Probe['scope'][] = [{}];
  for (const input of inputsOf(pending).slice(0, lookup.scope.length)) {
    // A value that is free in every scope is free in whichever is meant.
    if (asksIfFree && !stored && isLost(input) && mayBeAbsent(input.path)) continue;
    const outcomes = outcomesOf(input, target, run);
    if (!outcomes) return undefined;
    budget.expect(scopes.length * outcomes.length);
    scopes = scopes.flatMap((scope) => outcomes.map((outcome) => ({ ...scope, [input.column]: outcome })));
  }
  return scopes;
}
