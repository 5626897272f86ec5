import { SOURCES, TIERS, type Definition, type Part, type Section, type Tier } from './definition';
import type { Directory } from './directory';
import { CONTEXT_KEY, isIndex } from './field-path';
import {
  declaredKeys,
  declaresChildren,
  impliedBy,
  inherit,
  isImposed,
  isPath,
  isRoot,
  layersOf,
  leadingNodes,
  UNSET,
  UNTOUCHED,
  variantsOf,
  type LevelSettings,
  type Layer,
} from './layers';
import { linkRules, type Linking } from './link-rules';
import { Neighbours } from './neighbours';
import { outline, type Outline } from './outline';
import { childrenOf, type Field, type Plan, type Shape, type Variant } from './plan';
import { NOWHERE } from './problems';
import type { Reading } from './read-field';
import { laxer, rankOf, refuses } from './tiers';
import type { Typing, Typings } from './typing';
import { holderOf, type Holder } from './unions';
import { partial } from './variant';

const NO_RULES: readonly never[] = [];

/**
 * Resolves definitions into plans, for one variant. All that applies to a value is merged into one `Field`, so
 * that it is read once, fails its type once, and has one list of known keys. Equal merges share their `Shape`, which
 * is what ends the walk through a recursive validator.
 */
export class Linker implements Linking {
  private readonly outlines = new Map<Definition, Record<string, Outline>>();
  private readonly shapes = new Map<string, Shape>();
  readonly neighbours = new Neighbours((included, within) => this.bodyOf(included, within));

  constructor(
    private readonly directory: Directory,
    readonly reading: Reading,
    readonly variant: Variant,
    private readonly typings?: Typings,
  ) {}

  plan(definition: Definition): Plan {
    const whole = this.directory.complete(definition, this.reading.problems);
    const { id, spot, description, enforce, settings } = whole;
    this.neighbours.body = this.bodyOf(definition);
    const body = this.root(definition, 'body', this.variant.typing ?? this.typings?.(enforce));
    const plan: Plan = {
      id,
      spot,
      description,
      enforce,
      message: settings.message,
      status: settings.status ?? this.reading.defaults?.status ?? 400,
      body,
    };
    if (this.variant.partial && body.shape) body.shape = partial(body.shape);
    for (const source of SOURCES) if (whole.parts[source]) plan[source] = this.root(definition, source);
    // Under another root the same names may be other fields.
    if (this.neighbours.reachedFar) this.shapes.clear();
    this.neighbours.reachedFar = false;
    return plan;
  }

  private root(definition: Definition, part: Part, typing?: Typing): Field {
    const settings: LevelSettings = { part, ...UNSET, ...this.reading.defaults, typing };
    const nodes = part === 'body' ? this.bodyOf(definition) : [this.outline(definition, part)];
    const layers = nodes.map((node) => ({ node, ifPresent: false }));
    return this.field('', layers, settings);
  }

  /** The outlines of `rules`, `publish` and `warn`, as a field of the tier `within` refers to them. */
  private bodyOf(definition: Definition, within?: Tier): Outline[] {
    const { parts, also } = this.directory.complete(definition, this.reading.problems);
    const nodes = [this.outline(definition, 'body', within)];
    for (const tier of TIERS) if (parts[tier]) nodes.push(this.outline(definition, tier, laxer(tier, within)));
    return also ? [...nodes, ...this.bodyOf(also, within)] : nodes;
  }

  private outline(definition: Definition, section: Section, tier?: Tier): Outline {
    const { directory } = this;
    const { problems } = this.reading;
    const known = this.outlines.get(definition) ?? {};
    this.outlines.set(definition, known);
    return (known[tier ? `${section}/${tier}` : section] ??= outline(
      directory.complete(definition, problems),
      section,
      tier,
      directory,
      problems,
    ));
  }

  private field(key: string, layers: readonly Layer[], settings: LevelSettings): Field {
    const field: Field = {
      key,
      spot: layers.find(({ node }) => node.declared)?.node.spot ?? NOWHERE,
      label: layers.find(({ node }) => node.label !== undefined)?.node.label,
      transforms: [],
      checks: [],
      exclusions: NO_RULES,
      aliases: [],
      sometimes: false,
      nullable: false,
      bail: false,
      omit: false,
      cast: settings.cast,
      strict: settings.strict && !settings.typing?.isDigits,
      nullsBlank: false,
      confirmation: undefined,
      fromContext: key === CONTEXT_KEY && layers.some(({ node }) => node.at.length === 1),
      typing: settings.typing,
      shape: undefined,
    };

    const nodes: Outline[] = [];
    for (const { node } of layers) {
      nodes.push(node);
      for (const other of node.includes) nodes.push(...this.bodyOf(other, node.tier));
    }
    const hasChildren = nodes.some(declaresChildren);
    linkRules(field, layers, settings, this, hasChildren ? [] : impliedBy(settings.typing, layers));
    if (hasChildren) {
      const rank = rankOf(leadingNodes(nodes)[0]?.tier);
      // A validator's settings do not reach into a component of whose fields it says nothing.
      const outer = nodes.every((node) => isImposed(node) || !declaresChildren(node))
        ? { ...settings, ...UNSET }
        : settings;
      field.shape = this.shape(nodes, outer, holderOf(field.checks.filter(({ tier }) => rankOf(tier) <= rank)));
    }
    return field;
  }

  /** `decided` lists the nodes whose case has been chosen. */
  private shape(
    all: readonly Outline[],
    outer: LevelSettings,
    holder: Holder,
    decided: readonly Outline[] = [],
  ): Shape {
    const nodes = [...new Set(all)].filter((node) => isRoot(node) || node.children !== undefined);
    const settings = inherit(nodes, outer);
    const ids = (list: readonly Outline[]): string => list.map(({ id }) => id).join();
    const identity = [
      ids(nodes),
      ids(decided),
      settings.part,
      settings.unknown,
      settings.cast,
      settings.blank,
      settings.strict,
      settings.typing?.id,
      holder,
    ].join('/');
    const known = this.shapes.get(identity);
    if (known) return known;

    const keys = declaredKeys(nodes);
    const leading = leadingNodes(nodes);
    const telling = (leading === nodes ? keys : declaredKeys(leading)).filter((key) => key !== CONTEXT_KEY);
    const positional = telling.length > 0 && telling.every((key) => key === '*' || isIndex(key));
    const shape: Shape = {
      type: positional && holder !== 'object' ? 'array' : 'object',
      orObject: positional && holder === 'either',
      tier: leading[0]?.tier,
      fields: [],
      unknown: 'allow',
      known: new Set(settings.typing?.handles),
      typing: settings.typing,
      reference: nodes.every((node) => isRoot(node) && node.owner === nodes[0]?.owner) ? nodes[0]?.owner.id : undefined,
    };
    this.shapes.set(identity, shape);

    const hostKeys =
      (nodes.some((node) => isRoot(node) && node.section === 'query') && this.variant.hostQueryKeys) || [];
    for (const key of keys) {
      const unchecked = key === CONTEXT_KEY || hostKeys.includes(key);
      const inner = settings.typing ? { ...settings, typing: settings.typing.child(key) } : settings;
      const field = this.field(
        key,
        layersOf(key, nodes),
        unchecked ? { ...inner, ...UNTOUCHED, strict: false } : inner,
      );
      if (key === '*') shape.each = field;
      else shape.fields.push(field);
    }

    const switches = nodes.filter((node) => variantsOf(node));
    const undecided = switches.filter((node) => !decided.includes(node));
    // A value that matches no case of one switch is not tried on the next, so those of `warn` come last. That of
    // a path has a case for every value.
    const open = undecided.find(isPath) ?? undecided.find(refuses) ?? undecided[0];
    if (open) shape.variants = this.variants(open, nodes, outer, decided);

    const written = nodes.filter((node) => !isPath(node));
    const hasRules = new Set(written.length < nodes.length ? declaredKeys(written) : keys);
    for (const field of shape.fields)
      if (!field.fromContext && hasRules.has(field.key))
        shape.known.add(field.key).add(field.confirmation ?? field.key);
    for (const key of [...hostKeys, ...switches.flatMap((node) => variantsOf(node)?.by ?? [])]) shape.known.add(key);
    // The fields of `warn` are known, but do not make the others unknown.
    const listed = declaredKeys(written.filter(refuses)).filter((key) => key !== CONTEXT_KEY);
    const picks = switches.some((node) => refuses(node) && !isPath(node));
    const listsItsKeys =
      shape.type === 'object' && !listed.includes('*') && (listed.length > 0 || hostKeys.length > 0 || picks);
    if (listsItsKeys) shape.unknown = settings.unknown;
    if (settings.blank === 'null' && (listed.length > 0 || picks)) nullBlanks(shape, hostKeys);
    return shape;
  }

  private variants(
    open: Outline,
    nodes: Outline[],
    settings: LevelSettings,
    decided: readonly Outline[],
  ): Shape['variants'] {
    const written = variantsOf(open);
    if (!written) return undefined;
    const cases = new Map<string, Shape>();
    for (const [name, reference] of written.cases) {
      const added = this.directory.find(reference, this.reading.problems);
      if (!added) continue;
      const typing = settings.typing?.inCase(written.by, name);
      if (settings.typing && !typing) continue;
      // A component's own rules come after those of any case.
      const before = isImposed(open) ? nodes : nodes.filter((node) => !isImposed(node));
      const joined = [...before, ...this.bodyOf(added, open.tier), ...nodes];
      cases.set(name, this.shape(joined, { ...settings, typing }, 'object', [...decided, open]));
    }
    return { by: written.by, cases, tier: open.tier };
  }
}

function nullBlanks(shape: Shape, hostKeys: readonly string[]): void {
  for (const field of childrenOf(shape)) field.nullsBlank = field.key !== CONTEXT_KEY && !hostKeys.includes(field.key);
  const declared = shape.fields.map(({ key }) => key);
  if (shape.type === 'object' && !shape.each) shape.nullsBlankExcept = new Set([...declared, ...hostKeys]);
}
