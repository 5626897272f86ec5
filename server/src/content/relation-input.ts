import type { RelationInput, Scalar } from '../engine/store';
import { hasOwn, isObject, own } from '../language/values';

/** How one version of Strapi reads a relation. */
export interface RelationSyntax {
  /** The keys by which an object names a record. The first that is there wins. */
  keys: readonly string[];
  /** Whether it knows `connect`, `disconnect` and `set`. */
  operations: boolean;
}

const OPERATIONS = ['connect', 'disconnect', 'set'];

const isId = (value: unknown): value is string | number => typeof value === 'string' || Number.isFinite(value);

/** `undefined` unless every item names a record by one of the `usable` keys. */
function idsOf(items: unknown, keys: readonly string[], usable: readonly string[]): Scalar[] | undefined {
  const ids = (Array.isArray(items) ? (items as unknown[]) : items ? [items] : []).map((item) => {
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
  const set = idsOf(own(value, 'set'), keys, usable);
  const connect = idsOf(own(value, 'connect'), keys, usable);
  const disconnect = idsOf(own(value, 'disconnect'), keys, keys);
  if (!set || !connect || !disconnect) return undefined;
  const targets = [...set, ...connect];
  const linksNothing = targets.length === 0 && !own(value, 'set');
  return { targets, untouched: linksNothing && disconnect.length === 0, mayStay: linksNothing };
}
