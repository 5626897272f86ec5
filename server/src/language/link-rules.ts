/** Puts the rules of a field's layers on it. */
import { bindRule, fieldsReadBy, BindingField } from './bind';
import type { WrittenRule } from './definition';
import { isRoot, type LevelSettings, type Layer } from './layers';
import { snakeCase } from './names';
import type { Neighbours } from './neighbours';
import type { Outline } from './outline';
import { misplacementOf } from './placement';
import type { BoundRule, Field, Flags, Variant } from './plan';
import type { Reading } from './read-field';
import { castIfPasses, type Rule } from './rule';
import { rankOf, refuses } from './tiers';
import { isBlank, isHollow } from './values';
import { drops } from './variant';

export interface Linking {
  reading: Reading;
  variant: Variant;
  neighbours: Neighbours;
}

/** The rules that the validator itself has on a field that a block or a condition names too. */
export const rulesBeside = ({ beside }: LevelSettings): WrittenRule[] =>
  beside.flatMap((node) => (node.tier ? [] : node.rules));

/** `implied` are the rules that the field has from its type, which go after those of its first tier. */
export function linkRules(
  field: Field,
  layers: readonly Layer[],
  settings: LevelSettings,
  linking: Linking,
  implied: readonly WrittenRule[],
): void {
  const { reading, variant, neighbours } = linking;
  const beside = rulesBeside(settings);
  const added: BoundRule[] = [];
  for (const { node, ifPresent } of layers) {
    // The field is described before the variant drops any rule, so that it cannot change what the others mean. Nor can a
    // tier that counts for less.
    const all = [...implied, ...beside];
    for (const other of layers) if (rankOf(other.node.tier) <= rankOf(node.tier)) all.push(...other.node.rules);
    const info = new BindingField(node, all, reading.rules, (path) => neighbours.find(path, settings.level, node.tier));

    const earlier = added.slice();
    const isRichText = all.some(({ rule }) => rule.richText);
    const notBlank = field.inCondition && !isRoot(node) ? presenceOf(node, reading) : [];
    for (const declared of [...notBlank, ...node.rules]) {
      const { onRichText } = declared.rule;
      const written = isRichText && onRichText ? { ...declared, rule: onRichText } : declared;
      const misplaced = misplacementOf(written, node, field);
      if (misplaced && !misplaced.isExcused)
        reading.problems.add(written.spot, `"${snakeCase(written.name)}" ${misplaced.why}`);
      // A variant changes what is asked of a request, and not when a condition holds.
      if (misplaced || (!field.inCondition && drops(variant, written, settings.part))) continue;
      const bound = bindRule(written, info, reading.problems);
      if (!bound) continue;
      bound.ifPresent = ifPresent;
      if (declared === notBlank[0]) bound.implied = true;
      if (variant.partial && written.rule.kind === 'exclusion') bound.ifOtherSent = true;
      if (node.tier) bound.tier = node.tier;
      if (earlier.some((other) => repeats(bound, other, field))) continue;
      added.push(bound);
      addRule(field, bound);
    }
  }

  const { tier } = [...layers].sort((a, b) => rankOf(a.node.tier) - rankOf(b.node.tier))[0]?.node ?? {};
  const imply = (rules: readonly WrittenRule[]): BoundRule[] =>
    rules.flatMap((written) => {
      const info = new BindingField((layers[0] as Layer).node, rules, reading.rules, () => ({}));
      const bound = bindRule(written, info, reading.problems);
      return bound ? { ...bound, tier, implied: true } : [];
    });
  field.checks.splice(field.checks.filter((check) => check.tier === tier).length, 0, ...imply(implied));
  field.checks.unshift(
    ...imply(beside.filter(({ rule }) => !rule.custom && (rule.type || rule.richText)).map(describing)),
  );
  for (const { rule } of beside) if (rule.flag === 'always' || rule.flag === 'onChange') field[rule.flag] = true;
  // A grown array has room to spare, which adds up over a project's fields.
  field.checks = field.checks.slice();
  // `null` must not get past a password check.
  for (const { rule, tier } of field.checks) if (rule.kind === 'password') flagsOf(field, tier).nullable = false;
}

/** A field of a condition has to be there. So do the items of its list, since those of an empty one would pass any rule. */
function presenceOf({ spot, declared, rules, children }: Outline, { rules: { required } }: Reading): WrittenRule[] {
  const implied = (rule: Rule): WrittenRule[] => [{ name: 'required', args: [], rule, spot }];
  const test = (value: unknown): boolean => !isBlank(value) && !isHollow(value);
  if (children?.has('*')) return implied({ ...required, shortcut: false, test } as Rule);
  return declared && !rules.some(({ rule }) => rule === required) ? implied(required) : [];
}

/** A block sees a value as the validator's own type rule does, and leaves it to that rule to refuse another type. */
function describing({ rule, ...written }: WrittenRule): WrittenRule {
  const cast = rule.cast && castIfPasses(rule);
  return { ...written, rule: { ...rule, blanks: undefined, shortcut: false, test: () => true, cast } as Rule };
}

const flagsOf = (field: Field, tier: BoundRule['tier']): Flags =>
  tier ? ((field.tiers ??= {})[tier] ??= { sometimes: false, nullable: false, bail: false }) : field;

function addRule(field: Field, bound: BoundRule): void {
  const { kind, flag, confirms } = bound.rule;
  const flags = flagsOf(field, bound.tier);
  if (flag === 'alias') field.aliases.push(...bound.args);
  else if (flag === 'omit' || flag === 'always' || flag === 'onChange') field[flag] = true;
  else if (flag) flags[flag] = true;
  else if (kind === 'exclusion') field.exclusions = [...field.exclusions, bound];
  else (kind === 'transform' ? field.transforms : field.checks).push(bound);
  if (confirms) field.confirmation = `${field.key}_confirmation`;
}

/** Two validators may ask the same of one field, which should then fail once. So may `rules` and `publish`. */
function repeats(rule: BoundRule, earlier: BoundRule, field: Field): boolean {
  if (rule.rule !== earlier.rule || String(rule.args) !== String(earlier.args)) return false;
  const isCovered = refuses(rule) && !rule.rule.flag && !field.sometimes && !field.nullable && !earlier.ifPresent;
  if (rule.tier !== earlier.tier && !isCovered) return false;
  const paths = (one: BoundRule): string =>
    JSON.stringify(fieldsReadBy(one).map(({ from, keys, previous }) => [from, keys, previous]));
  return paths(rule) === paths(earlier);
}
