import { isDate, isObject, listOf, objectIdText } from '../../language/values';
import type { Scalar, Store } from '../store';

/** A value that may be sent to a database, or `undefined`. */
export function toScalar(value: unknown): Scalar | undefined {
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number') return Number.isFinite(value) ? value : undefined;
  if (isDate(value)) return Number.isNaN(value.getTime()) ? undefined : value.toISOString();
  return objectIdText(value);
}

/** All that a scalar, a list or a relation input names; `undefined` if any of it is not a scalar. */
export function targetsOf(value: unknown, store?: Store, column?: string): Scalar[] | undefined {
  const targets: Scalar[] = [];
  for (const item of listOf(value)) {
    const scalar = toScalar(item);
    const named = scalar === undefined ? isObject(item) && store?.relation?.(item, column)?.targets : [scalar];
    if (!named) return undefined;
    for (const target of named) targets.push(target);
  }
  return targets;
}
