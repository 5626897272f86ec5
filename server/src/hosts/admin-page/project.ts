import { isAbsolute, relative, sep } from 'path';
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

/** The id of a route's validator. An inline one is known by its route. */
export const validatorIdOf = ({ route, path, guard }: KnownRoute): string | undefined =>
  guard && (guard.program.plan.id ?? `${route.method} ${path}`);

export function listValidators({ workspace, routes }: Host): Listed[] {
  const listed = new Map<string, Listed>();
  const add = (id: string, source: unknown, plan: Plan, spot: Spot): void => {
    listed.set(id, { id, source, plan, spot, routes: routes.filter((known) => validatorIdOf(known) === id) });
  };
  for (const [id, plan] of [...workspace.plans].sort(([a], [b]) => a.localeCompare(b))) add(id, id, plan, plan.spot);
  for (const known of routes) {
    const [id, inline] = [validatorIdOf(known), known.validation];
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
