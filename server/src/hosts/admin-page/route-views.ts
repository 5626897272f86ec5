/** What guards each route. */
import { VARIANT_FLAGS } from '../../engine/options';
import { hasBodyRules } from '../../http/expected';
import { snakeCase } from '../../language/names';
import type { Guards } from '../strapi/checkpoint';
import type { Host } from '../strapi/host';
import type { KnownRoute } from '../strapi/route-table';
import { shadowsIn } from '../strapi/shadows';
import type { Overview, RouteStatus, RouteView } from './contract';
import { enforcedOn, routeIdOf, validatorIdOf } from './project';
import { routeWriteOf, type RouteWrite } from './route-writes';

const TAKE_A_BODY = ['POST', 'PUT', 'PATCH', 'ALL'];

/** What most needs a look comes first. */
const ORDER: RouteStatus[] = [
  'closed',
  'unguarded',
  'reported',
  'hidden',
  'unknown',
  'partly',
  'enforced',
  'validated',
];

export type RouteViews = ReadonlyMap<KnownRoute, RouteView>;

function flagsOf(host: Host, { validation }: KnownRoute): string[] {
  if (!validation) return [];
  const { root, envelope, live, previous } = validation;
  const variant = host.variant(validation.flags);
  return [
    ...VARIANT_FLAGS.filter((flag) => variant[flag]).map(snakeCase),
    live && 'live',
    envelope === undefined ? root && `root: ${root}` : `envelope: ${envelope}`,
    previous !== undefined && (previous ? 'previous' : 'previous: false'),
  ].flatMap((flag) => (flag ? `validate_${flag}` : []));
}

/** The ids of the enforced validators that have a say. A delete answers only to `allow` and `current_user`. */
export function enforcedFor(host: Host, { schema, action }: RouteWrite): string[] {
  const ids = enforcedOn(host, schema.uid);
  if (action !== 'delete') return ids;
  const isGuarded = host.enforcement.gates.get(schema.uid)?.guards('delete');
  return isGuarded ? ids.filter((id) => host.workspace.plans.get(id)?.enforce === schema.uid) : [];
}

/** No entry links to a new one yet, so a create can break others only through the links that it makes or takes. */
const protectorsOf = ({ protections }: Guards, { schema, action }: RouteWrite): string[] =>
  protections.watchesOn(schema.uid).flatMap(({ holder, watch: { links, sides, fields, lookedUp, shared } }) => {
    const read = { create: sides, update: [...sides, ...fields, ...lookedUp, ...shared], delete: links }[action];
    return read.length > 0 ? holder : [];
  });

/** Its resolvers write through the Document Service, but an app may add its own. */
const isGraphql = ({ strapi }: Host, { path }: KnownRoute): boolean =>
  strapi.plugin('graphql') !== undefined && path === strapi.config.get('plugin::graphql.endpoint');

function statusOf(host: Host, known: KnownRoute, view: Omit<RouteView, 'status'>, write?: RouteWrite): RouteStatus {
  const { hiddenBy, validator, ignoresBody, reporting = [] } = view;
  const refuses = (id: string): boolean => !reporting.includes(id);
  const [enforced, protectedBy] = [view.enforced.filter(refuses), view.protectedBy.filter(refuses)];
  if (hiddenBy) return 'hidden';
  if (host.closures?.closes(known) || (write && host.closures?.isClosed(write.schema.uid))) return 'closed';
  if (validator !== undefined && refuses(validator) && !ignoresBody) return 'validated';
  if (isGraphql(host, known) && host.enforcement.checkpoint.refusing.gates.size > 0) return 'unknown';
  if (!write || enforced.length + protectedBy.length === 0) return reporting.length > 0 ? 'reported' : 'unguarded';
  if (!write.stock) return 'unknown';
  return enforced.some((id) => host.workspace.plans.get(id)?.enforce === write.schema.uid) ? 'enforced' : 'partly';
}

/** The routes that can change something, outside the admin API, and all those with a validator. */
export function routeViews(host: Host): RouteViews {
  const { strapi, routes } = host;
  const earlierThan = shadowsIn(strapi, routes);

  function viewOf(known: KnownRoute): RouteView {
    const { route, path, guard } = known;
    const [write, earlier] = [routeWriteOf(strapi, route), earlierThan(known)];
    const ignoresBody = guard && TAKE_A_BODY.includes(route.method) && !hasBodyRules(guard.program.plan.body);
    const [validator, enforced] = [validatorIdOf(routes, known), write ? enforcedFor(host, write) : []];
    const { checkpoint } = host.enforcement;
    const protectedBy = write ? protectorsOf(checkpoint.refusing, write) : [];
    const watchedBy = write
      ? protectorsOf(checkpoint.reporting, write).filter((uid) => !protectedBy.includes(uid))
      : [];
    const reporting = [
      ...(validator !== undefined && guard?.program.plan.mode ? [validator] : []),
      ...enforced.filter((id) => host.workspace.plans.get(id)?.mode),
      ...watchedBy,
    ];
    const view: Omit<RouteView, 'status'> = {
      id: routeIdOf(routes, known),
      method: route.method,
      path,
      handler: typeof route.handler === 'string' ? route.handler : undefined,
      validator,
      flags: flagsOf(host, known),
      enforced,
      writes: write?.schema.uid,
      custom: write?.stock === false || undefined,
      protectedBy: [...protectedBy, ...watchedBy],
      reporting: reporting.length > 0 ? reporting : undefined,
      ignoresBody: ignoresBody || undefined,
      hiddenBy: earlier && { method: earlier.method, path: earlier.path, handler: earlier.handler },
    };
    return { ...view, status: statusOf(host, known, view, write) };
  }

  const shown = routes.filter(
    ({ type, route, validation }) => validation ?? (type !== 'admin' && route.method !== 'GET'),
  );
  return new Map(shown.map((known) => [known, viewOf(known)]));
}

export function routeLists(views: RouteViews): Pick<Overview, 'routes' | 'otherRoutes'> {
  const rank = ({ status }: RouteView): number => ORDER.indexOf(status);
  const sorted = [...views].sort(
    ([, a], [, b]) => rank(a) - rank(b) || a.path.localeCompare(b.path) || a.method.localeCompare(b.method),
  );
  const listOf = (isMain: boolean): RouteView[] =>
    sorted.flatMap(([{ type }, view]) =>
      (type === 'content-api' && TAKE_A_BODY.includes(view.method)) === isMain ? view : [],
    );
  return { routes: listOf(true), otherRoutes: listOf(false) };
}
