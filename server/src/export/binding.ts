/** A schema, a type or an example says what passes. There `publish` counts as `rules` does, and `warn` not at all. */
import { PARTS } from '../language/definition';
import { childrenOf, mapCases, rootsOf, shapesUnder, type Field, type Plan, type Shape } from '../language/plan';
import { refuses, stagesOf } from '../language/tiers';
import { mayBe } from './constraints';

const shapes = new WeakMap<Shape, Shape>();
const plans = new WeakMap<Plan, Plan>();

/** The plan with all that can refuse as one tier. */
export function binding(plan: Plan): Plan {
  const hasTiers = (shape: Shape): boolean => Boolean(shape.tier) || childrenOf(shape).some(({ tiers }) => tiers);
  if (![...shapesUnder(rootsOf(plan))].some(hasTiers)) return plan;
  let flat = plans.get(plan);
  if (!flat) {
    plans.set(plan, (flat = { ...plan }));
    for (const part of PARTS) {
      const root = plan[part];
      if (root?.shape) flat[part] = { ...root, shape: flatShape(root.shape) };
    }
  }
  return flat;
}

function flatShape(shape: Shape): Shape {
  const known = shapes.get(shape);
  if (known) return known;
  const flat: Shape = { ...shape, tier: undefined };
  shapes.set(shape, flat);
  const isItem = shape.type === 'array';
  flat.fields = shape.fields.map((field) => flatField(field, isItem));
  flat.each = shape.each && flatField(shape.each, isItem);
  const variants = mapCases(shape, flatShape);
  flat.variants = variants && refuses(variants) ? { ...variants, tier: undefined } : undefined;
  return flat;
}

function flatField(field: Field, isItem: boolean): Field {
  const shape = field.shape && refuses(field.shape) ? flatShape(field.shape) : undefined;
  const stages = stagesOf(field).filter(refuses);
  const spares = (flag: 'sometimes' | 'nullable', blank: undefined | null): boolean =>
    [field, ...stages].some((flags) => flags[flag]) &&
    stages.every((stage) => mayBe(blank, { ...field, ...stage, shape }, isItem));
  return {
    ...field,
    checks: field.checks.filter(refuses).map((check) => ({ ...check, tier: undefined })),
    sometimes: spares('sometimes', undefined),
    nullable: spares('nullable', null),
    tiers: undefined,
    shape,
  };
}
