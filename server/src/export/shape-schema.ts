/** The JSON Schema of objects and arrays. */
import { fieldsReadBy } from '../language/bind';
import type { FieldPath } from '../language/field-path';
import { NOT_BLANK, scalarsOf, type JsonSchema } from '../language/json-schema';
import { hasTransforms, type BoundRule, type Field, type Shape } from '../language/plan';
import { isUnion } from '../language/unions';
import { spell } from '../rules/rule-string';
import { alwaysHasCase, bodyFields, fieldOf } from './constraints';
import { Definitions, withoutAccents } from './definitions';
import { changesBelow, fieldSchema, mayBeAbsent } from './field-schema';
import { allOf, anyOf } from './keywords';
import { unstatedOf } from './unstated';

/** `prefixItems` has to spell out every item before the last one with rules. */
const LONGEST_PREFIX = 100;

const FILLED: JsonSchema = { ...NOT_BLANK, minItems: 1, minProperties: 1 };

const has = (key: string, schema: JsonSchema): JsonSchema => ({ required: [key], properties: { [key]: schema } });

export class SchemaWriter {
  readonly definitions = new Definitions({
    // The characters that OpenAPI allows in a component's name. None of them needs escaping in a `$ref`.
    spell: (path, count) => withoutAccents(path).replace(/[^\w.-]/g, '_') + (count > 1 ? `-${count}` : ''),
    trait: (field, parent) => [parent.unknown, field.nullsBlank, field.strict],
  });

  /** `home` is where the definitions will be, such as `#/$defs/`. */
  constructor(private readonly home: string) {}

  /** Every definition that has been added or referred to, by name. */
  writeDefinitions(): Record<string, JsonSchema> {
    const written: [string, JsonSchema][] = [];
    for (const [name, shape] of this.definitions.named) written.push([name, this.inPlace(shape)]);
    return Object.fromEntries(written);
  }

  inPlace(shape: Shape): JsonSchema {
    if (shape.type === 'array') return this.array(shape);
    if (!shape.variants) return this.object(shape);

    const { by, cases } = shape.variants;
    const picks = (names: Iterable<string>): JsonSchema => has(by, { enum: scalarsOf(names) });
    // After a transform, what is sent no longer tells the case.
    const where = (condition: JsonSchema): JsonSchema[] => (isSteady(shape, by) && cases.size > 0 ? [condition] : []);
    const branches = [...cases].map(([name, added]) => allOf([this.shape(added), ...where(picks([name]))]));
    if (!alwaysHasCase(shape)) branches.push(allOf([this.object(shape), ...where({ not: picks(cases.keys()) })]));
    return { type: 'object', ...anyOf(branches) };
  }

  private shape(shape: Shape): JsonSchema {
    const name = this.definitions.nameOf(shape);
    return name === undefined ? this.inPlace(shape) : { $ref: this.home + name };
  }

  private field(field: Field, isItem: boolean, stated?: readonly BoundRule[]): JsonSchema {
    const { shape, checks } = field;
    let children = shape && this.shape(shape);
    if (shape && children && checks.some(isUnion)) children = { if: { type: shape.type }, then: children };
    return fieldSchema(field, { isItem, stated, children });
  }

  private array(shape: Shape): JsonSchema {
    const fields = bodyFields(shape);
    const length = Math.max(0, ...fields.map(({ key }) => Number(key) + 1));
    if (length > LONGEST_PREFIX) return { type: 'array' };

    const items = shape.each && this.field(shape.each, true);
    const prefixItems = Array.from({ length }, (_, index) => {
      const field = fieldOf(shape, String(index));
      return field ? this.field(field, true) : (items ?? {});
    });
    const minItems = Math.max(0, ...fields.map((field) => (mayBeAbsent(field, true) ? 0 : Number(field.key) + 1)));
    return {
      type: 'array',
      ...(length > 0 && { prefixItems }),
      ...(items && { items }),
      ...(minItems > 0 && { minItems }),
    };
  }

  private object(shape: Shape): JsonSchema {
    const isOutside = (key: string): boolean => shape.fields.some((field) => field.key === key && field.fromContext);
    const properties = new Map<string, JsonSchema>(
      [...shape.known].flatMap((key) => (isOutside(key) ? [] : [[key, {}]])),
    );
    const required: string[] = [];
    const demands: JsonSchema[] = [];
    for (const field of bodyFields(shape).map((declared) => asSent(declared, shape))) {
      if (field.exclusions.length > 0) {
        // While it is excluded it may be anything, and whether it is may depend on other exclusions.
        properties.set(field.key, {
          'x-rules': [...field.transforms, ...field.exclusions, ...field.checks].map(spell),
        });
        continue;
      }
      const conditions = conditionsOf(field, shape);
      properties.set(field.key, this.field(field, false, [...conditions.keys()]));
      demands.push(...conditions.values());
      if (mayBeAbsent(field, false)) continue;
      if (field.aliases.length === 0) required.push(field.key);
      else demands.push({ anyOf: [field.key, ...field.aliases].map((key) => ({ required: [key] })) });
    }
    // An alias is judged as its field only while that is absent.
    for (const { key, aliases } of shape.fields)
      for (const alias of aliases) properties.set(alias, { 'x-alias-of': key });

    const others = shape.each ? this.field(shape.each, false) : shape.unknown === 'reject' ? false : undefined;
    return {
      type: 'object',
      ...(properties.size > 0 && { properties: Object.fromEntries(properties) }),
      ...(required.length > 0 && { required }),
      ...(others !== undefined && { additionalProperties: others }),
      ...(shape.unknown === 'strip' && { 'x-unknown': 'strip' }),
      ...(demands.length > 0 && { allOf: demands }),
      ...unstatedOf(shape),
    };
  }
}

/** A confirmation gets the transforms of the field that it repeats. */
function asSent(field: Field, parent: Shape): Field {
  const repeated = parent.fields.find(({ confirmation }) => confirmation === field.key);
  return repeated && field.transforms.length === 0 ? { ...field, transforms: repeated.transforms } : field;
}

/** Whether the rules see under this key what the client put there. */
function isSteady(parent: Shape, key: string): boolean {
  const field = fieldOf(parent, key) ?? parent.each;
  const touches = (other: Field): boolean => other.aliases.includes(key) || other.confirmation === key;
  return !(field && (hasTransforms(field) || field.exclusions.length > 0)) && !parent.fields.some(touches);
}

/** The conditional `required_*` rules that depend on siblings alone, each as `if` and `then`. */
function conditionsOf(field: Field, parent: Shape): Map<BoundRule, JsonSchema> {
  const conditions = new Map<BoundRule, JsonSchema>();
  if (field.sometimes || !isSteady(parent, field.key)) return conditions;
  const isSibling = ({ from, keys, previous }: FieldPath): boolean =>
    !previous && from === 1 && keys.length === 1 && isSteady(parent, String(keys[0]));

  for (const check of field.checks) {
    if (!check.rule.condition || check.ifPresent || !fieldsReadBy(check).every(isSibling)) continue;
    const filled = changesBelow(field) ? NOT_BLANK : FILLED;
    conditions.set(check, {
      if: check.rule.condition(check.params, (other, schema) => has(String((other as FieldPath).keys[0]), schema)),
      then: has(field.key, field.nullable ? anyOf([filled, { type: 'null' }]) : filled),
    });
  }
  return conditions;
}
