import type { RelationInput, Scalar } from '../../engine/store';
import { hasOwn, isBlank, isObject, isPlainObject, own, type Fields } from '../../language/values';

/** What a write asks of a relation or a media field. With `set`, Strapi ignores the other two. */
export interface Operations {
  set?: unknown[];
  connect: unknown[];
  disconnect: unknown[];
}

const itemsOf = (input: unknown): unknown[] => [input].flat(Infinity).filter((item) => !isBlank(item));

/** An object that names no entry itself. */
export const isOperations = (input: unknown): input is Fields =>
  isPlainObject(input) && !('id' in input) && !('documentId' in input);

/** Reads any form: `null`, an id, an entry, a list of those, or `{ connect, disconnect, set }`. */
export function operationsOf(input: unknown): Operations {
  if (!isOperations(input)) return { set: itemsOf(input), connect: [], disconnect: [] };
  const set = input.set ? itemsOf(input.set) : undefined;
  return { set, connect: itemsOf(input.connect), disconnect: itemsOf(input.disconnect) };
}

/** It neither links nor unlinks. The admin panel sends that for a relation that was not edited. */
export const isUntouched = ({ set, connect, disconnect }: Operations): boolean =>
  set === undefined && connect.length + disconnect.length === 0;

/** How one version of Strapi reads a relation. */
export interface RelationSyntax {
  /** The keys by which an object names a record. The first that is there wins. */
  keys: readonly string[];
  /** Whether it knows `connect`, `disconnect` and `set`. */
  operations: boolean;
}

export const OPERATIONS = ['connect', 'disconnect', 'set'];

const isId = (value: unknown): value is string | number => typeof value === 'string' || Number.isFinite(value);

/** `undefined` unless every item names a record by one of the `usable` keys. */
function idsOf(items: readonly unknown[], keys: readonly string[], usable: readonly string[]): Scalar[] | undefined {
  const ids = items.map((item) => {
    if (!isObject(item)) return item;
    const key = keys.find((name) => own(item, name));
    return key !== undefined && usable.includes(key) ? item[key] : undefined;
  });
  return ids.every(isId) ? ids : undefined;
}

/** Reads `{ id }`, `{ connect: […] }` and the like. Any other object, such as `{ $ne: null }`, is no relation. */
export function readRelation(
  { keys, operations }: RelationSyntax,
  value: object,
  column = 'id',
): RelationInput | undefined {
  if (!keys.includes(column)) return undefined;
  const usable = column === 'documentId' ? [column] : keys;
  if (keys.some((key) => hasOwn(value, key))) {
    const targets = idsOf([value], keys, usable);
    return targets && { targets, untouched: false };
  }

  const given = Object.keys(value).filter((key) => key !== 'options');
  if (!operations || given.length === 0 || !given.every((key) => OPERATIONS.includes(key))) return undefined;
  const asked = operationsOf(value);
  const targets = idsOf([...(asked.set ?? []), ...asked.connect], keys, usable);
  if (!targets || !idsOf(asked.disconnect, keys, keys)) return undefined;
  return { targets, untouched: isUntouched(asked), mayStay: targets.length === 0 && !asked.set };
}
