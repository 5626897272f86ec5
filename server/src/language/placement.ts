/** The rules that cannot go where they are written. */
import type { WrittenRule } from './definition';
import type { Outline } from './outline';
import type { Standing } from './plan';
import { changesValue, judgesChange, runsLast } from './rule';
import { refuses } from './tiers';

export interface Misplacement {
  /** What is said after the rule's name. */
  why: string;
  /** The rule comes from a validator that may have it for its other uses, so it is only left out. */
  isExcused?: boolean;
}

export function misplacementOf(written: WrittenRule, node: Outline, standing: Standing): Misplacement | undefined {
  const { rule, spot } = written;
  const { when, inCondition, belowLink, outside } = standing;
  // Nor does `warn` check a password, which could then be guessed without a refusal.
  if (!refuses(node) && (changesValue(rule) || rule.kind === 'password')) {
    const isExcused = node.section !== 'warn' || !spot.path.includes('warn');
    return { why: 'cannot go in "warn". Move it to "rules".', isExcused };
  }
  if (changesValue(rule) && (when || inCondition || belowLink)) {
    const place = belowLink ? 'on a field of a linked entry' : inCondition ? 'in a condition' : 'in a block';
    const isExcused = !spot.path.some((key) => key === 'when' || key === 'allow') && !node.enforced;
    return { why: `changes data, so it cannot go ${place}, which only has checks.`, isExcused };
  }
  if (inCondition && (runsLast(rule) || rule.async))
    return { why: 'cannot go in a condition, which has to be answered at once.' };
  if (inCondition && rule.flag && rule.flag !== 'bail')
    return {
      why: 'cannot go in a condition, whose fields are never blank.',
      isExcused: node.owner.within === undefined,
    };
  if (belowLink && rule.kind === 'lookup' && rule.lookup !== 'found')
    return { why: 'is about the record that is written, so it cannot go on a field of a linked entry.' };
  if (judgesChange(written) && (outside || (belowLink && !rule.owns)))
    return { why: 'judges a change, and no write changes this field.' };
  if (rule.flag === 'always' && node.tier) return { why: `contradicts "${node.tier}". Move the field to "rules".` };
  return undefined;
}
