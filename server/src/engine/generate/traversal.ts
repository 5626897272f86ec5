import type { Part } from '../../language/definition';
import { shapesIn, shapesUnder, type Field, type Shape } from '../../language/plan';
import { rankOf, refuses } from '../../language/tiers';
import { own, scalarText } from '../../language/values';
import type { Run } from '../run';
import { Site } from '../site';
import { Cursor } from './cursor';
import { FieldEmitter, hasType, runOf } from './field';
import { literal, Source } from './source';

/** Checks one part of a request, and reports to `run`. */
export type Traversal = (value: unknown, run: Run) => void;

/**
 * Generates the walk over a part: property reads, loops, and one call site for each rule, which V8 can then inline.
 * What a rule means is never generated.
 */
export function generate(root: Field, part: Part, deepest: number): Traversal {
  return new TraversalEmitter(root, deepest).build(part);
}

class TraversalEmitter {
  private readonly source = new Source();
  /** A shape that is reached in several ways, as a recursive one is, becomes a function. The rest are written in place. */
  private readonly reused = new Set<Shape>();
  private readonly functions = new Map<Shape, string>();

  constructor(
    private readonly root: Field,
    private readonly deepest: number,
  ) {
    const reached = new Set([root.shape]);
    for (const shape of [...shapesUnder([root])].flatMap(shapesIn))
      (reached.has(shape) ? this.reused : reached).add(shape);
  }

  build(part: Part): Traversal {
    const { source } = this;
    const shape = this.root.shape as Shape;
    // A body is an object unless its fields say otherwise.
    const tier = shape.type === 'array' ? shape.tier : undefined;
    const site = source.constant(new Site(shape.type, { label: part, tier }));
    const children = this.shape(shape, Cursor.start(source, false));
    return source.evaluate(
      `function check(value, run) {\nif (${hasType(shape.type, 'value')}) {\n${children}} else ${runOf(tier)}.fail(${site}, "");\n}`,
    );
  }

  private shape(shape: Shape, at: Cursor): string {
    if (!this.reused.has(shape)) return at.level === 0 ? this.inPlace(shape, at) : this.apart(shape, at);
    let name = this.functions.get(shape);
    if (name === undefined) {
      this.functions.set(shape, (name = this.source.name('shape')));
      const body = this.inPlace(shape, Cursor.start(this.source, true));
      this.source.declare(`function ${name}(value, run, place, depth) {\n${body}}`);
    }
    return `${name}(${at.value}, run, ${at.place}, ${at.depth});\n`;
  }

  /** V8 inlines only so much into one function, so each object and list gets a function, and an allowance, of its own. */
  private apart(shape: Shape, at: Cursor): string {
    if (at.isItem) return this.inPlace(shape, at);
    const call = `${this.source.name('shape')}(run, ${at.variables.join(', ')})`;
    this.source.declare(`function ${call} {\n${this.inPlace(shape, at)}}`);
    return `${call};\n`;
  }

  private inPlace(shape: Shape, at: Cursor): string {
    const children = this.named(shape, at) + this.each(shape, at) + this.unknown(shape, at);
    const code = shape.variants ? this.variants(shape, shape.variants, at, children) : children;
    if (!at.shared && at.level < this.deepest) return code;
    const tooDeep = `${at.depth} >= ${this.deepest}`;
    return refuses(shape)
      ? `if (${tooDeep}) run.refuse("depth", ${at.path});\n${code}`
      : `if (!(${tooDeep})) {\n${code}}\n`;
  }

  private field(field: Field, at: Cursor, isItem: boolean): string {
    return new FieldEmitter(this.source, field, at).emit(field.shape ? this.shape(field.shape, at) : '', isItem);
  }

  private named({ fields, type }: Shape, at: Cursor): string {
    if (fields.length === 0) return '';
    const { source } = this;
    const base = source.constant(Object.prototype);
    const plain = source.name('plain');
    const steps = fields.map((field, index) => {
      const child = at.into({ text: field.key });
      const key = literal(field.key);
      // A plain read is an own one if the object's only prototype lacks the key. The first read comes before that
      // test because it shows V8 the object's layout, from which it can settle the test at compile time.
      const read =
        `let ${child.value} = ${at.value}[${key}];\n` +
        (index === 0 ? `const ${plain} = Object.getPrototypeOf(${at.value}) === ${base};\n` : '') +
        (field.fromContext
          ? `${child.value} = run.ctx;\n`
          : `if (!${plain} || ${key} in ${base}) ${child.value} = ${source.constant(own)}(${at.value}, ${key});\n`);
      return read + this.field(field, child, type === 'array' && !field.fromContext);
    });
    return steps.join('');
  }

  private each({ each, fields, type }: Shape, at: Cursor): string {
    if (!each) return '';
    const key = this.source.name('i');
    const child = at.into({ variable: key });
    const loop =
      type === 'array'
        ? `for (let ${key} = 0; ${key} < ${at.value}.length; ${key}++)`
        : `for (const ${key} of Object.keys(${at.value}))`;
    // A named key has had the rules of `*` with its own.
    const named = new Set(fields.flatMap((field) => (field.fromContext ? [] : field.key)));
    const skip = named.size > 0 ? `if (${this.source.constant(named)}.has(String(${key}))) continue;\n` : '';
    return `${loop} {\n${skip}const ${child.value} = ${at.value}[${key}];\n${this.field(each, child, type === 'array')}}\n`;
  }

  private unknown({ unknown, known, tier }: Shape, at: Cursor): string {
    if (unknown !== 'reject') return '';
    const { source } = this;
    const key = source.name('i');
    const fail = `run.fail(${source.constant(new Site('unknown', { tier }))}, ${at.into({ variable: key }).path});`;
    return `for (const ${key} of Object.keys(${at.value})) if (!${source.constant(known)}.has(${key})) ${fail}\n`;
  }

  private variants(
    shape: Shape,
    { by, cases, tier }: NonNullable<Shape['variants']>,
    at: Cursor,
    otherwise: string,
  ): string {
    const { source } = this;
    const choice = at.into({ text: by });
    const numbers = source.constant(new Map([...cases.keys()].map((name, index) => [name, index])));
    const branches = [...cases.values()].map((added, index) => `case ${index}: {\n${this.shape(added, at)}break;\n}\n`);

    // `["a"]` matches no case, yet a controller may read it as `a`. It fails here, unless a rule of its own will.
    const field = shape.fields.find(({ key }) => key === by);
    const isJudged = field?.checks.some(
      (check) => rankOf(check.tier) <= rankOf(tier) && (check.rule.type !== undefined || check.name === 'in'),
    );
    const fail = `${runOf(tier)}.fail(${source.constant(new Site('string', { label: field?.label, tier }))}, ${choice.path});`;
    const scalar = isJudged ? '' : `if (typeof ${choice.value} === "object" && ${choice.value} !== null) ${fail}\n`;

    return (
      `const ${choice.value} = ${source.constant(own)}(${at.value}, ${literal(by)});\n` +
      `switch (${numbers}.get(${source.constant(scalarText)}(${choice.value}))) {\n` +
      `${branches.join('')}default: {\n${scalar}${otherwise}}\n}\n`
    );
  }
}
