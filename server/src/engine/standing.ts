/** When the failure of a field with `on_change`, or of one in a block or a linked entry, is not worth reporting. */
import type { Field } from '../language/plan';
import { judgesChange, requiresField } from '../language/rule';
import { pathsBehind } from '../language/triggers';
import type { FieldRule } from './field-rule';
import type { Finding } from './finding';
import type { History } from './history';

/** Most fields have nothing to say, and their failures take no detour. */
export const hasStanding = ({ when, belowLink, outside, always, onChange }: Field): boolean =>
  Boolean(when ?? belowLink ?? outside ?? always ?? onChange);

/** `on_change`: the write leaves alone the field, what its rule reads, and what makes the rule apply. */
export function isUntouched(rule: FieldRule, path: string, history: History, body: unknown): boolean {
  const { check, field, tier } = rule;
  if (!field?.onChange || !check || tier === 'publish' || requiresField(check.rule) || judgesChange(check))
    return false;
  const keys = history.finder.keysIn(body, path);
  const others = [...rule.reads(keys).values(), ...pathsBehind(field, keys)];
  return (
    history.keeps(body, keys, check.rule.type !== undefined) && others.every((one) => history.keepsOther(body, one))
  );
}

/** A block may ask what the validator asks already, and several linked entries may fail one rule. */
export const repeats = ({ rule, field, source }: Finding, earlier: readonly Finding[]): boolean =>
  Boolean(rule.field?.when ?? rule.field?.belowLink) &&
  earlier.some(
    (other) =>
      other.field === field &&
      other.source === source &&
      other.rule.name === rule.name &&
      (rule.field?.belowLink ? other.rule.field === rule.field : !other.rule.field?.belowLink) &&
      String(other.rule.check?.args ?? '') === String(rule.check?.args ?? ''),
  );
