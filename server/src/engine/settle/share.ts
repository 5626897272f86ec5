/** What the written record adds to a total. */
import type { Total } from '../../language/lookup';
import { groupBy, isBlank } from '../../language/values';
import { toExact, type Exact } from '../../rules/decimals';
import { Keys } from '../claims/keys';
import type { Pending, Run } from '../run';
import type { Scalar, StoreColumn, Tally } from '../store';
import { inputsOf, outcomesOf, showsEntry, unsentValue, type Input, type Target } from './scopes';

export type Share = Pick<Tally, 'sum' | 'span'> & { amount: Exact };

export const whereOf = ({ lookup }: Target): Tally['where'] =>
  Object.fromEntries(
    [...groupBy(lookup.where, ([column]) => column)].map(([column, all]) => [column, all.map(([, value]) => value)]),
  );

const inputFor = (pending: Pending, wanted: string): Input =>
  inputsOf(pending).find(({ column }) => column === wanted) as Input;

/**
 * False only if the record is sure not to match `where`. Values are compared as their claims are, since `CONFIRMED`
 * matches `confirmed` in some databases, and a link has several names.
 */
export async function mayCount(pending: Pending, target: Target, run: Run): Promise<boolean> {
  const { lookup, model, stored } = target;
  for (const [column, wanted] of Object.entries(whereOf(target))) {
    const input = inputFor(pending, column);
    const isLeftToHandler =
      input.value === undefined &&
      !stored &&
      !showsEntry(run, model) &&
      lookup.total?.undeclared.includes(column) &&
      unsentValue(target, column, run) === undefined;
    const outcomes = isLeftToHandler ? undefined : outcomesOf(input, target, run);
    if (!outcomes) continue;
    const keys = new Keys(model, column);
    const keysOf = (values: readonly (Scalar | null)[]): string[] | Promise<string[]> =>
      keys.of(values.map((value) => ({ value: isBlank(value) ? null : value, scope: {} })));
    const [held, listed] = await Promise.all([keysOf(outcomes), keysOf(wanted)]);
    if (held.length > 0 && !held.some((key) => listed.includes(key))) return false;
  }
  return true;
}

/** As the column will round it. A column spells numbers as doubles, so what it leaves alone keeps its own digits. */
function amountOf(value: Scalar, column: StoreColumn | undefined): Exact {
  const stored = column ? column.read(value) : value;
  const sent = toExact(value);
  return Number(stored) === Number(sent) ? sent : toExact(stored);
}

/** `undefined` if a value cannot be read, and `null` if the record has no span. */
export function shareOf(pending: Pending, target: Target, run: Run): Share | null | undefined {
  const { lookup, model } = target;
  const { columns } = lookup.total as Total;
  const values: (Scalar | null)[] = [];
  for (const name of columns) {
    const [value, ...more] = outcomesOf(inputFor(pending, name), target, run) ?? [];
    if (value === undefined || more.length > 0) return undefined;
    const column = model.column?.(name);
    if (value !== null && !isBlank(value) && column && column.read(value) === undefined) return undefined;
    values.push(isBlank(value) ? null : value);
  }

  const [[first, second], [starts = null, ends = null]] = [columns, values];
  if (first === undefined) return { amount: 1 };
  if (second !== undefined)
    return starts === null && ends === null ? null : { amount: 1, span: { columns: [first, second], starts, ends } };
  const amount = starts === null ? 0 : amountOf(starts, model.column?.(first));
  return Number.isNaN(amount) ? undefined : { amount, sum: first };
}
