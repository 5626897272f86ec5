/** Finding the rules of the field that an argument names, while its own field is being linked. */
import { SOURCES, type Definition, type Tier, type WrittenRule } from './definition';
import { CONTEXT_KEY, type FieldPath } from './field-path';
import { layersOf, type Level } from './layers';
import type { Outline } from './outline';
import { NOWHERE } from './problems';
import { rankOf } from './tiers';

export class Neighbours {
  /** Some rule has looked past its siblings, so what was linked depends on where it is used. */
  reachedFar = false;
  /** The body of the plan that is being linked, for the rules of its other parts. */
  body: readonly Outline[] = [];

  constructor(private readonly bodyOf: (included: Definition, within?: Tier) => Outline[]) {}

  /** `undefined` if that field is neither declared nor typed. `level` holds the field whose rule, of that `tier`, names it. */
  rulesAt({ from, keys }: FieldPath, level: Level | undefined, tier?: Tier): WrittenRule[] | undefined {
    this.reachedFar ||= from !== 1;
    let start = level;
    for (let steps = typeof from === 'number' ? from : Infinity; steps > 1 && start?.up; steps--) start = start.up;
    let nodes = start?.nodes ?? [];
    if (from === 'body' && SOURCES.some((source) => source === nodes[0]?.section)) nodes = this.body;

    let found: Outline[] = [];
    let typing = from === 'context' ? undefined : start?.typing;
    for (const key of from === 'context' ? [CONTEXT_KEY, ...keys] : keys) {
      const name = typeof key === 'string' ? key : '*';
      const layers = layersOf(name, nodes);
      typing = typing?.child(name);
      found = layers.flatMap(({ node }) => (node.declared ? node : []));
      nodes = found.flatMap((node) => [node, ...node.includes.flatMap((included) => this.bodyOf(included, node.tier))]);
    }
    // A tier that counts for less has no say in how a rule sees the field.
    const written = found.flatMap((node) => (rankOf(node.tier) <= rankOf(tier) ? node.rules : []));
    const implied = typing?.implies(written).map((rule) => ({ ...rule, spot: NOWHERE })) ?? [];
    return found.length + implied.length > 0 ? [...written, ...implied] : undefined;
  }
}
