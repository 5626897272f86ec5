/** Routes that seem to ask for validation and get none. */
import { distance } from 'fastest-levenshtein';
import { inside, type Problems, type Spot } from '../language/problems';
import { isObject, own } from '../language/values';

/** A key that is ours, or a slip of the hand away from `validate`: a route must not go unguarded for a typo. */
export const isRouteKey = (key: string): boolean =>
  /^validate(?:$|[_A-Z-])/.test(key) || distance(key, 'validate') === 1;

/** Also `validator`, `validation` and the like. Another plugin may own such a key, so it cannot be refused. */
export const isNearRouteKey = (key: string): boolean =>
  isRouteKey(key) || /^validat(?:ors?|ions?|e)(?:$|[_-])/i.test(key) || distance(key.toLowerCase(), 'validate') <= 2;

export function lintRouteKeys(route: unknown, spot: Spot, problems: Problems): void {
  const keysOf = (holder: unknown): string[] => (isObject(holder) ? Object.keys(holder) : []);
  const configured = keysOf(own(route, 'config'));
  if (configured.includes('validate')) return;
  const warn = (at: Spot, key: string, advice: string, suggestion?: string): void =>
    problems.warn(inside(at, key), 'unvalidated-route', `"${key}" does not validate the route.${advice}`, suggestion);
  for (const key of configured)
    if (isNearRouteKey(key) && !isRouteKey(key)) warn(inside(spot, 'config'), key, '', 'validate');
  for (const key of keysOf(route)) if (isNearRouteKey(key)) warn(spot, key, ' Put "validate" in its "config".');
}

export function lintRouteFlags(flags: readonly string[], spot: Spot, problems: Problems): void {
  for (const key of flags)
    problems.warn(inside(spot, key), 'unvalidated-route', `"${key}" does nothing on a route without "validate".`);
}
