import type { RuleError } from '../../rules/custom';
import type { StoreError } from '../result';
import type { Pending, Run } from '../run';
import { Site } from '../site';
import { settle } from '.';

/** A `warn` rule that gets no answer must not refuse the request either. Its field has the warning `unchecked`. */
export async function settleAdvice(advice: Run, all: readonly Pending[]): Promise<void> {
  try {
    await settle(advice, all);
  } catch (error) {
    const { cause } = error as StoreError | RuleError;
    advice.setup.warn(`A "warn" rule got no answer: ${cause instanceof Error ? cause.message : String(cause)}`);
    const byField = new Map(all.map((pending) => [`${pending.source}:${pending.field}`, pending]));
    for (const { site, field, source } of byField.values())
      advice.add(advice.error(new Site('unchecked', site.field), field, source));
  }
}
