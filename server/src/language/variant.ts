/** What a variant's flags change in a plan. */
import type { Part, WrittenRule } from './definition';
import { mapCases, type Field, type Shape, type Variant } from './plan';

/** The flags relax the body alone: an update has no reason to do without a required header. */
export function drops(variant: Variant, written: WrittenRule, part: Part): boolean {
  const { ignoredBy } = written.rule;
  return Boolean((ignoredBy && variant[ignoredBy] && part === 'body') || variant.without?.(written));
}

/** A password check stays, or leaving the password out would get past it. */
function relax(field: Field): Field {
  if (field.fromContext || field.checks.some(({ rule }) => rule.kind === 'password')) return field;
  const tiers = Object.entries(field.tiers ?? {}).map(
    ([tier, flags]) => [tier, { ...flags, sometimes: true }] as const,
  );
  return { ...field, sometimes: true, tiers: Object.fromEntries(tiers) };
}

/** Lets each top-level field be absent. */
export function partial(shape: Shape): Shape {
  const blocks = shape.blocks?.map((block) => ({ ...block, shape: partial(block.shape), partial: true }));
  return {
    ...shape,
    fields: shape.fields.map(relax),
    variants: mapCases(shape, partial),
    blocks,
    reference: undefined,
  };
}
