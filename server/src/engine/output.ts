/** The changes made after the check, to a value that has passed it. */
import type { BoundRule, Field, Shape } from '../language/plan';
import { refuses } from '../language/tiers';

/** The rules that cast a field's output, in order. */
export const castsOf = ({ cast, checks }: Field): BoundRule[] =>
  cast ? checks.filter((check) => check.rule.cast && refuses(check)) : [];

export const changesOutput = (field: Field, parent: Shape, dropConfirmations: boolean): boolean =>
  !field.fromContext &&
  (field.omit ||
    parent.unknown === 'strip' ||
    (dropConfirmations && field.confirmation !== undefined) ||
    castsOf(field).length > 0);

/** The keys that leave the output although they are known: those with `omit`, and spent confirmations. */
export function droppedKeys({ fields, unknown }: Shape, dropConfirmations: boolean): string[] {
  const isDeclared = (key: string): boolean => fields.some((field) => field.key === key);
  return fields.flatMap(({ key, omit, confirmation }) => {
    const isSpent = confirmation && (dropConfirmations || (unknown === 'strip' && !isDeclared(confirmation)));
    return [...(omit ? [key] : []), ...(isSpent ? [confirmation] : [])];
  });
}
