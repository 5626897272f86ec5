import type { AuditSlice, AuditedType, RuleCount } from '../contract.js';

/** The slices of one content type so far, added up. */
export interface Findings extends Omit<AuditSlice, 'next'> {
  type: AuditedType;
}

export const keyOf = ({ field, validation, warning }: Omit<RuleCount, 'entries'>): string =>
  JSON.stringify([field, validation, warning]);

export const noFindings = (type: AuditedType): Findings => ({
  type,
  checked: 0,
  refused: 0,
  warned: 0,
  rules: [],
  entries: [],
});

export function withSlice(findings: Findings, slice: AuditSlice): Findings {
  const rules = new Map(findings.rules.map((rule) => [keyOf(rule), rule]));
  for (const rule of slice.rules) {
    rules.set(keyOf(rule), { ...rule, entries: rule.entries + (rules.get(keyOf(rule))?.entries ?? 0) });
  }
  return {
    type: findings.type,
    checked: findings.checked + slice.checked,
    refused: findings.refused + slice.refused,
    warned: findings.warned + slice.warned,
    rules: [...rules.values()].sort((a, b) => Number(a.warning) - Number(b.warning) || b.entries - a.entries),
    entries: [...findings.entries, ...slice.entries],
  };
}
