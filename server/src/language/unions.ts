/** What `any_of` means for the rest of its field. */
import type { Prepared, Rule } from './rule';

/** The types that a rule's alternatives ask for. */
export const typesIn = ({ rule, params }: Prepared): Rule['type'][] =>
  rule.alternatives?.(params).map((alternative) => alternative.rule.type) ?? [];

/** The rule says by itself whether the value may be an object or an array, and allows other values too. */
export const isUnion = (check: Prepared): boolean =>
  typesIn(check).some((type) => type === 'array' || type === 'object');

/** What a field's own rules say holds its children. Where they are silent, `*` and an index mean an array. */
export type Holder = 'object' | 'either' | undefined;

export function holderOf(checks: readonly Prepared[]): Holder {
  if (checks.some(({ rule }) => rule.type === 'object')) return 'object';
  const types = checks.flatMap(typesIn);
  if (!types.includes('object') || checks.some(({ rule }) => rule.type === 'array')) return undefined;
  return types.includes('array') ? 'either' : 'object';
}
