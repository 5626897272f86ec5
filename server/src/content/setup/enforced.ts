/** Which validators hold for which content type. */
import type { Workspace } from '../../engine/workspace';
import type { Plan } from '../../language/plan';
import { inside, Mistake, NOWHERE, unknownName, type Problems } from '../../language/problems';
import { lintComponents } from '../../lint/components';
import { lintProtected } from '../../lint/protect';
import { isOutOfSight, MEDIA, type Schema, type Schemas } from '../schema';
import { enforcedSchema } from '../schema/typing';
import { componentsUnder, Composition } from './composition';
import { checkEnforced } from './enforce-mistakes';

/** Plans by the uid of their content type. */
export interface Enforced {
  /** The type's own validator, then those of its components. */
  enforced: Map<string, Plan>;
  /** As much of that as has `protect`. */
  protected: Map<string, Plan>;
}

/** Records every mistake in `problems`. `covers` is false for a uid that `schemas` may lack, and that is then left out. */
export function findEnforced(
  workspace: Workspace,
  schemas: Schemas,
  problems: Problems,
  covers: (uid: string) => boolean = () => true,
): Enforced {
  const { contentTypes, components } = schemas;
  const types = Object.values(contentTypes).filter(({ uid }) => !isOutOfSight(uid));
  const held = new Set(types.flatMap((type) => [...componentsUnder(type, components)]));

  const named = new Map<string, string>();
  for (const [id, plan] of workspace.plans) {
    const uid = plan.enforce;
    if (uid === undefined || !(uid === MEDIA || covers(uid))) continue;
    const spot = inside(plan.spot, 'enforce');
    const schema = enforcedSchema(schemas, uid);
    if (!schema) {
      problems.add(spot, unknownUid(uid, schemas));
    } else if (isOutOfSight(uid)) {
      problems.add(spot, `"${uid}" cannot be enforced: Strapi writes it straight to the database.`);
    } else if (named.has(uid)) {
      problems.add(spot, `"${named.get(uid)}" already enforces "${uid}". Join the two with "extends".`);
    } else {
      named.set(uid, id);
      checkEnforced(plan, schema, schemas, problems);
    }
  }
  lintComponents(workspace, components, held, problems);

  function composed(validators: ReadonlyMap<string, string>, prefix: string, holders: Schema[]): Map<string, Plan> {
    const composition = new Composition(validators, components, workspace.directory, problems, prefix);
    const plans = new Map<string, Plan>();
    for (const type of holders) {
      const id = composition.of(type);
      const plan = id && (workspace.plans.get(id) ?? problems.attempt(NOWHERE, () => workspace.plan(id)));
      if (plan) plans.set(type.uid, plan);
    }
    return plans;
  }

  const enforced = composed(named, 'enforce', types);
  const protecting = new Map([...named].filter(([, id]) => workspace.plans.get(id)?.protect));
  // A type's `protect` is for all of its entries' rules, and a component's for its own wherever it is.
  const others = types.filter(({ uid }) => !protecting.has(uid));
  const ofTypes = [...enforced].filter(([uid]) => protecting.has(uid));
  const protectedPlans = new Map([...ofTypes, ...composed(protecting, 'protect', protecting.size > 0 ? others : [])]);
  for (const plan of protectedPlans.values()) lintProtected(plan, problems);
  return { enforced, protected: protectedPlans };
}

export function unknownUid(name: string, { contentTypes, components }: Schemas): Mistake {
  const what = name.includes('.') && !name.includes(':') ? 'component' : 'content type';
  const uids = [...Object.keys(contentTypes), ...Object.keys(components)];
  // A bare name, such as `article`, is far from its uid by spelling.
  const named = uids.find((uid) => uid.endsWith(`.${name}`) || uid.endsWith(`::${name}`));
  return named ? new Mistake(`Unknown ${what} "${name}".`, named) : unknownName(what, name, uids);
}
