import { TIERS, type Definition, type Section, type Tier } from './definition';
import type { Directory } from './directory';
import { outline, type Outline } from './outline';
import type { Problems } from './problems';
import { laxer } from './tiers';

/** The outlines of one linker. Each is made once, since shapes are shared by the identity of their nodes. */
export class Outlines {
  private readonly made = new Map<Definition, Record<string, Outline>>();
  private readonly placed = new Map<Definition, Map<Definition, Definition>>();

  constructor(
    private readonly directory: Directory,
    private readonly problems: Problems,
  ) {}

  of(definition: Definition, section: Section, tier?: Tier): Outline {
    const { directory, problems } = this;
    const known = this.made.get(definition) ?? {};
    this.made.set(definition, known);
    const name = tier ? `${section}/${tier}` : section;
    return (known[name] ??= outline(directory.complete(definition, problems), section, tier, directory, problems));
  }

  /** The outlines of `rules`, `publish` and `warn`, as a field of the tier `within` refers to them. */
  bodyOf(definition: Definition, within?: Tier): Outline[] {
    const { parts, also } = this.directory.complete(definition, this.problems);
    const nodes = [this.of(definition, 'body', within)];
    for (const tier of TIERS) if (parts[tier]) nodes.push(this.of(definition, tier, laxer(tier, within)));
    return also ? [...nodes, ...this.bodyOf(also, within)] : nodes;
  }

  /** As `bodyOf`, for a condition or the rules of a block, which have the labels of the validator that they are in. */
  inside(owner: Definition, part: Definition, within?: Tier): Outline[] {
    const known = this.placed.get(owner) ?? new Map<Definition, Definition>();
    this.placed.set(owner, known);
    if (!known.has(part)) known.set(part, { ...part, labels: owner.labels, within: owner });
    return this.bodyOf(known.get(part) as Definition, within);
  }

  /** The nodes, and the bodies of the validators that they refer to. */
  withIncluded(nodes: readonly Outline[]): Outline[] {
    return nodes.flatMap((node) => [node, ...node.includes.flatMap((other) => this.bodyOf(other, node.tier))]);
  }
}
