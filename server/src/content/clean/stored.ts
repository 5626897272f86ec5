/** What the transforms are told of the stored entry. They change what a write sends, and never what is stored. */
import type { Keys } from '../../engine/context';
import { own } from '../../language/values';
import { isSentBack } from '../merge/columns';
import type { Patch } from '../merge/patch';
import { same } from '../merge/same';
import { defaultOf } from '../schema';

/** The value is the stored one, sent back or left out. */
export function isStored(patch: Patch, keys: Keys, value: unknown): boolean {
  const { holder, key, attribute, below } = patch.locate(keys);
  const stored = own(holder.previous, key);
  if (!attribute || stored === undefined) return false;
  if (below.length === 0) return value === undefined ? holder.keeps(key) : isSentBack(attribute, value, stored);
  if (attribute.type !== 'json') return false;
  const there = below.reduce<unknown>(own, stored);
  // A copy has the keys of its source that the data leaves out.
  if (value === undefined && holder.manner === 'copies') return there !== undefined;
  return holder.isAsStored(key) || (value !== undefined && same(value, there));
}

/** The value that an attribute will have if the write leaves it out. */
export function valueIfLeftOut(patch: Patch, keys: Keys): unknown {
  const { holder, key, below } = patch.locate(keys);
  if (below.length > 0) return undefined;
  return holder.keeps(key) ? own(holder.previous, key) : defaultOf(holder.schema, key);
}
