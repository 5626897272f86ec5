import type { Workspace } from '../engine/workspace';
import type { VariantFlags } from '../language/plan';
import { isObject } from '../language/values';

/** What a validator was compiled from, so that a route can take it with flags of its own. */
export interface Origin {
  workspace: Workspace;
  source: unknown;
  flags: VariantFlags;
}

const origins = new WeakMap<object, Origin>();

export function remember<Compiled extends object>(validator: Compiled, origin: Origin): Compiled {
  origins.set(validator, origin);
  return validator;
}

export const originOf = (validator: unknown): Origin | undefined =>
  isObject(validator) ? origins.get(validator) : undefined;
