/** Deals the rules out to the guarded types, and writes the result as the product's validators. */
import { dice } from '../dice';
import { mapValues, uidOf } from '../schema';
import { CONDITIONS, CURRENT_USER, RULES } from './rules';
import { GUARDED } from './schema';
import { TOTALS } from './totals';

const readsPrevious = ({ key }) => key.startsWith('_previous');

/** One or two parts, about different fields. */
function conditionOf({ pick, chance }, parts) {
  const [first, second] = [pick(parts), pick(parts)];
  return chance(0.25) && first.key.split('.')[0] !== second.key.split('.')[0] ? [first, second] : [first];
}

function validatorOf(type, index, random) {
  const { chance, pick } = random;
  const blocks = [0, 1].map(() => ({ word: pick(['if', 'unless']), condition: conditionOf(random, CONDITIONS) }));
  const rules = Object.entries(RULES).flatMap(([label, make]) => {
    if (chance(label in TOTALS ? 0.25 : 0.4)) return [];
    const rule = { ...make(random, type), label };
    // Totals refuse many writes, so half of the types have none.
    if (rule.fits && index < GUARDED.length / 2) return [];
    // A flag is about all of a field's rules, so it stays out of the blocks.
    if (rule.flag) return rule;
    const block = chance(0.25) ? pick(blocks) : undefined;
    const isTimeless = !rule.allows && !rule.reads.includes('_previous') && !block?.condition.some(readsPrevious);
    return { ...rule, block, isForPublishing: Boolean(type.drafts && isTimeless && chance(0.2)) };
  });

  const stored = CONDITIONS.filter((part) => !readsPrevious(part));
  const allow = {};
  if (chance(0.4)) allow.update = conditionOf(random, stored);
  for (const action of type.drafts ? ['unpublish', 'delete'] : ['delete']) {
    if (chance(0.8)) allow[action] = !chance(0.2) && conditionOf(random, stored);
  }
  // Every fifth type is one of each kind.
  return { rules, blocks, allow, isOwned: index % 5 === 0 };
}

/** Gives each guarded type's `rules`, `blocks`, `allow` and `isOwned`, by its name. */
export function generate(seed) {
  const random = dice(seed);
  return Object.fromEntries(GUARDED.map((type, index) => [type.name, validatorOf(type, index, random)]));
}

function fieldsOf(rules) {
  const fields = {};
  for (const { key, flag, text } of rules) fields[key] = [fields[key], flag, text].filter(Boolean).join('|');
  return fields;
}

function tiersOf(rules) {
  const forPublishing = rules.filter((rule) => rule.isForPublishing);
  return {
    rules: fieldsOf(rules.filter((rule) => !rule.isForPublishing)),
    ...(forPublishing.length > 0 && { publish: fieldsOf(forPublishing) }),
  };
}

export function definitionOf({ rules, blocks, allow, isOwned }, name) {
  const within = (block) => rules.filter((rule) => rule.block === block);
  const when = blocks
    .filter((block) => within(block).length > 0)
    .map((block) => ({ [block.word]: fieldsOf(block.condition), ...tiersOf(within(block)) }));
  return {
    enforce: uidOf(name),
    ...tiersOf([...within(undefined), ...(isOwned ? [CURRENT_USER] : [])]),
    ...(when.length > 0 && { when }),
    ...(Object.keys(allow).length > 0 && { allow: mapValues(allow, (condition) => condition && fieldsOf(condition)) }),
  };
}

export const validatorFiles = (validators) => ({
  'src/api/room/config/validators.json': { validators: mapValues(validators, definitionOf) },
});
