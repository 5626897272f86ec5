/** Which of an entry's failures a write must answer for. */
import type { RequestContext } from '../engine/run';
import { fieldsReadBy } from '../language/bind';
import type { FieldPath } from '../language/field-path';
import type { BoundRule } from '../language/plan';
import type { Changes } from './changes';
import { STORED_PASSWORD } from './entry';
import { attributeOf, holdsComponents, isLink, isStrapiKey } from './schema';
import type { Traits } from './traits';
import type { Write } from './write';

interface Subject {
  write: Write;
  traits: Traits;
  /** Against the stored entry. */
  changes: Changes;
  /** Against the published version that the write replaces. */
  unpublished?: Changes;
  failedBefore(field: string, name: string): boolean;
}

/** The keys of the field that a rule at `keys` reads. */
function resolve({ from, keys: steps }: FieldPath, keys: readonly string[]): string[] {
  const start = typeof from === 'number' ? keys.slice(0, keys.length - from) : [];
  return [...start, ...steps.map((step) => (typeof step === 'string' ? step : String(keys[keys.length - 1 - step])))];
}

export function focusOf({ write, traits, changes, unpublished, failedBefore }: Subject): RequestContext['focus'] {
  const states = unpublished ? [changes, unpublished] : [changes];
  const differs = (keys: readonly string[]): boolean => states.some((state) => state.at(keys).differs);

  function dependsOnChange(keys: readonly string[], check: BoundRule): boolean {
    if (fieldsReadBy(check).some((other) => differs(resolve(other, keys)))) return true;
    const switches = traits.chosenBy.get(check) ?? [];
    return switches.some((by) => keys.some((_, level) => differs([...keys.slice(0, level), by])));
  }

  /** Some rules are about what is sent, and say nothing of a stored entry. `undefined` for the others. */
  function judgesInput(keys: readonly string[], name: string, check?: BoundRule): boolean | undefined {
    const { value, differs: isWritten, isNew, schema } = changes.at(keys);
    const key = keys[keys.length - 1] as string;
    if (value === STORED_PASSWORD) return false;
    if (check && traits.transient.has(check)) return value !== undefined && (isWritten || isNew);
    if (check?.rule.confirms) return changes.at([...keys.slice(0, -1), `${key}_confirmation`]).value !== undefined;
    if (!schema) return undefined;

    if (name === 'unknown') return isWritten && !isStrapiKey(schema, key);
    if (name === 'prohibited') return isWritten;
    if (name === 'present') return isNew;
    // A list that the write empties is `null`, so that it is blank. It is a list all the same.
    const attribute = attributeOf(schema, key);
    const isEmptied = value === null && attribute !== undefined && (isLink(attribute) || holdsComponents(attribute));
    return name === 'array' && isEmptied ? false : undefined;
  }

  return (field, name, check) => {
    if (write.draft && check?.rule.demands) return false;
    const keys = changes.keysOf(field);
    const verdict = judgesInput(keys, name, check);
    if (verdict !== undefined) return verdict;

    if (write.whole || differs(keys) || states.some((state) => state.at(keys).isNew)) return true;
    if (check && dependsOnChange(keys, check)) return true;
    // What a custom rule reads is not known, nor which case a type check comes from. They depend on the change if the
    // change is what makes them fail.
    const isOpaque = !check || (check.rule.contextual === true && !check.rule.async);
    return isOpaque && !failedBefore(field, name);
  };
}
