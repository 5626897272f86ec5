import type { RuleError } from '../../rules/custom';
import { FieldRule } from '../field-rule';
import { Finding } from '../finding';
import type { StoreError } from '../result';
import type { Pending, Run } from '../run';
import { settle } from '.';

/** A `warn` rule that gets no answer must not refuse the request either. Its field has the warning `unchecked`. */
export async function settleWarnings(run: Run, all: readonly Pending[], errors: Finding[] = []): Promise<void> {
  try {
    // A listener makes updates run their `warn` rules too, and must not make one fail.
    const sparing = run.setup.onFailure && run.setup.sparingTransaction;
    await (sparing ? sparing(() => settle(run, all, errors)) : settle(run, all, errors));
  } catch (error) {
    const { cause } = error as StoreError | RuleError;
    run.setup.warn(`A "warn" rule got no answer: ${cause instanceof Error ? cause.message : String(cause)}`);
    const byField = new Map(all.map((pending) => [`${pending.source}:${pending.field}`, pending]));
    for (const { rule, field, source } of byField.values()) {
      const unchecked = new FieldRule('unchecked', { label: rule.details.label, tier: 'warn' });
      run.add(new Finding(unchecked, field, run.body, undefined, source));
    }
  }
}
