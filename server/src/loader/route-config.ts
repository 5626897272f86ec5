import { existsSync } from 'fs';
import type { VariantFlags } from '../language/plan';
import { inside, unknownName, type Problems, type Spot } from '../language/problems';
import { isObject, own, type Fields } from '../language/values';
import { isRouteKey, lintRouteFlags, lintRouteKeys } from '../lint/route-keys';
import { readJsonFile } from './json-file';

/** Where a request's fields are: under `data`, or in the body itself. */
export type Root = 'data' | 'body';

/** Gives the record that a request changes, or a promise of it. `false` says that the route only creates. */
export type PreviousFlag<Context = never> = false | ((ctx: Context) => unknown);

export const isPreviousFlag = (value: unknown): value is PreviousFlag => value === false || typeof value === 'function';

/** One key, which a form can spell: `user` in `user[name]`. */
export const isEnvelope = (value: unknown): value is string =>
  typeof value === 'string' && /^[^.[\]]+$/.test(value) && value !== '__proto__';

export const ENVELOPE_FORM = 'is the one key of the body that holds the fields, such as "user"';

/** What the `validate*` keys of a route's `config` ask for. */
export interface RouteValidation {
  /** A dot path or an inline validator, not yet checked. */
  source: unknown;
  flags: VariantFlags;
  root?: Root;
  /** The key that the fields are under. */
  envelope?: string;
  /** The route answers live forms. */
  live?: boolean;
  previous?: PreviousFlag;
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

const ROUTE_KEYS = [
  'validate',
  'validate_root',
  'validate_envelope',
  'validate_live',
  'validate_previous',
  ...Object.keys(FLAGS),
];

/** The router ignores case and the names of parameters. */
export const patternOf = (path: string): string => path.toLowerCase().replace(/:\w+/g, ':');

/** The place of a route that is written in code. */
export const spotOfRoute = (method: string, path: string): Spot => ({
  origin: { file: `route ${method} ${path}` },
  path: [],
});

/** The entries of a `routes.json`. `isOurs` is false for a file that may be another tool's, whose form is no mistake. */
export function readRouteFile(file: string, problems: Problems, isOurs = true): { route: unknown; spot: Spot }[] {
  const json = existsSync(file) ? readJsonFile(file, problems) : undefined;
  const routes = own(json?.value, 'routes');
  if (json && isOurs && !Array.isArray(routes)) problems.add(json.spot, 'Expected { "routes": [ … ] }.');
  if (!json || !Array.isArray(routes)) return [];
  return routes.map((route: unknown, index) => {
    const spot = inside(json.spot, 'routes', index);
    refuseStrayKeys(route, spot, problems);
    return { route, spot };
  });
}

/** Reports a key of ours that is on the route itself, where it would silently do nothing. */
export function refuseStrayKeys(route: unknown, spot: Spot, problems: Problems): void {
  const stray = ROUTE_KEYS.filter((key) => isObject(route) && key in route);
  for (const key of stray) problems.add(inside(spot, key), `"${key}" belongs in the route's "config".`);
  if (stray.length === 0) lintRouteKeys(route, spot, problems);
}

/** Reads a route's `config`, which is at `spot`. `undefined` if it asks for no validation. */
export function readRouteConfig(config: unknown, spot: Spot, problems: Problems): RouteValidation | undefined {
  if (!isObject(config)) return undefined;
  const keys = Object.keys(config).filter(isRouteKey);
  problems.checkKeys(spot, Object.fromEntries(keys.map((key) => [key, true])), ROUTE_KEYS, 'route key');
  // `undefined` is most likely a validator that failed to import, so the key counts, not its value.
  if (!keys.includes('validate')) {
    const flags = keys.filter((key) => ROUTE_KEYS.includes(key) && config[key]);
    lintRouteFlags(flags, spot, problems);
    return undefined;
  }

  const flags: VariantFlags = {};
  for (const [key, flag] of Object.entries(FLAGS)) {
    const value = config[key];
    if (typeof value === 'boolean') flags[flag] = value;
    else if (value !== undefined) problems.add(inside(spot, key), `"${key}" is true or false.`);
  }
  const place = readPlace(config, spot, problems);
  const { validate_live: live = false } = config;
  if (typeof live !== 'boolean') problems.add(inside(spot, 'validate_live'), '"validate_live" is true or false.');
  const previous = isPreviousFlag(config.validate_previous) ? config.validate_previous : undefined;
  if (previous !== config.validate_previous) {
    problems.add(inside(spot, 'validate_previous'), '"validate_previous" is a function of the context, or false.');
  }
  return { source: config.validate, flags, ...place, live: live === true, previous, spot: inside(spot, 'validate') };
}

/** An envelope is a key of the body itself, so it also says that the fields are not under Strapi's `data`. */
function readPlace(config: Fields, spot: Spot, problems: Problems): Pick<RouteValidation, 'root' | 'envelope'> {
  const { validate_root: written, validate_envelope: envelope } = config;
  const root = ROOTS.find((known) => known === written);
  if (!root && written !== undefined) {
    problems.add(inside(spot, 'validate_root'), unknownName('"validate_root"', String(written), ROOTS));
  }
  if (envelope === undefined) return { root };

  const at = inside(spot, 'validate_envelope');
  if (!isEnvelope(envelope)) problems.add(at, `"validate_envelope" ${ENVELOPE_FORM}.`);
  else if (root === 'data' && envelope !== root) problems.add(at, 'The fields cannot also be under the root "data".');
  else return { root: envelope === 'data' ? envelope : 'body', envelope };
  return { root };
}
