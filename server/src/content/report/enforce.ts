/** Which of an entry's failures a write must answer for. */
import type { RequestContext } from '../../engine/run';
import { fieldsReadBy } from '../../language/bind';
import type { Tier } from '../../language/definition';
import type { BoundRule } from '../../language/plan';
import { reads, requiresField } from '../../language/rule';
import type { Fields } from '../../language/values';
import type { Change, Changes } from '../merge/changes';
import { STORED_PASSWORD } from '../merge/entry';
import { attributeOf, holdsComponents, isLink, isStrapiKey } from '../schema';
import type { Traits } from '../setup/dependencies';
import type { Write } from '../write';

export type Focus = NonNullable<RequestContext['focus']>;

/** One write, with the entry that it leaves. */
export interface Subject {
  entry: Fields;
  write: Write;
  traits: Traits;
  /** Against the stored entry. */
  changes: Changes;
  /** Against the published version that the write replaces. */
  unpublished?: Changes;
  /** The draft that it stores as well, if publishing that drops some of its links. */
  draft?: Subject;
  failedBefore(field: string, name: string): boolean;
}

const statesOf = ({ changes, unpublished }: Subject): Changes[] => (unpublished ? [changes, unpublished] : [changes]);

/** Whether the write changes something else than the field at `keys` that its rule depends on. */
export function dependsOnChange(subject: Subject, keys: readonly string[], name: string, check?: BoundRule): boolean {
  const states = statesOf(subject);
  const differs = (other: readonly string[]): boolean => states.some((state) => state.at(other).differs);
  if (check) {
    if (requiresField(check.rule) && states.some((state) => state.at(keys).revealed)) return true;
    const read = fieldsReadBy(check).filter(({ from }) => from !== 'context');
    if (read.some((other) => differs(other.keysFrom(keys)))) return true;
    const switches = subject.traits.chosenBy.get(check) ?? [];
    if (switches.some((by) => keys.some((_, level) => differs([...keys.slice(0, level), by])))) return true;
  }
  // What a custom rule reads is not known, nor which case a type check comes from, nor how far an exclusion reaches.
  // They depend on the change if the change is what makes them fail.
  const isOpaque = !check || subject.traits.excludes || (reads(check.rule, 'context') && !check.rule.async);
  return isOpaque && subject.write.stored !== undefined && !subject.failedBefore(keys.join('.'), name);
}

/** A failure that is none, whoever writes. */
export function isExcused({ value, hidden }: Change, { draft }: Write, check?: BoundRule, tier?: Tier): boolean {
  return (
    value === STORED_PASSWORD ||
    (hidden && check !== undefined && requiresField(check.rule)) ||
    (draft && tier === 'publish')
  );
}

/** A list that the write empties is `null`, so that it is blank. It is a list all the same. */
export function isEmptiedList({ value, schema }: Change, key: string): boolean {
  const attribute = schema && attributeOf(schema, key);
  if (!attribute || value !== null) return false;
  return isLink(attribute) || holdsComponents(attribute) || attribute.type === 'blocks';
}

/** Under `enforce`: what the write changes, or all of an entry that is new or is being published. */
export function enforcedFocus(subject: Subject): Focus {
  const { write, traits, changes } = subject;

  /** Some rules are about what is sent, and say nothing of a stored entry. `undefined` for the others. */
  function judgesInput(keys: readonly string[], change: Change, name: string, check?: BoundRule): boolean | undefined {
    const { value, differs: isWritten, isNew, schema } = change;
    const key = keys[keys.length - 1] as string;
    if (check && traits.transient.has(check)) return value !== undefined && (isWritten || isNew);
    if (check?.rule.confirms) return changes.at([...keys.slice(0, -1), `${key}_confirmation`]).value !== undefined;
    if (!schema) return undefined;

    if (name === 'unknown') return isWritten && change.isSent && !isStrapiKey(schema, key);
    if (name === 'prohibited') return isWritten && change.isSent;
    if (name === 'present') return isNew;
    return name === 'array' && isEmptiedList(change, key) ? false : undefined;
  }

  return (field, name, check, tier) => {
    // Warnings are shown for a whole entry, in the admin panel and the audit. An update has no one to tell.
    if (tier === 'warn' ? !write.whole : write.draft && check && requiresField(check.rule)) return false;
    const keys = changes.keysOf(field);
    const change = changes.at(keys);
    if (isExcused(change, write, check, tier)) return false;
    const isChanged = (state: Changes): boolean => state.at(keys).differs || state.at(keys).isNew;
    return (
      judgesInput(keys, change, name, check) ??
      (write.whole || statesOf(subject).some(isChanged) || dependsOnChange(subject, keys, name, check))
    );
  };
}
