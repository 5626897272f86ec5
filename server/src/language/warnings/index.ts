/** Finds the rules that load but cannot do their job: those that never pass, never fail or never run. */
import { fieldsReadBy } from '../bind';
import { childrenOf, rootsOf, type BoundRule, type Field, type Plan, type Shape } from '../plan';
import type { Problems, Spot } from '../problems';
import { boundDoubts } from './bounds';
import type { Doubt } from './doubt';
import { idleDoubts, keyDoubts } from './idle';
import { caseDoubts, chooserDoubts, otherFieldDoubts, strayNames, type Whereabouts } from './others';
import { typeDoubts } from './types';
import { choiceDoubts, defaultDoubts } from './values';

/** What one use of a field showed. */
interface Sighting {
  doubts: Doubt[];
  /** The host's schema gave the field its type. */
  typed: boolean;
  /** The use is only a guess, which can clear a doubt but not raise one. */
  presumed: boolean;
}

interface Use {
  presumed: boolean;
  knowsNames: boolean;
}

const rulesOf = (field: Field): BoundRule[] => field.transforms.concat(field.checks);

/**
 * A validator can be sound in one place and not by itself: it may read a field that its heir declares, or rely on an
 * attribute's type. So every use is looked at before anything is reported.
 */
export class Inspector {
  /** By where the field is declared. */
  private readonly sightings = new Map<Spot, Sighting[]>();
  /** By field, then rule and name: the doubt, or `undefined` once some use has found the name. */
  private readonly names = new Map<Spot, Map<string, Doubt | undefined>>();
  /** Most fields of a project repeat a few lists of rules. */
  private readonly sound = new Set<string>();

  inspect(plan: Plan, presumed = false): void {
    const seen = new Set<Shape>();
    // Without the schema of what it is enforced on, any name may be an attribute.
    const use = { presumed, knowsNames: !presumed && (plan.enforce === undefined || plan.body.typing !== undefined) };
    const walk = (shape: Shape | undefined, above: readonly Shape[], keys: readonly string[]): void => {
      if (!shape || seen.has(shape)) return;
      seen.add(shape);
      const shapes = [...above, shape];
      const where = { shapes, body: plan.body.shape };
      for (const field of childrenOf(shape)) {
        const at = keys.concat(field.key);
        this.look(field, at, where, use);
        walk(field.shape, shapes, at);
      }
      shape.variants?.cases.forEach((added) => walk(added, above, keys));
    };
    for (const root of rootsOf(plan)) walk(root.shape, [], []);
  }

  /** Something that has been seen would be reported. */
  get hasDoubts(): boolean {
    return (
      [...this.sightings.values()].some((all) => all.some(({ doubts }) => doubts.length > 0)) ||
      [...this.names.values()].some((names) => [...names.values()].some(Boolean))
    );
  }

  /** Reports what has been seen since the last time. */
  report(problems: Problems): void {
    const warn = ({ about, mistake }: Doubt): void => problems.warn(about.spot, mistake);
    for (const all of this.sightings.values()) {
      const isCleared = ({ mistake }: Doubt): boolean =>
        all.some(({ typed, doubts }) => typed && !doubts.some((other) => other.mistake.message === mistake.message));
      for (const { doubts, typed, presumed } of all)
        if (!presumed) doubts.filter((one) => typed || !isCleared(one)).forEach(warn);
    }
    for (const names of this.names.values()) names.forEach((stray) => stray && warn(stray));
    this.sightings.clear();
    this.names.clear();
  }

  private look(field: Field, keys: readonly string[], where: Whereabouts, { presumed, knowsNames }: Use): void {
    const doubts = this.ownDoubts(field);
    for (const doubt of keyDoubts(field, keys)) doubts.push(doubt);
    const parent = where.shapes[where.shapes.length - 1];
    if (parent?.variants?.by === field.key) doubts.push(...caseDoubts(parent));
    else if (parent?.variants) doubts.push(...chooserDoubts(parent, field));
    for (const check of field.checks.concat(field.exclusions)) {
      if (check.name !== 'distinct' && fieldsReadBy(check).length === 0) continue;
      doubts.push(...otherFieldDoubts(check, field, where));
      const names = this.names.get(field.spot) ?? new Map<string, Doubt | undefined>();
      this.names.set(field.spot, names);
      for (const [name, stray] of strayNames(check, field, where)) {
        const key = `${check.name}:${name}`;
        // A use that knows the attributes may know what was meant.
        const replaces = names.has(key) ? names.get(key) && stray?.mistake.suggestion : knowsNames;
        if (!stray || replaces) names.set(key, stray);
      }
    }
    const typed = field.typing !== undefined;
    if (doubts.length === 0 && !typed) return;
    const all = this.sightings.get(field.spot) ?? [];
    all.push({ doubts, typed, presumed });
    this.sightings.set(field.spot, all);
  }

  private ownDoubts(field: Field): Doubt[] {
    let signature = `${field.key === '*'} ${field.sometimes} ${field.nullable} ${field.shape?.type}`;
    for (const { name, args, tier, ifPresent, implied } of rulesOf(field))
      signature += `\n${tier} ${ifPresent} ${implied} ${name} ${args.join('\t')}`;
    if (field.aliases.length === 0 && this.sound.has(signature)) return [];

    // Bounds and choices mean little on a field whose types are at odds.
    const doubts = [...typeDoubts(field)];
    if (doubts.length === 0) doubts.push(...boundDoubts(field), ...choiceDoubts(field));
    doubts.push(...defaultDoubts(field), ...idleDoubts(field));
    if (doubts.length === 0) this.sound.add(signature);
    return doubts;
  }
}
