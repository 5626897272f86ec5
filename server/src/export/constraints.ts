/** What a field's rules ask of the value that they see, which is the value after the transforms. */
import { fieldsReadBy, NO_CONTEXT, verdictOf } from '../language/bind';
import { intersect, typesAllowedBy, type JsonSchema, type Types } from '../language/json-schema';
import type { BoundRule, Field, Shape } from '../language/plan';
import { takesAbsent, takesNull } from '../language/rule';
import { isUnion } from '../language/unions';
import { scalarText } from '../language/values';
import { prune } from './keywords';

export interface Constraints {
  /** Of a value that is not blank, in its canonical form: `42`, not `"42"`. */
  types: Types;
  /** The schema of each rule that has one for a value of those types. */
  schemas: Map<BoundRule, JsonSchema>;
  /** The only values that pass, if a rule lists them. */
  choices: unknown[] | undefined;
}

export const schemaOf = (check: BoundRule): JsonSchema | undefined =>
  fieldsReadBy(check).length > 0 ? undefined : check.rule.schema?.(check.params);

export function constraintsOf({ checks, shape }: Field): Constraints {
  let types: Types = shape && !checks.some(isUnion) ? [shape.type] : undefined;
  const schemas = new Map<BoundRule, JsonSchema>();
  for (const check of checks) {
    const schema = schemaOf(check);
    const narrowed = schema && intersect(types, typesAllowedBy(schema));
    // In `string|integer|min:5` the rules after `integer` see a number that the body does not hold.
    if (narrowed?.length === 0 && check.rule.cast) break;
    if (!schema || narrowed?.length === 0) continue;
    types = narrowed;
    schemas.set(check, schema);
  }
  const [first, ...others] = [...schemas.values()].flatMap((schema) =>
    schema.enum ? [prune(schema, types).enum ?? []] : [],
  );
  return { types, schemas, choices: first?.filter((choice) => others.every((list) => list.includes(choice))) };
}

/** False if this blank value is sure to fail. An array's item is never skipped for being blank. */
export function mayBe(blank: undefined | null | string, field: Field, isItem: boolean): boolean {
  if (typeof blank === 'string' && field.nullsBlank) return mayBe(null, field, isItem);
  if (typeof blank === 'string' && field.strict && field.checks.some(({ rule }) => rule.cast)) return false;
  if ((blank === undefined && field.sometimes) || (blank === null && field.nullable)) return true;
  if (isItem && field.shape && !field.checks.some(isUnion) && blank !== undefined) return false;
  return field.checks.every((check) => {
    const isSkipped = blank === undefined && (check.ifPresent || !(isItem || takesAbsent(check)));
    if (isSkipped || !(isItem || takesNull(check))) return true;
    return check.rule.kind !== 'password' && verdictOf(check, blank) !== false;
  });
}

/** What `default` gives the field when it is absent. */
export function defaultOf({ transforms, sometimes }: Field): unknown {
  const step = transforms.find(({ rule, ifPresent }) => rule.change === 'absent' && !ifPresent && !sometimes);
  return step?.rule.transform?.(undefined, step.params, NO_CONTEXT);
}

export const fieldOf = (shape: Shape, key: string): Field | undefined =>
  shape.fields.find((field) => field.key === key);

/** The fields that a body may hold. */
export const bodyFields = (shape: Shape): Field[] => shape.fields.filter((field) => !field.fromContext);

/** Whether every value that passes has one of the shape's cases. */
export function alwaysHasCase(shape: Shape): boolean {
  const field = shape.variants && fieldOf(shape, shape.variants.by);
  if (!field || field.exclusions.length > 0 || field.checks.some(({ rule }) => rule.cast)) return false;
  if ([undefined, null, '', ' '].some((blank) => mayBe(blank, field, false))) return false;
  return constraintsOf(field).choices?.every((choice) => shape.variants?.cases.has(scalarText(choice) ?? '')) ?? false;
}
