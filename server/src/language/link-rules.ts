/** Puts the rules of a field's layers on it. */
import { bindRule, fieldsReadBy, BindingField } from './bind';
import type { WrittenRule } from './definition';
import type { LevelSettings, Layer } from './layers';
import { snakeCase } from './names';
import type { Neighbours } from './neighbours';
import type { BoundRule, Field, Flags, Variant } from './plan';
import type { Reading } from './read-field';
import type { Rule } from './rule';
import { rankOf, refuses } from './tiers';
import { drops } from './variant';

export interface Linking {
  reading: Reading;
  variant: Variant;
  neighbours: Neighbours;
}

/** `implied` are the rules that the field has from its type, which go after those of its first tier. */
export function linkRules(
  field: Field,
  layers: readonly Layer[],
  settings: LevelSettings,
  linking: Linking,
  implied: readonly WrittenRule[],
): void {
  const { reading, variant, neighbours } = linking;
  const added: BoundRule[] = [];
  for (const { node, ifPresent } of layers) {
    // The field is described before the variant drops any rule, so that it cannot change what the others mean. Nor can a
    // tier that counts for less.
    const all = [...implied];
    for (const other of layers) if (rankOf(other.node.tier) <= rankOf(node.tier)) all.push(...other.node.rules);
    const info = new BindingField(node, all, reading.rules, (path) =>
      neighbours.rulesAt(path, settings.level, node.tier),
    );

    const earlier = added.slice();
    const isRichText = all.some(({ rule }) => rule.richText);
    for (const declared of node.rules) {
      const { onRichText } = declared.rule;
      const written = isRichText && onRichText ? { ...declared, rule: onRichText } : declared;
      if (!refuses(node) && !onlyJudges(written.rule)) {
        // A validator that `warn` refers to may have these for its other uses.
        if (node.section === 'warn' && written.spot.path.includes('warn'))
          reading.problems.add(written.spot, `"${snakeCase(written.name)}" cannot go in "warn". Move it to "rules".`);
        continue;
      }
      const bound = drops(variant, written, settings.part) ? undefined : bindRule(written, info, reading.problems);
      if (!bound) continue;
      bound.ifPresent = ifPresent;
      if (variant.partial && written.rule.kind === 'exclusion') bound.ifOtherSent = true;
      if (node.tier) bound.tier = node.tier;
      if (earlier.some((other) => repeats(bound, other, field))) continue;
      added.push(bound);
      addRule(field, bound);
    }
  }
  for (const written of implied) {
    const { tier } = [...layers].sort((a, b) => rankOf(a.node.tier) - rankOf(b.node.tier))[0]?.node ?? {};
    const info = new BindingField((layers[0] as Layer).node, implied, reading.rules, () => undefined);
    const bound = bindRule(written, info, reading.problems);
    if (bound)
      field.checks.splice(field.checks.filter((check) => check.tier === tier).length, 0, {
        ...bound,
        tier,
        implied: true,
      });
  }
  // A grown array has room to spare, which adds up over a project's fields.
  field.checks = field.checks.slice();
  // `null` must not get past a password check.
  for (const { rule, tier } of field.checks) if (rule.kind === 'password') flagsOf(field, tier).nullable = false;
}

/** `warn` changes no data. Nor does it check a password, which could then be guessed without a refusal. */
const onlyJudges = ({ kind, flag }: Rule): boolean =>
  !['transform', 'exclusion', 'password'].includes(kind) && flag !== 'alias' && flag !== 'omit';

const flagsOf = (field: Field, tier: BoundRule['tier']): Flags =>
  tier ? ((field.tiers ??= {})[tier] ??= { sometimes: false, nullable: false, bail: false }) : field;

function addRule(field: Field, bound: BoundRule): void {
  const { kind, flag, confirms } = bound.rule;
  const flags = flagsOf(field, bound.tier);
  if (flag === 'alias') field.aliases.push(...bound.args);
  else if (flag === 'omit') field.omit = true;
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
  return JSON.stringify(fieldsReadBy(rule)) === JSON.stringify(fieldsReadBy(earlier));
}
