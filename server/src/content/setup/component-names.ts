/** Warns of a component that is named where it can never be, which turns rules off without a word. */
import type { Workspace } from '../../engine/workspace';
import { fieldsUnder, type Field } from '../../language/plan';
import { Mistake, unknownName, type Problems } from '../../language/problems';
import { hasOwn } from '../../language/values';
import { maxOf, minOf, type Quota } from '../../rules/content';
import { componentUids, type Components } from '../schema';
import { attributesOf } from '../schema/typing';

export function checkComponentNames(workspace: Workspace, components: Components, problems: Problems): void {
  const unknown = (uid: string): Mistake | undefined =>
    hasOwn(components, uid) ? undefined : unknownName('component', uid, Object.keys(components));

  function flawOf({ typing }: Field, { key, kind }: Quota, isLeast: boolean): Mistake | undefined {
    if (key !== '__component') return undefined;
    const attributes = attributesOf(typing);
    // Zones may share a `max_of` for a component that only some of them allow.
    const isAllowed = attributes.some(
      (one) => one.type === 'dynamiczone' && (!isLeast || componentUids(one).includes(kind)),
    );
    if (isAllowed || attributes.every(({ type }) => type === 'json')) return unknown(kind);
    return unknown(kind) ?? new Mistake(`The field is no dynamic zone that allows "${kind}".`);
  }

  for (const { settings } of workspace.directory.all()) {
    for (const [uid, { spot }] of settings.variants?.by === '__component' ? settings.variants.cases : []) {
      const mistake = unknown(uid);
      if (mistake) problems.warn(spot, mistake);
    }
  }
  for (const field of fieldsUnder([...workspace.plans.values()].map(({ body }) => body))) {
    for (const { rule, params, spot } of field.checks) {
      const mistake = (rule === minOf || rule === maxOf) && flawOf(field, params as Quota, rule === minOf);
      if (mistake) problems.warn(spot, mistake);
    }
  }
}
