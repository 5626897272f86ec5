import { lookupOf } from '../models';
import type { Pending } from '../run';

/** Whether a failed lookup tells nothing that an earlier failure of its field has not told. */
export function repeats(later: Pending, earlier: Pending): boolean {
  if (later.check.rule.kind !== 'lookup' || later.check.rule !== earlier.check.rule) return false;
  const [asked, known] = [lookupOf(later.check), lookupOf(earlier.check)];
  const [says, said] = [later, earlier].map(({ check, rule }) =>
    JSON.stringify(check.message ?? rule.details.explanation),
  );
  // A record that is not there at all meets no condition either.
  const isImplied =
    later.check.rule.lookup === 'found' &&
    later.check.message === undefined &&
    known.inputs.length + known.where.length === 0 &&
    !known.published &&
    known.model === asked.model &&
    known.column === asked.column;
  return isImplied || says === said;
}
