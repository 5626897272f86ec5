import { SOURCES, type Definition, type Part, type Tier, type WrittenBlock } from './definition';
import type { Directory } from './directory';
import { CONTEXT_KEY, isIndex } from './field-path';
import {
  asLayers,
  blocksOf,
  declaredKeys,
  declaresChildren,
  impliedBy,
  inherit,
  isImposed,
  isInBody,
  isPath,
  isRoot,
  layersOf,
  leadingNodes,
  outsideOf,
  UNSET,
  UNTOUCHED,
  variantsOf,
  type LevelSettings,
  type Layer,
} from './layers';
import { linkRules, rulesBeside, type Linking } from './link-rules';
import { snakeCase } from './names';
import { Neighbours } from './neighbours';
import type { Outline } from './outline';
import { settleKeys } from './other-keys';
import { Outlines } from './outlines';
import {
  fieldsUnder,
  type Block,
  type Field,
  type Plan,
  type Shape,
  type Standing,
  type Trigger,
  type Variant,
} from './plan';
import { NOWHERE } from './problems';
import type { Reading } from './read-field';
import { judgesChange } from './rule';
import { rankOf, refuses } from './tiers';
import { noteReads } from './triggers';
import type { Typing, Typings } from './typing';
import { holderOf, type Holder } from './unions';
import { partial } from './variant';

const NO_RULES: readonly never[] = [];

/** Below a link each level has shapes of its own, so nothing else would end a recursion there. */
const DEEPEST_BELOW_LINK = 32;

/**
 * Resolves definitions into plans, for one variant. All that applies to a value is merged into one `Field`, so
 * that it is read once, fails its type once, and has one list of known keys. Equal merges share their `Shape`, which
 * is what ends the walk through a recursive validator.
 */
export class Linker implements Linking {
  readonly neighbours: Neighbours;
  private readonly outlines: Outlines;
  private readonly shapes = new Map<string, Shape>();
  /** One for each block, wherever its validator is used. Their order numbers them. */
  private readonly triggers = new Map<WrittenBlock, Trigger>();
  /** The plan that is being linked has `enforce`. */
  private isEnforced = false;

  constructor(
    private readonly directory: Directory,
    readonly reading: Reading,
    readonly variant: Variant,
    private readonly typings?: Typings,
  ) {
    this.outlines = new Outlines(directory, reading.problems);
    this.neighbours = new Neighbours(this.outlines);
  }

  plan(definition: Definition): Plan {
    const whole = this.directory.complete(definition, this.reading.problems);
    const { id, spot, description, enforce, settings } = whole;
    this.isEnforced = enforce !== undefined;
    this.neighbours.body = this.outlines.bodyOf(definition);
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
    if (whole.mode === 'report') plan.mode = 'report';
    if (whole.protect) plan.protect = true;
    if (whole.allow) plan.allow = this.allow(whole, body.typing);
    if (this.variant.partial && body.shape) body.shape = partial(body.shape);
    for (const source of SOURCES) if (whole.parts[source]) plan[source] = this.root(definition, source);
    // Under another root the same names may be other fields.
    if (this.neighbours.reachedFar) this.shapes.clear();
    this.neighbours.reachedFar = false;
    return plan;
  }

  private root(definition: Definition, part: Part, typing?: Typing): Field {
    const nodes = part === 'body' ? this.outlines.bodyOf(definition) : [this.outlines.of(definition, part)];
    return this.field('', asLayers(nodes), {
      part,
      ...UNSET,
      ...this.reading.defaults,
      typing,
      standing: {},
      beside: [],
    });
  }

  private allow(whole: Definition, typing?: Typing): Plan['allow'] {
    const { outlines, neighbours } = this;
    const settings: LevelSettings = {
      part: 'body',
      ...UNSET,
      typing,
      standing: { inCondition: true },
      beside: neighbours.body,
    };
    const link = (condition: Definition): Field => {
      const field = this.field('', asLayers(outlines.inside(whole, condition)), settings);
      for (const check of fieldsUnder([field]).flatMap(({ checks }) => checks))
        if (judgesChange(check) && !check.rule.owns)
          this.reading.problems.add(check.spot, `"${snakeCase(check.name)}" judges a change, and "allow" sees none.`);
      return field;
    };
    return Object.fromEntries(Object.entries(whole.allow ?? {}).map(([action, one]) => [action, one && link(one)]));
  }

  private field(key: string, layers: readonly Layer[], settings: LevelSettings): Field {
    const field: Field = {
      key,
      spot: layers.find(({ node }) => node.declared)?.node.spot ?? NOWHERE,
      label: [...layers.map(({ node }) => node), ...settings.beside].find(({ label }) => label !== undefined)?.label,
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
      fromContext: outsideOf(key, layers) !== undefined,
      typing: settings.typing,
      shape: undefined,
      ...settings.standing,
    };

    const nodes = this.outlines.withIncluded(layers.map(({ node }) => node));
    const hasChildren = nodes.some(declaresChildren);
    linkRules(
      field,
      layers,
      settings,
      this,
      hasChildren ? [] : impliedBy(settings.typing, layers, rulesBeside(settings)),
    );
    if (!hasChildren) return field;
    if (field.belowLink === DEEPEST_BELOW_LINK) {
      this.reading.problems.add(field.spot, 'A recursive validator cannot judge the fields of a linked entry.');
      return field;
    }

    // On a route, the keys below a link are those of the form in which it is sent.
    const followsLinks =
      this.isEnforced ||
      field.inCondition ||
      field.outside ||
      field.belowLink ||
      nodes.some(({ enforced }) => enforced);
    const target = followsLinks ? settings.typing?.target : undefined;
    if (target) {
      const standing = { ...settings.standing, belowLink: field.belowLink ?? Number(key === '*' || isIndex(key)) };
      field.linked = this.shape(nodes, { ...settings, ...UNSET, typing: target, standing }, 'object');
      return field;
    }
    const rank = rankOf(leadingNodes(nodes)[0]?.tier);
    // A validator's settings do not reach into a component of whose fields it says nothing.
    const outer = nodes.every((node) => isImposed(node) || !declaresChildren(node))
      ? { ...settings, ...UNSET }
      : settings;
    field.shape = this.shape(nodes, outer, holderOf(field.checks.filter(({ tier }) => rankOf(tier) <= rank)));
    return field;
  }

  /** The child of a shape that has these nodes and settings. */
  private child(key: string, nodes: readonly Outline[], settings: LevelSettings, isHostKey: boolean): Field {
    const { standing, typing } = settings;
    const named = layersOf(key, nodes);
    const outside = outsideOf(key, named);
    const inner: LevelSettings = {
      ...settings,
      typing: typing?.child(key),
      beside: this.outlines.withIncluded(layersOf(key, settings.beside).map(({ node }) => node)),
      standing: standing.belowLink === undefined ? standing : { ...standing, belowLink: standing.belowLink + 1 },
    };
    if (outside) inner.standing = { ...inner.standing, outside };
    // The record before the write has the types of the one after it.
    if (outside === 'previous') Object.assign(inner, { typing, beside: settings.level?.nodes ?? [] });
    const layers = outside ? named.filter(({ ifPresent }) => !ifPresent) : named;
    const unchecked = key === CONTEXT_KEY || outside || isHostKey;
    return this.field(key, layers, unchecked ? { ...inner, ...UNTOUCHED, strict: false } : inner);
  }

  /** The blocks of the validators that start at a shape with these nodes. */
  private blocks(nodes: readonly Outline[], outer: LevelSettings, { type }: Shape): Block[] {
    const { outlines, triggers } = this;
    const { standing } = outer;
    const beside = [...outer.beside, ...nodes];
    const holder = type === 'object' ? type : undefined;
    return nodes.flatMap((node) =>
      blocksOf(node).map((written): Block => {
        const trigger = triggers.get(written) ?? { paths: [], readsPrevious: false };
        triggers.set(written, trigger);
        const link = (part: Definition, more: Standing, tier?: Tier): Shape => {
          const inside = outlines.inside(node.owner, part, tier);
          return this.shape(inside, { ...outer, ...UNTOUCHED, beside, standing: { ...standing, ...more } }, holder);
        };
        const condition = link(written.condition, { inCondition: true });
        noteReads(trigger, condition);
        const when = [...new Set([...(standing.when ?? []), trigger])];
        return { condition, unless: written.unless, shape: link(written.then, { when }, node.tier), trigger };
      }),
    );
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
      ...this.identityOf(settings),
    ].join('/');
    const known = this.shapes.get(identity);
    if (known) return known;

    const keys = declaredKeys(nodes);
    const leading = leadingNodes(nodes);
    const telling = (leading === nodes ? keys : declaredKeys(leading)).filter((key) => isInBody(key, nodes));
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
      const field = this.child(key, nodes, settings, hostKeys.includes(key));
      if (key === '*') shape.each = field;
      else shape.fields.push(field);
    }

    const undecided = nodes.filter((node) => variantsOf(node) && !decided.includes(node));
    // A value that matches no case of one switch is not tried on the next, so those of `warn` come last. That of
    // a path has a case for every value.
    const open = undecided.find(isPath) ?? undecided.find(refuses) ?? undecided[0];
    if (open) shape.variants = this.variants(open, nodes, outer, decided);

    if (nodes.some((node) => blocksOf(node).length > 0)) {
      const { cast, strict } = settings;
      shape.blocks = this.blocks(nodes, { ...outer, cast, strict }, shape);
    }

    settleKeys(shape, nodes, settings, hostKeys);
    return shape;
  }

  /** What tells shapes apart that are in a block, a condition or a linked entry. */
  private identityOf({ standing, beside }: LevelSettings): unknown[] {
    const { when, inCondition, belowLink, outside } = standing;
    const blocks = when?.map((trigger) => [...this.triggers.values()].indexOf(trigger)).sort();
    // The same nodes may be keys below a link in one plan, and its sent form in another.
    return [blocks, inCondition, belowLink, outside, this.isEnforced, [...new Set(beside.map(({ id }) => id))].sort()];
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
      const joined = [...before, ...this.outlines.bodyOf(added, open.tier), ...nodes];
      cases.set(name, this.shape(joined, { ...settings, typing }, 'object', [...decided, open]));
    }
    return { by: written.by, cases, tier: open.tier };
  }
}
