/** The ways in which a validator can be tried: on one of its routes, on a write that it is enforced on, or by itself. */
import { hasDrafts, isLocalized, type Schema } from '../../../content/schema';
import { routeValidator, type EntryValidator } from '../../../content/setup/entry-validator';
import type { Program } from '../../../engine/program';
import { fieldsReadBy } from '../../../language/bind';
import { SOURCES, type Source } from '../../../language/definition';
import { CONTEXT_KEY } from '../../../language/field-path';
import { checksOf, type Plan } from '../../../language/plan';
import { own } from '../../../language/values';
import { parametersOf } from '../../../lint/routes';
import { layoutOf } from '../../strapi/entry-write';
import type { Host } from '../../strapi/host';
import type { KnownRoute } from '../../strapi/route-table';
import type { TargetView, Trial } from '../contract';
import { routeIdOf, type Listed } from '../project';
import { enforcedFor } from '../route-views';
import { routeWriteOf, type RouteWrite } from '../route-writes';

interface Common {
  id: string;
  /** What the workspace resolves to the rules that are tried first. */
  source: unknown;
  program: Program;
  /** The content type whose stored entries it can read. */
  schema?: Schema;
  /** Judges the write: of a route, once its own validator has passed the request. */
  enforced?: EntryValidator;
}

export interface RouteTarget extends Common {
  kind: 'route';
  known: KnownRoute;
  write?: RouteWrite;
}

export type Target =
  RouteTarget | (Common & { kind: 'write'; enforced: EntryValidator }) | (Common & { kind: 'alone' });

export const ID_PARAMETERS = ['id', 'documentId'];

export const parametersIn = ({ route, path }: KnownRoute): string[] => parametersOf({ method: route.method, path });

function routeTarget(host: Host, { source }: Listed, known: KnownRoute): RouteTarget[] {
  if (!known.guard) return [];
  const { program } = known.guard;
  const write = routeWriteOf(host.strapi, known.route);
  const { schema: ofEntry } = layoutOf(host.strapi, known);
  const enforced = host.enforcement.gates.get(ofEntry?.uid ?? '')?.validator;
  const schema = ofEntry ?? (known.readDeleted ? write?.schema : undefined);
  return [{ kind: 'route', id: routeIdOf(host.routes, known), source, program, known, write, schema, enforced }];
}

function writeTarget({ enforcement }: Host, uid: string | undefined): Target[] {
  const enforced = enforcement.gates.get(uid ?? '')?.validator;
  if (!enforced) return [];
  const { program, schema } = enforced;
  return [{ kind: 'write', id: schema.uid, source: program.plan.id, program, schema, enforced }];
}

/**
 * The most telling comes first. `holders` are the content types on whose writes the validator holds. Unless it is a
 * type's own, their body is not the one that it describes, so they come last.
 */
export function targetsOf(host: Host, listed: Listed, holders: readonly string[]): [Target, ...Target[]] {
  const { source, plan } = listed;
  const routes = listed.routes.flatMap((known) => routeTarget(host, listed, known));
  const rank = ({ schema, write }: RouteTarget): number => (schema ? 0 : 2) + Number(write?.action !== 'create');
  return [
    ...writeTarget(host, plan.enforce),
    ...routes.sort((a, b) => rank(a) - rank(b)),
    { kind: 'alone', id: 'alone', source, program: host.workspace.program(source, host.variant()) },
    ...holders.flatMap((uid) => (uid === plan.enforce ? [] : writeTarget(host, uid))),
  ] as [Target, ...Target[]];
}

/** A trial that names no target is for the first that takes the entry which it names. */
export function targetFor(host: Host, listed: Listed, trial: Trial): Target | undefined {
  const targets = targetsOf(host, listed, [...host.enforcement.gates.keys()]);
  if (trial.target !== undefined) return targets.find(({ id }) => id === trial.target);
  const namesEntry = entryNamedBy(trial) !== undefined;
  const takesIt = (target: Target): boolean =>
    target.kind === 'route' ? target.known.path.includes('/:') : target.id === listed.plan.enforce;
  return (namesEntry ? targets.find(takesIt) : undefined) ?? targets[0];
}

export const entryNamedBy = ({ documentId, params }: Pick<Trial, 'documentId' | 'params'>): unknown =>
  documentId ?? own(params, 'id') ?? own(params, 'documentId');

export const takesEntry = (target: Target): boolean =>
  target.schema !== undefined && (target.kind !== 'route' || target.write?.action !== 'create');

/** What the role filter is opened with. */
export function entryValidatorOf(
  { strapi, version }: Host,
  { enforced, schema, program }: Target,
): EntryValidator | undefined {
  return enforced ?? (schema && routeValidator({ app: strapi, behavior: version.behavior(strapi), schema }, program));
}

/** Rules of the body reach the other parts through `_ctx`, and a lookup finds its own record by the path's parameters. */
export function sourcesReadBy(plan: Plan): Source[] {
  const context = plan.body.shape?.fields.find(({ key }) => key === CONTEXT_KEY);
  const isRead = (source: Source): boolean =>
    checksOf(plan).some(
      (check) =>
        (source === 'params' && check.rule.lookup === 'others') ||
        fieldsReadBy(check).some(({ from, keys }) => from === 'context' && keys[0] === source),
    );
  return SOURCES.filter((source) => plan[source] ?? (context?.shape?.known.has(source) || isRead(source)));
}

export function targetView(host: Host, target: Target): TargetView {
  const { id, kind, schema, program } = target;
  const type = schema && {
    uid: schema.uid,
    single: schema.kind === 'singleType',
    localized: isLocalized(schema),
    drafts: hasDrafts(schema),
  };
  const view = { id, kind, type, takesEntry: takesEntry(target), reads: sourcesReadBy(program.plan) };
  if (target.kind !== 'route') return kind === 'write' ? { ...view, reads: [] } : view;

  const { known, write, enforced } = target;
  const validators = write ? enforcedFor(host, write) : [];
  // Picking an entry gives its id.
  const isPicked = (name: string): boolean => view.takesEntry && !program.plan.params && ID_PARAMETERS.includes(name);
  const hasParameters = !parametersIn(known).every(isPicked) || known.path.includes('(');
  return {
    ...view,
    reads: view.reads.filter((source) => source !== 'params' || hasParameters),
    wrapper: known.guard?.key,
    then: validators.length > 0 ? { validators, runs: enforced !== undefined } : undefined,
  };
}
