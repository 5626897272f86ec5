/** The changes made after the check, to a value that has passed it. */
import type { Field, Shape } from '../language/plan';
import { castIfPasses, type Rule } from '../language/rule';
import { refuses } from '../language/tiers';
import { without, type Change } from './rewrite';

/** The rules that cast a field's output, in order. */
export const castsOf = ({ cast, checks }: Field): Rule[] =>
  cast ? checks.flatMap((check) => (check.rule.cast && refuses(check) ? check.rule : [])) : [];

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

/** For the `Rewriter`. Requests get the same from generated code. */
export const finishing = (dropConfirmations: boolean): Change => ({
  value: (field, value) => castsOf(field).reduce((cast, rule) => castIfPasses(rule)(cast), value),

  leave(shape, object) {
    const dropped = droppedKeys(shape, dropConfirmations);
    return without(object, (key) => dropped.includes(key) || (shape.unknown === 'strip' && !shape.known.has(key)));
  },
});
