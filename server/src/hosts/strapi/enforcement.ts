import { PassedRoute } from '../../content/passed-route';
import type { Schema } from '../../content/schema';
import { findEnforced, type Enforced } from '../../content/setup/enforced';
import { enforcedValidator } from '../../content/setup/entry-validator';
import type { Program } from '../../engine/program';
import type { Run } from '../../engine/run';
import type { Workspace } from '../../engine/workspace';
import type { Problems } from '../../language/problems';
import { wordRefusals } from '../editors/refusals';
import { Gate } from './gate';
import { guardMediaLibrary } from './media-library';
import { guardMediaRemovals, guardMediaSelections } from './media-removals';
import { OtherSides } from './other-sides';
import { Protections } from './protections';
import type { Strapi } from './types';
import { keepUserErrors, noteUserErrors } from './users';
import type { Version } from './version';

/** The validators with `enforce` in one Strapi instance. */
export class Enforcement {
  private plans: Enforced = { enforced: new Map(), protected: new Map() };
  readonly gates = new Map<string, Gate>();
  readonly sides = new OtherSides();
  readonly protections: Protections;

  constructor(
    private readonly strapi: Strapi,
    private readonly version: Version,
  ) {
    this.protections = new Protections(strapi, version.inLinkTurn);
  }

  register(): void {
    this.version.register?.(this.strapi, this.gates);
    keepUserErrors(this.strapi);
    guardMediaSelections(this.strapi, { gates: this.gates, protections: this.protections });
  }

  /** Records every mistake in `problems`. Throw them before `start`. */
  check(workspace: Workspace, problems: Problems): void {
    this.plans = findEnforced(workspace, this.strapi, problems);
  }

  /** `isClosed` tells the types whose writes are all refused, for a mistake that `strapi develop` has survived. */
  start(workspace: Workspace, isClosed: (uid: string) => boolean): void {
    const { strapi, version, gates, sides, protections } = this;
    for (const [uid, plan] of this.plans.enforced) {
      if (isClosed(uid)) continue;
      const type = { app: strapi, behavior: version.behavior(strapi), schema: strapi.contentType(uid) as Schema };
      const gate = new Gate(strapi, enforcedValidator(type, plan, workspace));
      gates.set(uid, gate);
      const kept = this.plans.protected.get(uid);
      if (kept) protections.add(gate, (setup) => enforcedValidator(type, kept, workspace, setup));
    }
    if (gates.size > 0) {
      gates.forEach((gate) => sides.add(gate));
      version.guardWrites(strapi, { gates, sides, protections });
      guardMediaLibrary(strapi, { gates, protections });
      guardMediaRemovals(strapi, { gates, protections });
      // Added in `bootstrap`, it is inside the middleware that turns errors into answers, and outside the router.
      strapi.server.use(wordRefusals(strapi, version, gates));
    }
    noteUserErrors(strapi, gates);
  }

  /** A request has passed its route's validator. `state` is its `ctx.state`. */
  passed(state: object, program: Program, run: Run, output: unknown): void {
    if (this.gates.size > 0) PassedRoute.record(state, program, run, output);
  }
}
