import { Program } from '../../engine/program';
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

function rowCheck(type: ContentType, { plan, setup }: Program, body: Field, onEntry: Passes['onEntry']): RowCheck {
  const checked: Plan = { id: plan.id, spot: plan.spot, message: plan.message, status: plan.status, body };
  return {
    ...entryModel(type, checked),
    presentation: AS_STORED,
    program: new Program(checked, setup, {}),
    emptiable: new Map(),
    passesOf: () => ({ onEntry }),
  };
}

/** Asks whose a stored row is. `planOf` links the program's validator again. */
export function ownerOf(type: ContentType, program: Program, planOf: (variant: Variant) => Plan): RowCheck | undefined {
  if (!checksOf(program.plan).some(({ rule }) => rule.owns)) return undefined;
  return rowCheck(type, program, planOf(OWNER_ONLY).body, (_, { check, tier }) => !tier && check?.rule.owns === true);
}

/** `undefined` for a validator that has neither `allow` nor `current_user`. */
export function permitsOf(
  type: ContentType,
  program: Program,
  planOf: (variant: Variant) => Plan,
): Permits | undefined {
  const { plan } = program;
  const permits: Permits = { allow: {}, owner: ownerOf(type, program, planOf) };
  for (const action of ACTIONS) {
    const condition = plan.allow?.[action];
    if (condition === undefined) continue;
    const check = rowCheck(type, program, condition || withoutRules(plan.body), () => true);
    permits.allow[action] = { ...check, never: !condition };
  }
  return plan.allow || permits.owner ? permits : undefined;
}
