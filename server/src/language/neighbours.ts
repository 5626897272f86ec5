/** Finding the rules of the field that an argument names, while its own field is being linked. */
import { SOURCES, type Tier, type WrittenRule } from './definition';
import { CONTEXT_KEY, type FieldPath } from './field-path';
import { layersOf, type Level } from './layers';
import type { Outline } from './outline';
import type { Outlines } from './outlines';
import { NOWHERE } from './problems';
import { rankOf } from './tiers';
import type { Typing } from './typing';

/** What is known of the field that an argument names. */
export interface Neighbour {
  /** Absent if it is neither declared nor typed. */
  rules?: WrittenRule[];
  /** As `FieldPath.typing`. */
  typing?: Typing;
}

export class Neighbours {
  /** Some rule has looked past its siblings, so what was linked depends on where it is used. */
  reachedFar = false;
  /** The body of the plan that is being linked, for the rules of its other parts. */
  body: readonly Outline[] = [];

  constructor(private readonly outlines: Outlines) {}

  /** `level` holds the field whose rule, of that `tier`, names it. */
  find({ from, keys }: FieldPath, level: Level | undefined, tier?: Tier): Neighbour {
    this.reachedFar ||= from !== 1;
    let start = level;
    for (let steps = typeof from === 'number' ? from : Infinity; steps > 1 && start?.up; steps--) start = start.up;
    let nodes = start?.nodes ?? [];
    if (from === 'body' && SOURCES.some((source) => source === nodes[0]?.section)) nodes = this.body;

    let found: Outline[] = [];
    let typing = from === 'context' ? undefined : start?.typing;
    let last: Typing | undefined;
    for (const key of from === 'context' ? [CONTEXT_KEY, ...keys] : keys) {
      const name = typeof key === 'string' ? key : '*';
      const layers = layersOf(name, nodes);
      const target = typing?.target;
      typing = (target ?? typing)?.child(name);
      last = typing ?? target ?? last;
      found = layers.flatMap(({ node }) => (node.declared ? node : []));
      nodes = this.outlines.withIncluded(found);
    }
    // A tier that counts for less has no say in how a rule sees the field.
    const written = found.flatMap((node) => (rankOf(node.tier) <= rankOf(tier) ? node.rules : []));
    const implied = typing?.implies(written).map((rule) => ({ ...rule, spot: NOWHERE })) ?? [];
    return { rules: found.length + implied.length > 0 ? [...written, ...implied] : undefined, typing: last };
  }
}
