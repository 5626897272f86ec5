import type { Setup } from '../../engine/options';
import { Program } from '../../engine/program';
import type { Workspace } from '../../engine/workspace';
import { ACTIONS } from '../../language/definition';
import { checksOf, type Field, type Plan, type Variant } from '../../language/plan';
import type { Passes } from '../check';
import type { Permits, RowCheck } from '../check/permits';
import { AS_STORED } from '../merge/presentation';
import { entryModel, type ContentType } from './entry-model';

const OWNER_ONLY: Variant = { without: ({ rule }) => !rule.owns };

const withoutRules = (body: Field): Field => ({
  ...body,
  shape: { type: 'object', fields: [], unknown: 'allow', known: new Set() },
});

/** `undefined` for a validator that has neither `allow` nor `current_user`. */
export function permitsOf(type: ContentType, plan: Plan, workspace: Workspace, setup: Setup): Permits | undefined {
  const hasOwner = checksOf(plan).some(({ rule }) => rule.owns);
  if (!plan.allow && !hasOwner) return undefined;

  function rowCheck(body: Field, onEntry: Passes['onEntry']): RowCheck {
    const checked = { ...plan, body, allow: undefined };
    const program = new Program(checked, setup, {});
    return {
      ...entryModel(type, checked),
      presentation: AS_STORED,
      program,
      emptiable: new Map(),
      passesOf: () => ({ onEntry }),
    };
  }

  const permits: Permits = { allow: {} };
  for (const action of ACTIONS) {
    const condition = plan.allow?.[action];
    if (condition === undefined) continue;
    permits.allow[action] = { ...rowCheck(condition || withoutRules(plan.body), () => true), never: !condition };
  }
  if (hasOwner)
    permits.owner = rowCheck(
      workspace.plan(plan.id, OWNER_ONLY).body,
      (_, { check, tier }) => !tier && check?.rule.owns === true,
    );
  return permits;
}
