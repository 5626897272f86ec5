import { distance } from 'fastest-levenshtein';
import type { VariantFlags } from '../language/plan';
import { inside, Mistake, unknownName, type Problems, type Spot } from '../language/problems';
import { isObject, own } from '../language/values';

/** Where a request's fields are: under `data`, or in the body itself. */
export type Root = 'data' | 'body';

/** What the `validate*` keys of a route's `config` ask for. */
export interface RouteValidation {
  /** A dot path or an inline validator, not yet checked. */
  source: unknown;
  flags: VariantFlags;
  root?: Root;
  /** The route answers live forms. */
  live?: boolean;
  /** Where `validate` is written. */
  spot: Spot;
}

const ROOTS: readonly Root[] = ['data', 'body'];

const FLAGS = {
  validate_ignore_required: 'ignoreRequired',
  validate_ignore_required_when: 'ignoreRequiredWhen',
  validate_ignore_required_if: 'ignoreRequiredIf',
  validate_partial: 'partial',
} as const;

const ROUTE_KEYS = ['validate', 'validate_root', 'validate_live', ...Object.keys(FLAGS)];

/** A key that is ours, or a slip of the hand away from `validate`: a route must not go unguarded for a typo. */
export const isRouteKey = (key: string): boolean =>
  /^validate(?:$|[_A-Z-])/.test(key) || distance(key, 'validate') === 1;

/** Also `validator`, `validation` and the like. Another plugin may own such a key, so it cannot be refused. */
export const isNearRouteKey = (key: string): boolean =>
  isRouteKey(key) || /^validat(?:ors?|ions?|e)(?:$|[_-])/i.test(key) || distance(key.toLowerCase(), 'validate') <= 2;

/** Reports a key of ours that is on the route itself, where it would silently do nothing. */
export function refuseStrayKeys(route: unknown, spot: Spot, problems: Problems): void {
  const stray = ROUTE_KEYS.filter((key) => isObject(route) && key in route);
  for (const key of stray) problems.add(inside(spot, key), `"${key}" belongs in the route's "config".`);
  if (stray.length === 0) warnOfSlips(route, spot, problems);
}

/** Warns of a route that seems to ask for validation and gets none. */
export function warnOfSlips(route: unknown, spot: Spot, problems: Problems): void {
  const keysOf = (holder: unknown): string[] => (isObject(holder) ? Object.keys(holder) : []);
  const configured = keysOf(own(route, 'config'));
  if (configured.includes('validate')) return;
  for (const key of configured.filter((one) => isNearRouteKey(one) && !isRouteKey(one)))
    problems.warn(inside(spot, 'config', key), new Mistake(`"${key}" does not validate the route.`, 'validate'));
  for (const key of keysOf(route).filter(isNearRouteKey))
    problems.warn(inside(spot, key), `"${key}" does not validate the route. Put "validate" in its "config".`);
}

/** Reads a route's `config`, which is at `spot`. `undefined` if it asks for no validation. */
export function readRouteConfig(config: unknown, spot: Spot, problems: Problems): RouteValidation | undefined {
  if (!isObject(config)) return undefined;
  const keys = Object.keys(config).filter(isRouteKey);
  problems.checkKeys(spot, Object.fromEntries(keys.map((key) => [key, true])), ROUTE_KEYS, 'route key');
  // `undefined` is most likely a validator that failed to import, so the key counts, not its value.
  if (!keys.includes('validate')) {
    for (const key of keys.filter((one) => ROUTE_KEYS.includes(one) && config[one]))
      problems.warn(inside(spot, key), `"${key}" does nothing on a route without "validate".`);
    return undefined;
  }

  const flags: VariantFlags = {};
  for (const [key, flag] of Object.entries(FLAGS)) {
    const value = config[key];
    if (typeof value === 'boolean') flags[flag] = value;
    else if (value !== undefined) problems.add(inside(spot, key), `"${key}" is true or false.`);
  }
  const root = ROOTS.find((known) => known === config.validate_root);
  if (!root && config.validate_root !== undefined) {
    problems.add(inside(spot, 'validate_root'), unknownName('"validate_root"', String(config.validate_root), ROOTS));
  }
  const { validate_live: live = false } = config;
  if (typeof live !== 'boolean') problems.add(inside(spot, 'validate_live'), '"validate_live" is true or false.');
  return { source: config.validate, flags, root, live: live === true, spot: inside(spot, 'validate') };
}
