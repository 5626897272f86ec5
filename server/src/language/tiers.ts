/** How `rules`, `publish` and `warn` share one field. `undefined` is the tier of `rules`. */
import { TIERS, type Tier } from './definition';
import type { BoundRule, Field, Flags } from './plan';
import { isUnion } from './unions';

/** From the one that counts most. */
export const ALL_TIERS = [undefined, ...TIERS] as const;

export const rankOf = (tier: Tier | undefined): number => ALL_TIERS.indexOf(tier);

export const laxer = (a: Tier | undefined, b: Tier | undefined): Tier | undefined => (rankOf(a) > rankOf(b) ? a : b);

/** Whether a rule, or whatever else has a tier, can refuse a request. */
export const refuses = ({ tier }: { tier?: Tier }): boolean => tier !== 'warn';

/** The checks that one tier has on a field. */
export interface Stage extends Flags {
  tier: Tier | undefined;
  checks: BoundRule[];
}

/** The tiers that judge a field, in order. `bail` carries over into the later ones. */
export function stagesOf(field: Field): Stage[] {
  const stages: Stage[] = [];
  let bail = false;
  for (const tier of ALL_TIERS) {
    const flags = (tier && field.tiers?.[tier]) ?? field;
    const checks = field.checks.filter((check) => check.tier === tier);
    bail ||= flags.bail;
    if (checks.length > 0 || (field.shape && field.shape.tier === tier))
      stages.push({ tier, checks, sometimes: flags.sometimes, nullable: flags.nullable, bail });
  }
  return stages;
}

/** Whether the field's children are all that asks for an object or an array. */
export const impliesType = ({ shape, checks }: Field): boolean =>
  shape !== undefined &&
  !checks.some(
    (check) => (check.rule.type === shape.type || isUnion(check)) && rankOf(check.tier) <= rankOf(shape.tier),
  );
