/** The changes made before the check, so that rules, lookups and the controller see one value. */
import type { BoundRule, Field, Shape } from '../language/plan';
import type { RuleContext } from '../language/rule';
import { refuses } from '../language/tiers';
import { hasOwn, isBlank, own, put, type Fields } from '../language/values';
import { without, type Change, type Position } from './rewrite';
import type { Run } from './run';

export const expectsBoolean = ({ checks }: Field): boolean =>
  checks.some((check) => check.rule.type === 'boolean' && refuses(check));

export const isBlankText = (value: unknown): boolean => typeof value === 'string' && isBlank(value);

/** The object, or a copy of it, with this value under `key`. */
export function withValue(object: Fields, key: string, value: unknown): Fields {
  if (Object.is(own(object, key), value)) return object;
  const copy = { ...object };
  put(copy, key, value);
  return copy;
}

/** When the field is absent, the first of its aliases that is there takes its key. */
export function withAlias(object: Fields, { key, aliases }: Field): Fields {
  const alias = own(object, key) === undefined && aliases.find((other) => hasOwn(object, other));
  if (!alias) return object;
  const copy = { ...without(object, (other) => other === alias) };
  put(copy, key, object[alias]);
  return copy;
}

/** The object with `null` for each blank text, other than under the keys that are spared. */
export function withNulls(object: Fields, spared: { has(key: string): boolean }): Fields {
  let copy = object;
  for (const key of Object.keys(object)) {
    if (!isBlankText(object[key]) || spared.has(key)) continue;
    if (copy === object) copy = { ...object };
    copy[key] = null;
  }
  return copy;
}

/** A confirmation with no transforms gets those of its field. Otherwise `trim` would make two equal inputs differ. */
export const sharesTransforms = ({ confirmation, transforms }: Field, { fields }: Shape): boolean =>
  transforms.length > 0 && !fields.some((other) => other.key === confirmation && other.transforms.length > 0);

/**
 * For the `Rewriter`, with which `enforce` spares the values that are stored. Requests get the same from generated code.
 *
 * `keepsBlank` names the blank texts that stay as they are, whatever the validator's `blank` says.
 */
export function transformation(run: Run, keepsBlank: (keys: Position['keys'], text: unknown) => boolean): Change {
  const isNulled = (keys: Position['keys'], value: unknown): boolean => isBlankText(value) && !keepsBlank(keys, value);

  function transform(field: Field, sent: unknown, { keys, parent }: Position): unknown {
    let value = sent;
    for (const step of field.transforms) {
      if (skips(field, step, value)) continue;
      const { rule, params } = step;
      const context = rule.custom ? run.ruleContext(keys.join('.'), parent) : undefined;
      value = rule.transform?.(value, params, context as RuleContext);
    }
    return value;
  }

  return {
    value(field, sent, position) {
      const value = transform(field, sent, position);
      return field.nullsBlank && isNulled(position.keys, value) ? null : value;
    },

    enter(shape: Shape, sent: Fields, { keys }: Position): Fields {
      let object = sent;
      for (const field of shape.fields) {
        if (field.aliases.length > 0) object = withAlias(object, field);
        const key = field.confirmation;
        if (key === undefined || own(object, key) === undefined || !sharesTransforms(field, shape)) continue;
        object = withValue(object, key, transform(field, object[key], { keys: [...keys, key], parent: object }));
      }
      const spared = shape.nullsBlankExcept;
      return spared
        ? withNulls(object, { has: (key) => spared.has(key) || !isNulled([...keys, key], object[key]) })
        : object;
    },
  };
}

function skips(field: Field, { rule, ifPresent }: BoundRule, value: unknown): boolean {
  if (value === undefined) return rule.blanks !== 'all' || field.sometimes || Boolean(ifPresent);
  return value === null && (rule.blanks !== 'all' || field.nullable);
}
