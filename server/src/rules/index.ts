import { camelCase, snakeCase } from '../language/names';
import type { CustomRule, Rule, RuleSet } from '../language/rule';
import * as addresses from './addresses';
import * as brazil from './brazil';
import * as comparisons from './comparisons';
import * as content from './content';
import { contain } from './custom';
import * as database from './database';
import * as dateComparisons from './date-comparisons';
import * as dates from './dates';
import * as files from './files';
import { FIRST_NAMES } from './first-names';
import * as formats from './formats';
import * as images from './images';
import { indicativeNames, indicativeRule } from './indicative';
import * as lists from './lists';
import * as numbers from './numbers';
import * as phones from './phones';
import * as presence from './presence';
import * as sizes from './sizes';
import * as text from './text';
import * as transforms from './transforms';
import * as types from './types';

/** Each family's file exports its rules under their camelCase names. A function that it exports is a helper. */
const rulesOf = (family: object): [string, Rule][] =>
  Object.entries(family).filter((entry): entry is [string, Rule] => typeof entry[1] === 'object');

export const FAMILIES = new Map(
  Object.entries({
    presence,
    types,
    sizes,
    numbers,
    comparisons,
    lists,
    text,
    content,
    formats: { ...addresses, ...formats, ...phones },
    dates: { ...dates, ...dateComparisons },
    brazil,
    database,
    files: { ...files, ...images },
    transforms,
  }).map(([name, family]) => [name, rulesOf(family)]),
);

export const BUILT_IN: ReadonlyMap<string, Rule> = new Map([...FAMILIES.values()].flat());

/** A name is the user's custom rule, else a built-in one of 0.1, else Indicative's, else a later built-in one. */
export function createRuleSet(
  custom: Readonly<Record<string, CustomRule>> = {},
  timeZone = 'UTC',
  warn: (message: string) => void = console.warn,
): RuleSet {
  const rules = new Map(BUILT_IN);
  for (const [name, rule] of Object.entries(custom)) rules.set(camelCase(name), contain(name, rule, warn));

  return {
    timeZone,
    find(written) {
      const name = camelCase(written);
      const isTaken = FIRST_NAMES.has(name) || rules.get(name)?.custom;
      const extension = isTaken ? undefined : (indicativeRule(name) ?? indicativeRule(written));
      if (extension) rules.set(name, contain(written, extension, warn));
      return rules.get(name);
    },
    names: () => [...new Set([...rules.keys(), ...indicativeNames()].map(snakeCase))],
  };
}
