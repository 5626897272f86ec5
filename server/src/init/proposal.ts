import type { Defaults, ValidatorDefinition } from '../language/definition';

/** One rule that `init` may write, for one attribute of a content type or a component. */
export interface Proposal {
  uid: string;
  field: string;
  /** As in a file, with its arguments. */
  rule: string;
}

export interface Dropped extends Proposal {
  reason: string;
}

/** The validators that hold these rules, by the uid that each enforces. */
export function definitionsOf(
  proposals: readonly Proposal[],
  defaults: Defaults = {},
): Map<string, ValidatorDefinition> {
  // Only a few attributes get rules, so the app's default would take all the others for unknown.
  const settings = (defaults.unknown ?? 'allow') === 'allow' ? {} : { unknown: 'allow' as const };
  const rules = new Map<string, Map<string, string>>();
  for (const { uid, field, rule } of proposals) {
    const fields = rules.get(uid) ?? new Map<string, string>();
    rules.set(uid, fields.set(field, fields.has(field) ? `${fields.get(field)}|${rule}` : rule));
  }
  return new Map(
    [...rules].map(([uid, fields]) => [
      uid,
      { enforce: uid, mode: 'report', ...settings, rules: Object.fromEntries(fields) },
    ]),
  );
}
