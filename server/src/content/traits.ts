import { fieldsReadBy } from '../language/bind';
import { childrenOf, fieldsUnder, shapesUnder, type BoundRule, type Plan, type Shape } from '../language/plan';

/** What is worked out once, at start-up, about the rules of an enforced validator. */
export interface Traits {
  /** The rules of fields that are sent but never stored: those with `omit`, and confirmations. */
  transient: Set<BoundRule>;
  /** For a rule that only some cases have, the keys that pick the case. */
  chosenBy: Map<BoundRule, string[]>;
  /** Every key that the validator declares or reads, at any depth. */
  names: Set<string>;
  rejectsUnknown: boolean;
}

const checksIn = (shape: Shape): BoundRule[] =>
  [...childrenOf(shape), ...fieldsUnder(childrenOf(shape))].flatMap(({ checks }) => checks);

export const isTransient = (shape: Shape, key: string): boolean =>
  shape.fields.some((field) => (field.key === key && field.omit) || field.confirmation === key);

export function traitsOf({ body }: Plan): Traits {
  const traits: Traits = { transient: new Set(), chosenBy: new Map(), names: new Set(), rejectsUnknown: false };
  for (const shape of shapesUnder([body])) {
    if (shape.unknown === 'reject') traits.rejectsUnknown = true;
    for (const { key, checks } of childrenOf(shape)) {
      const read = checks.flatMap(fieldsReadBy).flatMap(({ keys }) => keys.map(String));
      for (const name of [key, ...read]) traits.names.add(name);
      if (isTransient(shape, key)) checks.forEach((check) => traits.transient.add(check));
    }

    if (!shape.variants) continue;
    const { by, cases } = shape.variants;
    traits.names.add(by);
    const common = checksIn(shape);
    for (const check of [...cases.values()].flatMap(checksIn)) {
      if (common.some(({ spot, name }) => spot === check.spot && name === check.name)) continue;
      traits.chosenBy.set(check, [...(traits.chosenBy.get(check) ?? []), by]);
    }
  }
  return traits;
}
