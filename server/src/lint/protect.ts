/** The rules of a protected validator that a change can break without `protect` hearing of it. */
import { isLink, isOutOfSight, isPolymorphic, targetOf } from '../content/schema';
import { AttributeTyping, attributesOf } from '../content/schema/typing';
import { lookupOf } from '../engine/models';
import { fieldsReadBy } from '../language/bind';
import { snakeCase } from '../language/names';
import { fieldsUnder, type BoundRule, type Field, type Plan } from '../language/plan';
import type { Problems } from '../language/problems';
import { judgesChange } from '../language/rule';
import { refuses } from '../language/tiers';
import type { Typing } from '../language/typing';

/** A field of the second linked entry, or the link that leads there. */
const isBeyondOneLink = (typing: Typing | undefined): boolean =>
  typing instanceof AttributeTyping && typing.via !== undefined && (typing.via.links > 1 || typing.isLink);

function gapOf(field: Field, check: BoundRule): string | undefined {
  const typings = [field.typing, ...fieldsReadBy(check).flatMap(({ typing, previous }) => (previous ? [] : typing))];
  if (typings.some(isBeyondOneLink)) return 'reads further than one link, which is as far as "protect" holds';

  const links = typings.flatMap(attributesOf).filter(isLink);
  const unseen = links.map(targetOf).find((uid) => uid !== undefined && isOutOfSight(uid));
  if (unseen) return `reads a link to "${unseen}", which Strapi changes without telling "protect"`;
  if (links.some((link) => !isPolymorphic(link) && link.relation?.startsWith('morph')))
    return 'reads the far side of a polymorphic relation, whose owner can change it without telling "protect"';

  if (check.rule.lookup !== 'found') return undefined;
  const { column, scope } = lookupOf(check);
  if (!field.typing?.isLink || !['id', 'documentId'].includes(column))
    return 'looks up a record that the entry has no link to, so "protect" does not keep that record';
  return scope.length > 0 ? 'has a scope, and "protect" does not keep the record in it' : undefined;
}

export function lintProtected({ body }: Plan, problems: Problems): void {
  for (const field of fieldsUnder([body])) {
    for (const check of field.checks.filter((one) => refuses(one) && !one.implied && !judgesChange(one))) {
      const gap = field.outside || field.onChange ? undefined : gapOf(field, check);
      if (gap) problems.warn(check.spot, 'unprotected', `"${snakeCase(check.name)}" ${gap}.`);
    }
  }
}
