/** Under `enforce`, a write answers for what it changes, or for all of an entry that is new or is being published. */
import type { Filter } from '../../engine/context';
import type { FieldRule } from '../../engine/field-rule';
import { reads, requiresField } from '../../language/rule';
import type { FieldChange } from '../merge/changes';
import { isStrapiKey } from '../schema';
import type { Passes } from '.';
import { isEmptiedList, isUnknownKey, type Effects } from './effects';

export function enforcedPasses(effects: Effects): Passes {
  const { write, changes } = effects.merged;

  /** Some rules are about what is sent, and say nothing of a stored entry. `undefined` for the others. */
  function judgesInput(keys: readonly string[], change: FieldChange, rule: FieldRule): boolean | undefined {
    const { value, differs, isSent, isNew, schema } = change;
    const { check } = rule;
    const key = keys[keys.length - 1] as string;
    if (check && effects.model.dependencies.transient.has(check)) return value !== undefined && (differs || isNew);
    if (check?.rule.confirms) return changes.at([...keys.slice(0, -1), `${key}_confirmation`]).value !== undefined;
    if (!schema) return undefined;
    if (isUnknownKey(rule)) return differs && isSent && !isStrapiKey(schema, key);
    if (check && reads(check.rule, 'input')) return requiresField(check.rule) ? isNew : differs && isSent;
    return isEmptiedList(change, keys, rule) ? false : undefined;
  }

  const onEntry: Filter = (field, rule) => {
    const { check, tier } = rule;
    // Warnings are shown for a whole entry, in the admin panel and the audit. An update can tell only `onFailure`.
    if (tier === 'warn' && !write.whole && !effects.program.setup.onFailure) return false;
    const mayBeBlank = write.draft && tier !== 'warn' && !rule.field?.always && !rule.field?.outside;
    if (mayBeBlank && check && requiresField(check.rule)) return false;
    const asWriter = effects.answersAsWriter(rule);
    if (asWriter !== undefined || rule.field?.outside) return asWriter ?? true;
    const keys = changes.keysOf(field);
    const change = changes.at(keys);
    if (effects.isExcused(change, rule, change.isSent && (change.differs || change.isNew))) return false;
    return (
      judgesInput(keys, change, rule) ?? (write.whole || effects.changes(keys) || effects.changesDependency(keys, rule))
    );
  };
  return { onEntry };
}
