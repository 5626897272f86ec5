/** What a variant's flags change in a plan. */
import type { Part, WrittenRule } from './definition';
import type { Field, Shape, Variant } from './plan';

/** The flags relax the body alone: an update has no reason to do without a required header. */
export function drops(variant: Variant, written: WrittenRule, part: Part): boolean {
  const { ignoreRequired, ignoreRequiredWhen, ignoreRequiredIf, without } = variant;
  const ignored =
    (ignoreRequired && written.name === 'required') ||
    (ignoreRequiredWhen && written.name === 'requiredWhen') ||
    (ignoreRequiredIf && written.name === 'requiredIf');
  return Boolean((ignored && part === 'body') || without?.(written));
}

/** Lets each top-level field be absent. A password check stays, or leaving the password out would get past it. */
export function partial(shape: Shape): Shape {
  const relax = (field: Field): Field =>
    field.fromContext || field.checks.some(({ rule }) => rule.password) ? field : { ...field, sometimes: true };
  const { variants } = shape;
  const cases = [...(variants?.cases ?? [])].map(([name, added]) => [name, partial(added)] as const);
  return {
    ...shape,
    fields: shape.fields.map(relax),
    variants: variants && { by: variants.by, cases: new Map(cases) },
    reference: undefined,
  };
}
