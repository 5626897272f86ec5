import { bindRule, fieldsReadBy, Traits } from './bind';
import { SOURCES, type Definition, type Part, type WrittenRule } from './definition';
import type { Directory } from './directory';
import { CONTEXT_KEY, isIndex } from './field-path';
import {
  climateOf,
  declaredKeys,
  declaresChildren,
  isRoot,
  layersOf,
  variantsOf,
  type Climate,
  type Layer,
} from './layers';
import { Neighbours } from './neighbours';
import { outline, type Outline } from './outline';
import type { BoundRule, Field, Plan, Shape, Variant } from './plan';
import { NOWHERE } from './problems';
import type { Reading } from './read-field';
import { drops, partial } from './variant';

/**
 * Resolves definitions into plans, for one variant. All that applies to a value is merged into one `Field`, so
 * that it is read once, fails its type once, and has one list of known keys. Equal merges share their `Shape`, which
 * is what ends the walk through a recursive validator.
 */
export class Linker {
  private readonly outlines = new Map<Definition, Partial<Record<Part, Outline>>>();
  private readonly shapes = new Map<string, Shape>();
  private readonly neighbours = new Neighbours((included) => this.outline(included, 'body'));

  constructor(
    private readonly directory: Directory,
    private readonly reading: Reading,
    private readonly variant: Variant,
  ) {}

  plan(definition: Definition): Plan {
    const whole = this.directory.complete(definition, this.reading.problems);
    const { id, spot, description, enforce, settings } = whole;
    this.neighbours.body = this.outline(definition, 'body');
    const body = this.root(definition, 'body');
    const plan: Plan = {
      id,
      spot,
      description,
      enforce,
      message: settings.message,
      status: settings.status ?? 400,
      body,
    };
    if (this.variant.partial && body.shape) body.shape = partial(body.shape);
    for (const source of SOURCES) if (whole.parts[source]) plan[source] = this.root(definition, source);
    // Under another root the same names may be other fields.
    if (this.neighbours.reachedFar) this.shapes.clear();
    this.neighbours.reachedFar = false;
    return plan;
  }

  private root(definition: Definition, part: Part): Field {
    const climate: Climate = { part, unknown: 'allow', cast: false };
    return this.field('', [{ node: this.outline(definition, part), ifPresent: false }], climate);
  }

  private outline(definition: Definition, part: Part): Outline {
    const { problems } = this.reading;
    const parts = this.outlines.get(definition) ?? {};
    this.outlines.set(definition, parts);
    return (parts[part] ??= outline(this.directory.complete(definition, problems), part, this.directory, problems));
  }

  private field(key: string, layers: readonly Layer[], climate: Climate): Field {
    const field: Field = {
      key,
      spot: layers.find(({ node }) => node.declared)?.node.spot ?? NOWHERE,
      label: layers.find(({ node }) => node.label !== undefined)?.node.label,
      transforms: [],
      checks: [],
      aliases: [],
      sometimes: false,
      nullable: false,
      bail: false,
      omit: false,
      cast: climate.cast,
      confirmation: undefined,
      fromContext: key === CONTEXT_KEY && layers.some(({ node }) => node.at.length === 1),
      shape: undefined,
    };
    for (const bound of this.bind(layers, climate)) addRule(field, bound);
    // A grown array has room to spare, which adds up over a project's fields.
    field.checks = field.checks.slice();
    // `null` must not get past a password check.
    field.nullable &&= !field.checks.some(({ rule }) => rule.password);

    const nodes: Outline[] = [];
    for (const { node } of layers) nodes.push(node, ...node.includes.map((other) => this.outline(other, 'body')));
    if (nodes.some(declaresChildren)) {
      field.shape = this.shape(
        nodes,
        climate,
        field.checks.some(({ rule }) => rule.type === 'object'),
      );
    }
    return field;
  }

  private bind(layers: readonly Layer[], { part, level }: Climate): BoundRule[] {
    // Traits are taken before the variant drops any rule, so that it cannot change what the others mean.
    const all: WrittenRule[] = [];
    for (const { node } of layers) all.push(...node.rules);

    const rules: BoundRule[] = [];
    for (const { node, ifPresent } of layers) {
      const traits = new Traits(node, all, this.reading.rules, (path) => this.neighbours.rulesAt(path, level));
      const earlier = rules.slice();
      for (const written of node.rules) {
        const bound = drops(this.variant, written, part) ? undefined : bindRule(written, traits, this.reading.problems);
        if (!bound || earlier.some((other) => repeats(bound, other))) continue;
        bound.ifPresent = ifPresent;
        rules.push(bound);
      }
    }
    return rules;
  }

  /** `decided` lists the nodes whose case has been chosen. */
  private shape(all: readonly Outline[], outer: Climate, asObject: boolean, decided: readonly Outline[] = []): Shape {
    const nodes = [...new Set(all)].filter((node) => isRoot(node) || node.children !== undefined);
    const climate = climateOf(nodes, outer);
    const ids = (list: readonly Outline[]): string => list.map(({ id }) => id).join();
    const identity = [ids(nodes), ids(decided), climate.part, climate.unknown, climate.cast, asObject].join('/');
    const known = this.shapes.get(identity);
    if (known) return known;

    const keys = declaredKeys(nodes);
    const positional = keys.length > 0 && keys.every((key) => key === '*' || isIndex(key) || key === CONTEXT_KEY);
    const shape: Shape = {
      type: positional && !asObject && keys.some((key) => key !== CONTEXT_KEY) ? 'array' : 'object',
      fields: [],
      unknown: 'allow',
      known: new Set(),
      reference: nodes.length === 1 && nodes.every(isRoot) ? nodes[0]?.owner.id : undefined,
    };
    this.shapes.set(identity, shape);

    const hostKeys = (nodes.some((node) => isRoot(node) && node.part === 'query') && this.variant.hostQueryKeys) || [];
    for (const key of keys) {
      const unchecked = key === CONTEXT_KEY || hostKeys.includes(key);
      const field = this.field(key, layersOf(key, nodes), unchecked ? { ...climate, unknown: 'allow' } : climate);
      if (key === '*') shape.each = field;
      else shape.fields.push(field);
    }

    const switches = nodes.filter((node) => variantsOf(node));
    const open = switches.find((node) => !decided.includes(node));
    if (open) shape.variants = this.variants(open, nodes, outer, decided);

    for (const field of shape.fields)
      if (!field.fromContext) shape.known.add(field.key).add(field.confirmation ?? field.key);
    for (const key of [...hostKeys, ...switches.flatMap((node) => variantsOf(node)?.by ?? [])]) shape.known.add(key);
    const listsItsKeys = shape.type === 'object' && !shape.each && shape.known.size > 0;
    if (listsItsKeys) shape.unknown = climate.unknown;
    return shape;
  }

  private variants(open: Outline, nodes: Outline[], climate: Climate, decided: readonly Outline[]): Shape['variants'] {
    const written = variantsOf(open);
    if (!written) return undefined;
    const cases = new Map<string, Shape>();
    for (const [name, reference] of written.cases) {
      const added = this.directory.find(reference, this.reading.problems);
      if (added)
        cases.set(name, this.shape([...nodes, this.outline(added, 'body')], climate, true, [...decided, open]));
    }
    return { by: written.by, cases };
  }
}

function addRule(field: Field, bound: BoundRule): void {
  const { flag, transform, confirms } = bound.rule;
  if (flag === 'alias') field.aliases.push(...bound.args);
  else if (flag) field[flag] = true;
  else (transform ? field.transforms : field.checks).push(bound);
  if (confirms) field.confirmation = `${field.key}_confirmation`;
}

/** Two validators may ask the same of one field, which should then fail once. */
const repeats = (a: BoundRule, b: BoundRule): boolean =>
  a.rule === b.rule && String(a.args) === String(b.args) && sameFieldsRead(a, b);

const sameFieldsRead = (a: BoundRule, b: BoundRule): boolean =>
  JSON.stringify(fieldsReadBy(a)) === JSON.stringify(fieldsReadBy(b));
