import type { RequestContext } from '../../engine/context';
import type { FieldRule } from '../../engine/field-rule';
import type { Program } from '../../engine/program';
import { judgesChange, reads, requiresField } from '../../language/rule';
import { pathsBehind, readsPrevious } from '../../language/triggers';
import type { MergedEntry } from '../merge';
import type { Changes, FieldChange } from '../merge/changes';
import { STORED_PASSWORD } from '../merge/entry';
import { attributeOf, holdsComponents, isLink } from '../schema';
import type { EntryModel } from '../setup/entry-model';

/** What one write means for each rule. `enforce` and a route ask it the same questions, and weigh the answers apart. */
export class Effects {
  /** Against the stored entry, and against the published version if the write replaces one. */
  private readonly comparisons: Changes[];
  private failuresBefore: Set<string> | undefined = undefined;

  constructor(
    readonly model: EntryModel,
    readonly merged: MergedEntry,
    readonly program: Program,
    private readonly context: RequestContext,
  ) {
    const { changes, sincePublished } = merged;
    this.comparisons = sincePublished ? [changes, sincePublished] : [changes];
  }

  /**
   * No write answers for a stored password, which is a hash, or for the `publish` rules of a draft. Nor does one for a
   * conditional field that no editor can see, unless it sets that field, and then only for the value.
   */
  isExcused({ value, hidden }: FieldChange, { check, tier }: FieldRule, isSet: boolean): boolean {
    if (value === STORED_PASSWORD || (this.merged.write.draft && tier === 'publish')) return true;
    return hidden && (!isSet || (check !== undefined && requiresField(check.rule)));
  }

  /**
   * Whether the write answers for a rule that is about the write itself, and not about what it leaves. `undefined` for
   * any other rule.
   */
  answersAsWriter({ check, field, tier }: FieldRule): boolean | undefined {
    const { write, changed } = this.merged;
    const isChange = check !== undefined && judgesChange(check);
    const compares = readsPrevious(check, field);
    if (!isChange && !compares && !field?.when?.some((trigger) => trigger.readsPrevious)) return undefined;
    if (write.isAudit || (write.draft && tier === 'publish')) return false;
    if (isChange) return true;
    // Publishing compares a draft with itself, which no `gt:_previous.version` would pass. It still has to ask for what
    // the draft was spared.
    const wasSpared = !compares && check !== undefined && requiresField(check.rule);
    if (!wasSpared && !write.creates && changed.length === 0 && tier !== 'publish') return false;
    return undefined;
  }

  changes(keys: readonly string[]): boolean {
    return this.comparisons.map((changes) => changes.at(keys)).some(({ differs, isNew }) => differs || isNew);
  }

  /** Whether the write changes something that the rule depends on, other than its own field. */
  changesDependency(keys: readonly string[], rule: FieldRule): boolean {
    const { comparisons } = this;
    const { dependencies } = this.model;
    const { check } = rule;
    const differs = (other: readonly string[]): boolean => comparisons.some((changes) => changes.at(other).differs);
    if (comparisons.some((changes) => changes.at(keys).revealed) || [...rule.reads(keys).values()].some(differs))
      return true;
    const { field } = rule;
    if (field && pathsBehind(field, keys).some(differs)) return true;
    // Every write has another previous record.
    const restsOnPrevious = readsPrevious(check, field) || field?.when?.some((trigger) => trigger.readsPrevious);
    if (restsOnPrevious && this.merged.changed.length > 0) return true;
    const changesCase = (choosers: readonly string[] = []): boolean =>
      choosers.some((by) => keys.some((_, level) => differs([...keys.slice(0, level), by])));
    if (check && changesCase(dependencies.chosenBy.get(check))) return true;

    // What a custom rule reads is not known, nor which case a type check comes from, nor how far an exclusion reaches.
    // They depend on the write if the write is what makes them fail.
    const isUnknown =
      dependencies.excludes ||
      (check ? reads(check.rule, 'context') && !check.rule.async : changesCase(dependencies.choosers));
    return (
      isUnknown && this.merged.write.stored !== undefined && !this.failedBefore().has(`${rule.name}:${keys.join('.')}`)
    );
  }

  private failedBefore(): Set<string> {
    if (this.failuresBefore) return this.failuresBefore;
    const { program, merged, context } = this;
    const found = new Set<string>();
    // No failure counts, so nothing is looked up.
    const ruleFilter = (field: string, { name }: FieldRule): boolean => !found.add(`${name}:${field}`);
    program.checkBody(program.open(merged.before(), { ...context, ruleFilter }));
    return (this.failuresBefore = found);
  }
}

/** The type that a rule asks for, or that the children of its field imply. */
export const typeAskedBy = ({ check, name }: FieldRule): string | undefined => (check ? check.rule.type : name);

/** A key without rules, under `"unknown": "reject"`. */
export const isUnknownKey = ({ check, name }: FieldRule): boolean => !check && name === 'unknown';

/** A list that the write empties is `null`, so that it is blank. It is a list all the same. */
export function isEmptiedList({ value, schema }: FieldChange, keys: readonly string[], rule: FieldRule): boolean {
  const attribute = schema && attributeOf(schema, keys[keys.length - 1] as string);
  if (!attribute || value !== null || typeAskedBy(rule) !== 'array') return false;
  return isLink(attribute) || holdsComponents(attribute) || attribute.type === 'blocks';
}
