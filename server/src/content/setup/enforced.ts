/** Which validators hold for which content type. */
import type { Workspace } from '../../engine/workspace';
import type { Plan } from '../../language/plan';
import { inside, Mistake, NOWHERE, unknownName, type Problems } from '../../language/problems';
import { own } from '../../language/values';
import { lintComponents } from '../../lint/components';
import type { Schema, Schemas } from '../schema';
import { componentsUnder, Composition } from './composition';
import { checkEnforced } from './enforce-mistakes';

/** Strapi writes these with database queries, so a validator on them would guard nothing. */
const OUT_OF_SIGHT = /^(?:admin::|strapi::|plugin::(?:upload|i18n)\.|plugin::users-permissions\.(?:role|permission)$)/;

/**
 * All that is enforced on each content type, by its uid: its own validator, then those of its components. Records every
 * mistake in `problems`. `covers` is false for a uid that `schemas` may lack, and that is then left out.
 */
export function findEnforced(
  workspace: Workspace,
  schemas: Schemas,
  problems: Problems,
  covers: (uid: string) => boolean = () => true,
): Map<string, Plan> {
  const { contentTypes, components } = schemas;
  const types = Object.values(contentTypes).filter(({ uid }) => !OUT_OF_SIGHT.test(uid));
  const held = new Set(types.flatMap((type) => [...componentsUnder(type, components)]));

  const named = new Map<string, string>();
  for (const [id, plan] of workspace.plans) {
    const uid = plan.enforce;
    if (uid === undefined || !covers(uid)) continue;
    const spot = inside(plan.spot, 'enforce');
    const schema = (own(contentTypes, uid) ?? own(components, uid)) as Schema | undefined;
    if (!schema) {
      problems.add(spot, unknownUid(uid, schemas));
    } else if (OUT_OF_SIGHT.test(uid)) {
      problems.add(spot, `"${uid}" cannot be enforced: Strapi writes it straight to the database.`);
    } else if (named.has(uid)) {
      problems.add(spot, `"${named.get(uid)}" already enforces "${uid}". Join the two with "extends".`);
    } else {
      named.set(uid, id);
      checkEnforced(plan, schema, schemas, problems);
    }
  }
  lintComponents(workspace, components, held, problems);

  const composition = new Composition(named, components, workspace.directory, problems);
  const enforced = new Map<string, Plan>();
  for (const type of types) {
    const id = composition.of(type);
    const plan = id && (workspace.plans.get(id) ?? problems.attempt(NOWHERE, () => workspace.plan(id)));
    if (plan) enforced.set(type.uid, plan);
  }
  return enforced;
}

function unknownUid(name: string, { contentTypes, components }: Schemas): Mistake {
  const what = name.includes('.') && !name.includes(':') ? 'component' : 'content type';
  const uids = [...Object.keys(contentTypes), ...Object.keys(components)];
  // A bare name, such as `article`, is far from its uid by spelling.
  const named = uids.find((uid) => uid.endsWith(`.${name}`) || uid.endsWith(`::${name}`));
  return named ? new Mistake(`Unknown ${what} "${name}".`, named) : unknownName(what, name, uids);
}
