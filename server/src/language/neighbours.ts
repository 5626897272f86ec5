/** Finding the rules of the field that an argument names, while its own field is being linked. */
import { SOURCES, type Definition, type Tier, type WrittenRule } from './definition';
import { CONTEXT_KEY, type FieldPath } from './field-path';
import { layersOf } from './layers';
import type { Outline } from './outline';
import { rankOf } from './tiers';

/** One object or list on the way from the root to a field: the nodes that declare its children. */
export interface Level {
  nodes: readonly Outline[];
  up: Level | undefined;
}

export class Neighbours {
  /** Some rule has looked past its siblings, so what was linked depends on where it is used. */
  reachedFar = false;
  /** The body of the plan that is being linked, for the rules of its other parts. */
  body: readonly Outline[] = [];

  constructor(private readonly bodyOf: (included: Definition, within?: Tier) => Outline[]) {}

  /** `undefined` if nothing declares that field. `level` holds the field whose rule, of that `tier`, names it. */
  rulesAt({ from, keys }: FieldPath, level: Level | undefined, tier?: Tier): WrittenRule[] | undefined {
    this.reachedFar ||= from !== 1;
    let start = level;
    for (let steps = typeof from === 'number' ? from : Infinity; steps > 1 && start?.up; steps--) start = start.up;
    let nodes = start?.nodes ?? [];
    if (from === 'body' && SOURCES.some((source) => source === nodes[0]?.section)) nodes = this.body;

    let found: Outline[] = [];
    for (const key of from === 'context' ? [CONTEXT_KEY, ...keys] : keys) {
      const layers = layersOf(typeof key === 'string' ? key : '*', nodes);
      found = layers.flatMap(({ node }) => (node.declared ? node : []));
      nodes = found.flatMap((node) => [node, ...node.includes.flatMap((included) => this.bodyOf(included, node.tier))]);
    }
    // A tier that counts for less has no say in how a rule sees the field.
    return found.length > 0
      ? found.flatMap((node) => (rankOf(node.tier) <= rankOf(tier) ? node.rules : []))
      : undefined;
  }
}
