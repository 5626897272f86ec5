import { PassedRoute } from '../../content/passed-route';
import type { Schema } from '../../content/schema';
import { blameAmong } from '../../content/setup/blame';
import { findEnforced, type Enforced, type EnforcedByMode } from '../../content/setup/enforced';
import { enforcedValidator, type EntryValidator } from '../../content/setup/entry-validator';
import type { Program } from '../../engine/program';
import type { Run } from '../../engine/run';
import type { Workspace } from '../../engine/workspace';
import type { Problems } from '../../language/problems';
import { wordRefusals } from '../editors/refusals';
import { Checkpoint } from './checkpoint';
import { DryGate } from './dry-gate';
import { Gate } from './gate';
import { guardMediaLibrary } from './media-library';
import { guardMediaRemovals, guardMediaSelections } from './media-removals';
import type { Strapi } from './types';
import { keepUserErrors, noteUserErrors } from './users';
import type { Version } from './version';
import { Witness } from './witness';

/** The validators with `enforce` in one Strapi instance. */
export class Enforcement {
  private plans: EnforcedByMode | undefined = undefined;
  readonly checkpoint: Checkpoint;
  /** For each content type, the gate that has all of its validators, whatever their mode. */
  readonly gates = new Map<string, Gate>();
  /** For each of those types, the part of its validator that refuses. That may have no rules. */
  readonly refusers = new Map<string, EntryValidator>();

  constructor(
    private readonly strapi: Strapi,
    private readonly version: Version,
  ) {
    this.checkpoint = new Checkpoint(strapi, version.inLinkTurn);
  }

  register(): void {
    this.version.register?.(this.strapi, this.checkpoint.refusing.gates);
    keepUserErrors(this.strapi);
    guardMediaSelections(this.strapi, this.checkpoint);
  }

  /** Records every mistake in `problems`. Throw them before `start`. */
  check(workspace: Workspace, problems: Problems): void {
    this.plans = findEnforced(workspace, this.strapi, problems);
  }

  /** `isClosed` tells the types whose writes are all refused, for a mistake that `strapi develop` has survived. */
  start(workspace: Workspace, isClosed: (uid: string) => boolean): void {
    const { strapi, version, checkpoint, plans } = this;
    const { refusing } = checkpoint;
    if (!plans) return;
    for (const uid of plans.enforced.keys()) if (!isClosed(uid)) this.addGates(workspace, plans, uid);
    if (this.gates.size === 0) return;
    checkpoint.start(workspace.setup);
    version.guardWrites(strapi, checkpoint);
    guardMediaLibrary(strapi, checkpoint);
    guardMediaRemovals(strapi, checkpoint);
    // Added in `bootstrap`, it is inside the middleware that turns errors into answers, and outside the router.
    if (refusing.gates.size > 0) strapi.server.use(wordRefusals(strapi, version, refusing.gates));
    noteUserErrors(strapi, refusing.gates);
  }

  /** A request has passed its route's validator. `state` is its `ctx.state`. */
  passed(state: object, program: Program, run: Run, output: unknown): void {
    if (this.gates.size > 0) PassedRoute.record(state, program, run, output);
  }

  private addGates(workspace: Workspace, plans: EnforcedByMode, uid: string): void {
    const { strapi, version, checkpoint } = this;
    const type = { app: strapi, behavior: version.behavior(strapi), schema: strapi.contentType(uid) as Schema };

    const add = (from: Enforced, reports: boolean): Gate | undefined => {
      const [plan, kept] = [from.enforced.get(uid), from.protected.get(uid)];
      if (!plan) return undefined;
      const { gates, sides, protections } = reports ? checkpoint.reporting : checkpoint.refusing;
      const inMode = new Map([...plans.named].filter(([, { mode }]) => (mode === 'report') === reports));
      const [inThisMode, inAny] = [blameAmong(type, inMode), blameAmong(type, plans.named)];
      const witness = new Witness(reports, (finding) => inThisMode(finding) ?? inAny(finding));
      const validator = enforcedValidator(
        type,
        plan,
        workspace,
        reports ? { ...workspace.setup, claims: false } : undefined,
      );
      const gate = new (reports ? DryGate : Gate)(strapi, validator, witness);
      gates.set(uid, gate);
      this.gates.set(uid, gate);
      sides.add(gate);
      if (kept) protections.add(gate, (setup) => enforcedValidator(type, kept, workspace, setup));
      return gate;
    };

    const [refusing, rest] = [add(plans.refusing, false), plans.reporting.get(uid)];
    const refuser = refusing?.validator ?? (rest && enforcedValidator(type, rest, workspace));
    if (refuser) this.refusers.set(uid, refuser);
    if (rest) add(plans, true);
  }
}
