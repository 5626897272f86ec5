/** Components that are named where they can never be, which turns rules off without a word. */
import { attributeOf, componentUids, type Components, type Schema } from '../content/schema';
import { attributesOf } from '../content/schema/typing';
import type { Workspace } from '../engine/workspace';
import { nearest } from '../language/names';
import { fieldsUnder } from '../language/plan';
import { inside, type Problems, type Spot } from '../language/problems';
import type { Quota } from '../language/rule';
import { hasOwn } from '../language/values';

/** `held` are the components that some content type holds. */
export function lintComponents(
  { directory, plans }: Workspace,
  components: Components,
  held: ReadonlySet<string>,
  problems: Problems,
): void {
  function isKnown(uid: string, spot: Spot): boolean {
    if (hasOwn(components, uid)) return true;
    problems.warn(spot, 'unknown-component', `Unknown component "${uid}".`, nearest(uid, Object.keys(components)));
    return false;
  }

  for (const { settings, enforce: uid = '', spot } of directory.all()) {
    if (hasOwn(components, uid) && !held.has(uid))
      problems.warn(inside(spot, 'enforce'), 'unused-component', `No content type holds the component "${uid}".`);
    if (settings.variants?.by === '__component')
      settings.variants.cases.forEach((one, name) => isKnown(name, one.spot));
  }
  for (const { checks, typing } of fieldsUnder([...plans.values()].map(({ body }) => body))) {
    for (const { rule, params, spot } of checks.filter((check) => check.rule.quota)) {
      const { key, kind } = params as Quota;
      if (key !== '__component' || !isKnown(kind, spot)) continue;
      const attributes = attributesOf(typing);
      // Zones may share a `max_of` for a component that only some of them allow.
      const isAllowed = attributes.some(
        (one) => one.type === 'dynamiczone' && (rule.quota === 'max' || componentUids(one).includes(kind)),
      );
      if (!isAllowed && attributes.some(({ type }) => type !== 'json'))
        problems.warn(spot, 'unknown-component', `The field is no dynamic zone that allows "${kind}".`);
    }
  }
}

/** In the case of one component, the field of another in the same `zone` is never there. */
export function lintCaseField(
  key: string,
  spot: Spot,
  component: Schema,
  zone: readonly Schema[],
  problems: Problems,
): void {
  if (attributeOf(component, key) || !zone.some((schema) => attributeOf(schema, key))) return;
  const message = `"${key}" is no attribute of "${component.uid}", whose case this is.`;
  problems.warn(spot, 'unknown-field', message, nearest(key, Object.keys(component.attributes)));
}
