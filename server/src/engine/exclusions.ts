/** `exclude_when` and `exclude_unless`: the step between the transforms and the check. */
import type { Source } from '../language/definition';
import { hasOwn, isObject, own } from '../language/values';
import type { Keys } from './context';
import { Edited } from './copies';

/** A field that is taken out, whether or not it was sent. */
export interface Excluded {
  source: Source | undefined;
  /** From the root of its part. */
  keys: Keys;
}

/** The value without these fields. Only what leads to one that is there is copied. */
export function withoutExcluded(value: unknown, excluded: Iterable<Excluded>, part?: Source): unknown {
  const edited = new Edited(value);
  for (const { source, keys } of excluded) {
    const above = keys.slice(0, -1);
    const key = keys[keys.length - 1] as string;
    const parent = above.reduce(own, edited.root);
    if (source === part && isObject(parent) && hasOwn(parent, key)) delete edited.holderAt(above)[key];
  }
  return edited.root;
}

/**
 * Takes out the fields whose condition holds. A condition sees an excluded field as absent, as every rule does, so
 * the search is repeated until it finds the same fields twice. Conditions that undo each other end after `rounds`.
 */
export function settleExclusions(sent: unknown, rounds: number, find: (value: unknown) => Excluded[]): Excluded[] {
  let found = find(sent);
  for (let round = 1; round < rounds && found.length > 0; round++) {
    const value = withoutExcluded(sent, found, found[0]?.source);
    const earlier = found;
    found = find(value);
    if (sameFields(found, earlier)) break;
  }
  return found;
}

const sameFields = (a: readonly Excluded[], b: readonly Excluded[]): boolean =>
  a.length === b.length && a.every(({ keys }, at) => sameKeys(keys, b[at]?.keys));

const sameKeys = (a: Keys, b: Keys = []): boolean => a.length === b.length && a.every((key, level) => key === b[level]);

/** Of a path that is kept both as text and as a list of keys, in which each takes the room of a few characters. */
export const lengthOf = (keys: Keys): number => keys.reduce<number>((sum, key) => sum + String(key).length + 4, 0);
