/** The changes made after the check, to a value that has passed it. */
import type { Field, Shape } from '../language/plan';
import { castIfPasses } from '../language/rule';
import { refuses } from '../language/tiers';
import { without, type Change } from './rewrite';

export const changesOutput = (field: Field, parent: Shape, dropConfirmations: boolean): boolean =>
  !field.fromContext &&
  (field.omit ||
    parent.unknown === 'strip' ||
    (dropConfirmations && field.confirmation !== undefined) ||
    (field.cast && field.checks.some((check) => check.rule.cast && refuses(check))));

export const finishing = (dropConfirmations: boolean): Change => ({
  value: (field, value) =>
    field.cast ? field.checks.filter(refuses).reduce((cast, { rule }) => castIfPasses(rule)(cast), value) : value,

  leave({ fields, unknown, known }, object) {
    const isDeclared = (key: string): boolean => fields.some((field) => field.key === key);
    const dropped = fields.flatMap(({ key, omit, confirmation }) => {
      const isSpent = confirmation && (dropConfirmations || (unknown === 'strip' && !isDeclared(confirmation)));
      return [...(omit ? [key] : []), ...(isSpent ? [confirmation] : [])];
    });
    return without(object, (key) => dropped.includes(key) || (unknown === 'strip' && !known.has(key)));
  },
});
