/** The changes made before the check, so that rules, lookups and the controller see one value. */
import { expectsList, type BoundRule, type Field, type Shape } from '../language/plan';
import type { RuleContext } from '../language/rule';
import { hasOwn, isBlank, own, put, type Fields } from '../language/values';
import { without, type Change, type Position } from './rewrite';
import type { Run } from './run';

const involvesSibling = (field: Field): boolean => field.aliases.length > 0 || field.confirmation !== undefined;

export const expectsBoolean = ({ checks }: Field): boolean => checks.some(({ rule }) => rule.type === 'boolean');

const isBlankText = (value: unknown): boolean => typeof value === 'string' && isBlank(value);

/** `keepsBlank` names the blank texts that stay as they are, whatever the validator's `blank` says. */
export function transformation(
  run: Run,
  mayBeList?: (value: unknown) => boolean,
  keepsBlank?: (keys: Position['keys'], text: unknown) => boolean,
): Change {
  const isNulled = (keys: Position['keys'], value: unknown): boolean =>
    isBlankText(value) && !keepsBlank?.(keys, value);

  function transform(field: Field, sent: unknown, { keys, parent }: Position): unknown {
    let value = sent;
    for (const step of field.transforms) {
      if (skips(field, step, value)) continue;
      const { rule, params } = step;
      const context = rule.contextual ? run.ruleContext(keys.join('.'), parent) : undefined;
      // `?page=` is how a form leaves a parameter out.
      const given = run.source && value === '' && step.name === 'default' ? undefined : value;
      value = rule.transform?.(given, params, context as RuleContext);
    }
    return value;
  }

  return {
    skips: (field) => field.transforms.length === 0 && !field.nullsBlank && !mayBeList,

    value(field, sent, position) {
      const value = transform(field, sent, position);
      if (field.nullsBlank && isNulled(position.keys, value)) return null;
      if (!mayBeList?.(value)) return value;
      // A ticked checkbox sends `on`, which no host reads as a boolean.
      return expectsList(field) ? [value] : value === 'on' && expectsBoolean(field) ? 'true' : value;
    },

    enter(shape: Shape, sent: Fields, { keys }: Position): Fields {
      if (!shape.nullsBlankExcept && !shape.fields.some(involvesSibling)) return sent;
      let object = sent;
      const replace = (key: string, value: unknown, dropped?: string): void => {
        object = { ...without(object, (other) => other === dropped) };
        put(object, key, value);
      };
      for (const field of shape.fields) {
        const alias = own(object, field.key) === undefined && field.aliases.find((key) => hasOwn(object, key));
        if (alias) replace(field.key, object[alias], alias);

        // Otherwise `trim` would make two equal inputs differ.
        const { confirmation } = field;
        if (!confirmation || own(object, confirmation) === undefined) continue;
        if (shape.fields.some(({ key, transforms }) => key === confirmation && transforms.length > 0)) continue;
        const changed = transform(field, object[confirmation], { keys: [...keys, confirmation], parent: object });
        if (changed !== object[confirmation]) replace(confirmation, changed);
      }
      const spared = shape.nullsBlankExcept;
      const nulled = spared
        ? Object.keys(object).filter((key) => !spared.has(key) && isNulled([...keys, key], object[key]))
        : [];
      if (nulled.length > 0) object = { ...object };
      for (const key of nulled) put(object, key, null);
      return object;
    },
  };
}

function skips(field: Field, { rule, ifPresent }: BoundRule, value: unknown): boolean {
  if (value === undefined) return !rule.presence || field.sometimes || Boolean(ifPresent);
  return value === null && (!rule.presence || field.nullable);
}
