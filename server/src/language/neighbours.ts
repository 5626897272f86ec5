/** Finding the rules of the field that an argument names, while its own field is being linked. */
import type { Definition, WrittenRule } from './definition';
import { CONTEXT_KEY, type FieldPath } from './field-path';
import { layersOf } from './layers';
import type { Outline } from './outline';

/** One object or list on the way from the root to a field: the nodes that declare its children. */
export interface Level {
  nodes: readonly Outline[];
  up: Level | undefined;
}

export class Neighbours {
  /** Some rule has looked past its siblings, so what was linked depends on where it is used. */
  reachedFar = false;
  /** The body of the plan that is being linked, for the rules of its other parts. */
  body: Outline | undefined = undefined;

  constructor(private readonly bodyOf: (included: Definition) => Outline) {}

  /** `undefined` if nothing declares that field. `level` holds the field whose rule names it. */
  rulesAt({ from, keys }: FieldPath, level: Level | undefined): WrittenRule[] | undefined {
    this.reachedFar ||= from !== 1;
    let start = level;
    for (let steps = typeof from === 'number' ? from : Infinity; steps > 1 && start?.up; steps--) start = start.up;
    let nodes = start?.nodes ?? [];
    if (from === 'body' && this.body && nodes[0]?.part !== 'body') nodes = [this.body];

    let found: Outline[] = [];
    for (const key of from === 'context' ? [CONTEXT_KEY, ...keys] : keys) {
      const layers = layersOf(typeof key === 'string' ? key : '*', nodes);
      found = layers.flatMap(({ node }) => (node.declared ? node : []));
      nodes = found.flatMap((node) => [node, ...node.includes.map(this.bodyOf)]);
    }
    return found.length > 0 ? found.flatMap((node) => node.rules) : undefined;
  }
}
