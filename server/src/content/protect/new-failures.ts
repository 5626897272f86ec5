import type { Finding } from '../../engine/finding';
import { isIndex } from '../../language/field-path';
import { requiresField, runsLast } from '../../language/rule';
import { groupBy } from '../../language/values';

/** Removing a link moves those after it, so places do not count. */
const keyOf = ({ rule, path }: Finding): string =>
  JSON.stringify([rule.name, rule.field?.key, rule.check?.args, path.filter((key) => !isIndex(key))]);

const isLate = ({ rule: { check } }: Finding): boolean => check !== undefined && runsLast(check.rule);

/** Lookups and file rules are not asked of a value that has failed another rule, so it is not known to pass them. */
const hides = (earlier: Finding, later: Finding): boolean =>
  isLate(later) &&
  !isLate(earlier) &&
  earlier.field === later.field &&
  !earlier.rule.field?.belowLink &&
  !(earlier.rule.check && requiresField(earlier.rule.check.rule));

/** The failures of an entry after a change, without those that it has already. */
export function newAmong(after: readonly Finding[], before: readonly Finding[]): Finding[] {
  const known = groupBy(before, keyOf);
  return [...groupBy(after, keyOf)].flatMap(([key, now]) => {
    const earlier = known.get(key) ?? [];
    const isKnown = (one: Finding): number => Number(earlier.some(({ field }) => field === one.field));
    const fresh = now
      .filter((one) => !before.some((other) => hides(other, one)))
      .sort((a, b) => isKnown(a) - isKnown(b));
    return fresh.slice(0, Math.max(0, fresh.length - earlier.length));
  });
}
