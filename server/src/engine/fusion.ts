/**
 * When transforms, checks and the finish can share one pass. In that pass a field is checked before its children are
 * transformed, and earlier objects are finished already, so no rule may be able to tell.
 */
import { fieldsReadBy } from '../language/bind';
import {
  childrenOf,
  fieldsUnder,
  hasTransforms,
  rootsOf,
  shapesUnder,
  type BoundRule,
  type Field,
  type Plan,
  type Shape,
} from '../language/plan';
import { needsContext, reads, requiresField, runsLast } from '../language/rule';
import { refuses } from '../language/tiers';
import { changesOutput } from './output';
import { changesInForm } from './part';

/** What tells blank blocks from other lists. */
const KEYS_OF_BLOCKS = ['type', 'children', '*'];

export function fitsOnePass(plan: Plan): boolean {
  const fits = (field: Field, parent: Shape): boolean =>
    field.exclusions.length === 0 &&
    !field.onChange &&
    !(field.outside === 'context' && ['query', 'headers'].includes(field.key)) &&
    field.outside !== 'previous' &&
    !field.transforms.some(needsContext) &&
    field.checks.every(
      (check) => !needsContext(check) && readsOnlySiblings(check, parent) && seesNoChildChange(check, field),
    );

  return [...shapesUnder(rootsOf(plan))].every(
    (shape) =>
      childrenOf(shape).every((field) => fits(field, shape)) &&
      !shape.blocks &&
      !(shape.each && mayGrow(shape)) &&
      keepsItsCase(shape, shape.variants?.by),
  );
}

/** Whether a body can be judged without a run: nothing changes it, warns of it, waits, or looks beyond it. */
export function fitsPredicate(plan: Plan, dropConfirmations: boolean): boolean {
  const answersAlone = (check: BoundRule, { key }: Field): boolean =>
    refuses(check) &&
    !check.rule.async &&
    !runsLast(check.rule) &&
    fieldsReadBy(check).every(({ from }) => from !== 'context' && key !== '*');
  const fits = (field: Field, parent: Shape): boolean =>
    !field.fromContext &&
    !field.linked &&
    !hasTransforms(field) &&
    !changesOutput(field, parent, dropConfirmations) &&
    field.checks.every((check) => answersAlone(check, field));

  return (
    fitsOnePass(plan) &&
    rootsOf(plan).length === 1 &&
    plan.body.shape?.type === 'object' &&
    [...shapesUnder([plan.body])].every(
      (shape) =>
        refuses(shape) && refuses(shape.variants ?? {}) && childrenOf(shape).every((field) => fits(field, shape)),
    )
  );
}

const changesBelow = (field: Field): boolean => fieldsUnder([field]).some(changesInForm);

/** A default under an index makes a list longer. */
const mayGrow = ({ type, fields }: Shape): boolean => type === 'array' && fields.some(hasTransforms);

/** Siblings are transformed ahead of the check, but their children are not. */
const readsOnlySiblings = (check: BoundRule, parent: Shape): boolean =>
  fieldsReadBy(check).every(({ from, previous, keys: [key, ...deeper] }) => {
    const named = childrenOf(parent).filter((other) => typeof key !== 'string' || [key, '*'].includes(other.key));
    // The query and the headers have their transforms after the body's.
    if (from === 'context') return key !== 'query' && key !== 'headers';
    return !previous && from === 1 && deeper.length === 0 && !named.some(changesBelow);
  });

function seesNoChildChange({ rule }: BoundRule, field: Field): boolean {
  const { shape } = field;
  if (!shape || !changesBelow(field)) return true;
  if (shape.type === 'object') return reads(rule, 'type');
  if (shape.orObject || mayGrow(shape)) return false;
  if (!requiresField(rule)) return reads(rule, 'type', 'length');
  // Blocks are blank or not by what they hold.
  const inItems = fieldsUnder(childrenOf(shape)).filter(({ key }) => KEYS_OF_BLOCKS.includes(key));
  return !inItems.some((inner) => changesInForm(inner) || changesBelow(inner));
}

/** A case that transforms the very key that picked it could make the check pick another. */
function keepsItsCase(shape: Shape, by: string | undefined): boolean {
  if (by === undefined) return true;
  const touches = (field: Field): boolean =>
    ([by, '*'].includes(field.key) && hasTransforms({ ...field, nullsBlank: false })) ||
    field.aliases.includes(by) ||
    field.confirmation === by;
  return (
    !childrenOf(shape).some(touches) &&
    [...(shape.variants?.cases.values() ?? [])].every((added) => keepsItsCase(added, by))
  );
}
