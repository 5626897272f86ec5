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

export interface EnforcedByMode extends Enforced {
  /** Each validator with `enforce` on its own, by the uid that it names. */
  named: Map<string, Plan>;
  /** As it would be without the validators in report mode. */
  refusing: Enforced;
  /** The content types with a validator in report mode, their own or a component's. Each has the rest, if only a blank. */
  reporting: Map<string, Plan>;
}

/** Records every mistake in `problems`. `covers` is false for a uid that `schemas` may lack, and that is then left out. */
export function findEnforced(
  workspace: Workspace,
  schemas: Schemas,
  problems: Problems,
  covers: (uid: string) => boolean = () => true,
): EnforcedByMode {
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

  const planOf = (id: string | undefined): Plan | undefined =>
    id === undefined ? undefined : (workspace.plans.get(id) ?? problems.attempt(NOWHERE, () => workspace.plan(id)));
  const compose = (validators: ReadonlyMap<string, string>, prefix: string): Composition =>
    new Composition(validators, components, workspace.directory, problems, prefix);
  function plansOf(holders: readonly Schema[], idOf: (type: Schema) => string | undefined): Map<string, Plan> {
    const found = holders.map((type) => [type.uid, planOf(idOf(type))] as const);
    return new Map(found.flatMap(([uid, plan]) => (plan ? [[uid, plan]] : [])));
  }

  function composed(validators: ReadonlyMap<string, string>, prefix: string): Enforced {
    const whole = compose(validators, `${prefix}enforce`);
    const enforced = plansOf(types, (type) => whole.of(type));
    const protecting = new Map([...validators].filter(([, id]) => workspace.plans.get(id)?.protect));
    // A type's `protect` is for all of its entries' rules, and a component's for its own wherever it is.
    const others = protecting.size > 0 ? types.filter(({ uid }) => !protecting.has(uid)) : [];
    const ofTypes = [...enforced].filter(([uid]) => protecting.has(uid));
    const kept = compose(protecting, `${prefix}protect`);
    return { enforced, protected: new Map([...ofTypes, ...plansOf(others, (type) => kept.of(type))]) };
  }

  const all = composed(named, '');
  for (const plan of all.protected.values()) lintProtected(plan, problems);

  const own = new Map([...named].map(([uid, id]) => [uid, workspace.plans.get(id) as Plan]));
  const reports = (uid: string): boolean => own.get(uid)?.mode === 'report';
  const refusers = new Map([...named].filter(([uid]) => !reports(uid)));
  const reported = types.filter((type) => [type.uid, ...componentsUnder(type, components)].some(reports));
  const rest = compose(refusers, 'rest');
  return {
    ...all,
    named: own,
    refusing: refusers.size < named.size ? composed(refusers, 'refusing ') : all,
    reporting: plansOf(reported, (type) => rest.orBlank(type)),
  };
}

export function unknownUid(name: string, { contentTypes, components }: Schemas): Mistake {
  const what = name.includes('.') && !name.includes(':') ? 'component' : 'content type';
  const uids = [...Object.keys(contentTypes), ...Object.keys(components)];
  // A bare name, such as `article`, is far from its uid by spelling.
  const named = uids.find((uid) => uid.endsWith(`.${name}`) || uid.endsWith(`::${name}`));
  return named ? new Mistake(`Unknown ${what} "${name}".`, named) : unknownName(what, name, uids);
}
