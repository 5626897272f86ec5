import { isAbsolute, relative, sep } from 'path';
import { componentsUnder } from '../../content/setup/composition';
import type { Plan } from '../../language/plan';
import type { Spot } from '../../language/problems';
import type { Host } from '../strapi/host';
import type { KnownRoute } from '../strapi/route-table';

/** A validator of a file, or one that is written inline in a route. */
export interface Listed {
  id: string;
  /** What the workspace resolves: a dot path or a definition. */
  source: unknown;
  plan: Plan;
  spot: Spot;
  routes: KnownRoute[];
}

/** Its method and path. Of several validated routes with the same, the later ones have a number too. */
export function routeIdOf(routes: readonly KnownRoute[], known: KnownRoute): string {
  const { route, path } = known;
  const alike = routes.filter((other) => other.guard && other.route.method === route.method && other.path === path);
  const place = alike.indexOf(known);
  return `${route.method} ${path}${place > 0 ? ` (${place + 1})` : ''}`;
}

/** The id of a route's validator. An inline one is known by its route. */
export const validatorIdOf = (routes: readonly KnownRoute[], known: KnownRoute): string | undefined =>
  known.guard && (known.guard.program.plan.id ?? routeIdOf(routes, known));

/** The ids of the validators that are enforced on a content type, or on one of its components. */
export function enforcedOn({ strapi, workspace, enforcement }: Host, uid: string): string[] {
  const schema = enforcement.gates.get(uid)?.validator.schema;
  const uids = schema ? [uid, ...componentsUnder(schema, strapi.components)] : [];
  return [...workspace.plans].flatMap(([id, { enforce }]) => (enforce && uids.includes(enforce) ? id : []));
}

/** Those that can be used. What is wrong with any other is listed apart. */
export function listValidators({ workspace, routes, closures }: Host): Listed[] {
  const listed = new Map<string, Listed>();
  const ids = new Map(routes.map((known) => [known, validatorIdOf(routes, known)]));
  const add = (id: string, source: unknown, plan: Plan, spot: Spot): void => {
    listed.set(id, { id, source, plan, spot, routes: routes.filter((known) => ids.get(known) === id) });
  };
  for (const [id, plan] of [...workspace.plans].sort(([a], [b]) => a.localeCompare(b)))
    if (!closures?.isBroken(id)) add(id, id, plan, plan.spot);
  for (const known of routes) {
    const [id, inline] = [ids.get(known), known.validation];
    if (id && inline && !listed.has(id)) add(id, inline.source, workspace.plan(inline.source), inline.spot);
  }
  return [...listed.values()];
}

/** Where something is written, without the server's own folders. Nothing, if that is in code. */
export function placeOf({ origin, path }: Spot, root: string): { file?: string; line?: number } {
  if (origin.file === undefined || !origin.locate) return {};
  const file = isAbsolute(origin.file) ? relative(root, origin.file) : origin.file;
  return { file: file.split(sep).join('/'), line: origin.locate(path)?.line };
}
