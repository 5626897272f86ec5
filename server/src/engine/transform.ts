/** Helpers of the generated transforms, which run first so that rules, lookups and the controller see one value. */
import type { Field, Shape } from '../language/plan';
import { refuses } from '../language/tiers';
import { hasOwn, isBlank, own, put, type Fields } from '../language/values';
import type { CleaningHooks, Keys } from './context';
import { without } from './copies';

export const expectsBoolean = ({ checks }: Field): boolean =>
  checks.some((check) => check.rule.type === 'boolean' && refuses(check));

export const isBlankText = (value: unknown): boolean => typeof value === 'string' && isBlank(value);

/** When the field is absent, the first of its aliases that is there takes its key. */
export function withAlias(object: Fields, { key, aliases }: Field): Fields {
  const alias = own(object, key) === undefined && aliases.find((other) => hasOwn(object, other));
  if (!alias) return object;
  const copy = { ...without(object, (other) => other === alias) };
  put(copy, key, object[alias]);
  return copy;
}

/** The object with `null` for each blank text, other than under the keys that are spared. */
export function withNulls(object: Fields, spared: ReadonlySet<string>, hooks?: CleaningHooks, keys: Keys = []): Fields {
  let copy = object;
  for (const key of Object.keys(object)) {
    if (!isBlankText(object[key]) || spared.has(key) || hooks?.keepsBlank([...keys, key], object[key])) continue;
    if (copy === object) copy = { ...object };
    copy[key] = null;
  }
  return copy;
}

/** The object without those of its unknown keys that the host lets go. */
export const withoutUnknown = (object: Fields, { known }: Shape, hooks: CleaningHooks, keys: Keys): Fields =>
  without(object, (key) => !known.has(key) && hooks.strips([...keys, key], object[key]));

/** A confirmation with no transforms gets those of its field. Otherwise `trim` would make two equal inputs differ. */
export const sharesTransforms = ({ confirmation, transforms }: Field, { fields }: Shape): boolean =>
  transforms.length > 0 && !fields.some((other) => other.key === confirmation && other.transforms.length > 0);
