import { BUILT_IN } from '.';
import { camelCase, snakeCase } from '../language/names';
import type { CustomRule, RuleSet } from '../language/rule';
import { contain } from './custom';
import { FIRST_NAMES } from './first-names';
import { unknownRule, withOtherArguments } from './foreign-names';
import { indicativeNames, indicativeRule } from './indicative';
import { required } from './presence';
import { splitRules } from './rule-string';

/** A name is the user's custom rule, else a built-in one of 0.1, else Indicative's, else a later built-in one. */
export function createRuleSet(
  custom: Readonly<Record<string, CustomRule>> = {},
  timeZone = 'UTC',
  warn: (message: string) => void,
): RuleSet {
  const rules = new Map(BUILT_IN);
  for (const [written, rule] of Object.entries(custom)) {
    const name = camelCase(written);
    rules.set(name, { ...contain(written, rule, warn), ignoredBy: BUILT_IN.get(name)?.ignoredBy });
  }

  return {
    timeZone,
    required,
    find(written) {
      const name = camelCase(written);
      const isTaken = FIRST_NAMES.has(name) || rules.get(name)?.custom;
      const extension = isTaken ? undefined : (indicativeRule(name) ?? indicativeRule(written));
      if (extension) rules.set(name, contain(written, extension, warn));
      return rules.get(name);
    },
    split: splitRules,
    unknown: (name) => unknownRule(name, [...rules.keys(), ...indicativeNames()].map(snakeCase)),
    meant: withOtherArguments,
  };
}
