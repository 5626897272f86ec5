import type { Program } from '../../engine/program';
import type { Run } from '../../engine/run';
import type { Workspace } from '../../engine/workspace';
import type { Plan } from '../../language/plan';
import type { Problems } from '../../language/problems';
import { findEnforced } from './audit';
import { Enforcer } from './enforcer';
import { Gate, type Gates } from './gate';
import type { Host, LinkColumns } from './host';
import { Receipt } from './receipt';
import type { Schema } from './schema';

/** How one version of Strapi lets us in front of its writes. */
export interface WritePath {
  columns: LinkColumns;
  /** `gates` is filled later. */
  register?(host: Host, gates: Gates): void;
  bootstrap(host: Host, gates: Gates): void;
}

/** The validators with `enforce` in one Strapi instance. */
export class Enforcement {
  private plans = new Map<string, Plan>();
  private readonly gates = new Map<string, Gate>();
  private readonly host: Host;

  constructor(
    strapi: object,
    private readonly path: WritePath,
  ) {
    this.host = strapi as Host;
  }

  register(): void {
    this.path.register?.(this.host, this.gates);
  }

  /** Records every mistake in `problems`. Throw them before `start`. */
  check(workspace: Workspace, problems: Problems): void {
    this.plans = findEnforced(workspace.plans.values(), this.host, problems);
  }

  start(workspace: Workspace): void {
    const { host, path, gates } = this;
    for (const [uid, plan] of this.plans) {
      const schema = host.contentTypes[uid] as Schema;
      gates.set(uid, new Gate(host, new Enforcer(host, schema, plan, workspace, path.columns)));
    }
    if (gates.size > 0) path.bootstrap(host, gates);
  }

  /** A request has passed its route's validator. `state` is its `ctx.state`. */
  passed(state: object, program: Program, run: Run, output: unknown): void {
    if (this.gates.size > 0) Receipt.issue(state, program, run, output);
  }
}
