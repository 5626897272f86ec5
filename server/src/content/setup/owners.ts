import { fieldsUnder, type Field } from '../../language/plan';
import type { Problems } from '../../language/problems';
import { holdsComponents, isLink, targetOf, USER } from '../schema';
import { attributesOf } from '../schema/typing';

/** An entry of another type may well have the id that the user has, and would pass for them. */
export function checkOwners(roots: readonly Field[], problems: Problems): void {
  for (const { key, checks, typing } of fieldsUnder(roots)) {
    const check = checks.find(({ rule }) => rule.owns);
    if (!check || !attributesOf(typing).some((one) => holdsComponents(one) || (isLink(one) && targetOf(one) !== USER)))
      continue;
    problems.add(check.spot, `"${key}" is no link to "${USER}". Put "current_user" on one that is, as in "pet.owner".`);
  }
}
