/** Finds the rules that load but cannot do their job: those that never pass, never fail or never run. */
import { fieldsReadBy } from '../language/bind';
import { childrenOf, conditionsOf, rootsOf, type Field, type Plan, type Shape } from '../language/plan';
import type { Problems, Spot } from '../language/problems';
import { reads } from '../language/rule';
import { lintIdleRules, lintKey } from './idle';
import { lintLimits } from './limits';
import {
  lintBlockCondition,
  lintOtherFields,
  lintStoredKey,
  lintVariants,
  unknownNames,
  type Parents,
} from './other-fields';
import { lintAttribute, lintTypes } from './types';
import { lintChoices, lintDefault } from './values';
import type { Warn, Warning } from './warning';

/** The warnings of a field in one of the validators that use it. */
interface FieldUse {
  warnings: Warning[];
  /** The host's schema gave the field its type. */
  typed: boolean;
  /** The use is only a guess, which can withdraw a warning but not raise one. */
  presumed: boolean;
}

interface PlanUse {
  presumed: boolean;
  knowsNames: boolean;
}

/**
 * A validator can be sound in one place and not by itself: it may read a field that its heir declares, or rely on an
 * attribute's type. So every use is looked at before anything is reported.
 */
export class PlanLinter {
  /** By where the field is declared. */
  private readonly uses = new Map<Spot, FieldUse[]>();
  /** By field, then rule and name: the warning, or `undefined` once some use has found the name. */
  private readonly names = new Map<Spot, Map<string, Warning | undefined>>();
  /** The lists of rules that gave no warning. Most fields of a project repeat a few. */
  private readonly clean = new Set<string>();

  lint(plan: Plan, presumed = false): void {
    const seen = new Set<Shape>();
    // Without the schema of what it is enforced on, any name may be an attribute.
    const use = { presumed, knowsNames: !presumed && (plan.enforce === undefined || plan.body.typing !== undefined) };
    const homes = new Map<Shape, Shape>();
    const walk = (shape: Shape | undefined, above: readonly Shape[], keys: readonly string[], home?: Shape): void => {
      if (!shape || seen.has(shape)) return;
      seen.add(shape);
      if (home) homes.set(shape, home);
      const shapes = [...above, shape];
      const parents = { shapes, body: plan.body.shape, homes };
      for (const field of childrenOf(shape)) {
        const at = keys.concat(field.key);
        this.lintField(field, at, parents, use);
        walk(
          field.shape ?? field.linked,
          shapes,
          at,
          home && childrenOf(home).find(({ key }) => key === field.key)?.shape,
        );
      }
      for (const block of shape.blocks ?? [])
        for (const part of [block.condition, block.shape]) walk(part, above, keys, home ?? shape);
      shape.variants?.cases.forEach((added) => walk(added, above, keys));
    };
    for (const root of rootsOf(plan)) walk(root.shape, [], []);
    for (const { shape } of conditionsOf(plan)) walk(shape, [], [], plan.body.shape);
  }

  /** Whether `report` may have something to say. */
  get hasWarnings(): boolean {
    return (
      [...this.uses.values()].some((all) => all.some(({ warnings }) => warnings.length > 0)) ||
      [...this.names.values()].some((names) => [...names.values()].some(Boolean))
    );
  }

  /** Reports what has been seen since the last time. */
  report(problems: Problems): void {
    const warn = ([{ spot }, ...warning]: Warning): void => problems.warn(spot, ...warning);
    for (const all of this.uses.values()) {
      const isCleared = ([, , message]: Warning): boolean =>
        all.some(({ typed, warnings }) => typed && !warnings.some(([, , other]) => other === message));
      for (const { warnings, typed, presumed } of all)
        if (!presumed) warnings.filter((one) => typed || !isCleared(one)).forEach(warn);
    }
    for (const names of this.names.values()) names.forEach((unknown) => unknown && warn(unknown));
    this.uses.clear();
    this.names.clear();
  }

  private lintField(field: Field, keys: readonly string[], parents: Parents, { presumed, knowsNames }: PlanUse): void {
    const warnings = this.ownWarnings(field);
    const warn: Warn = (...warning) => warnings.push(warning);
    lintKey(field, keys, warn);
    if (field.typing) lintAttribute(field, warn);
    const parent = parents.shapes[parents.shapes.length - 1];
    if (parent) lintStoredKey(field, parent, warn);
    if (parent?.variants) lintVariants(parent, field, warn);
    const home = field.inCondition && knowsNames && parent && parents.homes?.get(parent);
    if (home) lintBlockCondition(field, home, warn);
    for (const check of field.checks.concat(field.exclusions)) {
      if (!reads(check.rule, 'repeats') && fieldsReadBy(check).length === 0) continue;
      lintOtherFields(check, field, parents, warn);
      const names = this.names.get(field.spot) ?? new Map<string, Warning | undefined>();
      this.names.set(field.spot, names);
      for (const [name, unknown] of unknownNames(check, field, parents)) {
        const key = `${check.name}:${name}`;
        // A use that knows the attributes may know what was meant.
        const [, , , suggestion] = unknown ?? [];
        const replaces = names.has(key) ? names.get(key) && suggestion : knowsNames;
        if (!unknown || replaces) names.set(key, unknown);
      }
    }
    const typed = field.typing !== undefined;
    if (warnings.length === 0 && !typed) return;
    const all = this.uses.get(field.spot) ?? [];
    all.push({ warnings, typed, presumed });
    this.uses.set(field.spot, all);
  }

  private ownWarnings(field: Field): Warning[] {
    let signature = `${field.key === '*'} ${field.sometimes} ${field.nullable} ${field.shape?.type}`;
    for (const { name, args, tier, ifPresent, implied } of field.transforms.concat(field.checks))
      signature += `\n${tier} ${ifPresent} ${implied} ${name} ${args.join('\t')}`;
    if (field.aliases.length === 0 && this.clean.has(signature)) return [];

    const warnings: Warning[] = [];
    const warn: Warn = (...warning) => warnings.push(warning);
    lintTypes(field, warn);
    // Limits and choices mean little on a field whose types are at odds.
    if (warnings.length === 0) for (const lint of [lintLimits, lintChoices]) lint(field, warn);
    lintDefault(field, warn);
    lintIdleRules(field, warn);
    if (warnings.length === 0) this.clean.add(signature);
    return warnings;
  }
}
