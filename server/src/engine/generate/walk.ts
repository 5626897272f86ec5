import { childrenOf, shapesIn, shapesUnder, type Field, type Shape } from '../../language/plan';
import { own, scalarText } from '../../language/values';
import { Cursor } from './cursor';
import { literal, Source } from './source';

/** The shapes in or below which `concerns` holds for some field. A walk need not enter any other. */
export function shapesConcerned(root: Field, concerns: (field: Field, parent: Shape) => boolean): Set<Shape> {
  const all = [...shapesUnder([root])];
  const concerned = new Set(all.filter((shape) => childrenOf(shape).some((field) => concerns(field, shape))));
  for (let size = 0; size < concerned.size;) {
    size = concerned.size;
    for (const shape of all) if (shapesIn(shape).some((next) => concerned.has(next))) concerned.add(shape);
  }
  return concerned;
}

/** Writes a walk along a plan: a function for each object and list, so that V8 gives each its own allowance to inline. */
export abstract class Walk {
  protected readonly source = new Source();
  /** A shape that is reached in several ways, as a recursive one is, has one function, which is told its place. */
  private readonly reused = new Set<Shape>();
  private readonly functions = new Map<Shape, string>();

  constructor(
    root: Field,
    private readonly deepest: number,
    /** The variables that every function of the walk is given. */
    private readonly state: readonly string[],
  ) {
    const reached = new Set([root.shape]);
    for (const shape of [...shapesUnder([root])].flatMap(shapesIn))
      (reached.has(shape) ? this.reused : reached).add(shape);
  }

  /** The code for the children of the cursor's value. It may return another value in its place. */
  protected abstract children(shape: Shape, at: Cursor): string;

  /** The code for a value that lies deeper than the limit, in place of its children. */
  protected abstract tooDeep(shape: Shape, at: Cursor): string;

  /** The code that declares `choice` with the value that picks a case. */
  protected choose(_shape: Shape, by: string, at: Cursor, choice: Cursor): string {
    return `let ${choice.value} = ${this.source.constant(own)}(${at.value}, ${literal(by)});\n`;
  }

  /** The code for a value that matches no case, before that of its children. */
  protected abstract noCase(shape: Shape, choice: Cursor): string;

  /** The call that walks a value which fits the shape. */
  protected call(shape: Shape, at: Cursor): string {
    const { source, state } = this;
    if (!this.reused.has(shape)) {
      const call = `${source.name('shape')}(${[...state, ...at.variables].join(', ')})`;
      source.declare(`function ${call} {\n${this.body(shape, at)}}`);
      return call;
    }
    let name = this.functions.get(shape);
    if (name === undefined) {
      this.functions.set(shape, (name = source.name('shape')));
      source.declare(
        `function ${name}(${[...state, 'value, place, depth'].join(', ')}) {\n${this.body(shape, Cursor.start(source, true))}}`,
      );
    }
    return `${name}(${[...state, at.value, at.place, at.depth].join(', ')})`;
  }

  /** For a shape whose `children` return nothing. An item's code goes in its list's loop, which saves a call for each. */
  protected visit(shape: Shape, at: Cursor): string {
    const needsFunction = !at.isItem || this.reused.has(shape) || shape.variants || this.mayBeTooDeep(at);
    return needsFunction ? this.step(this.call(shape, at)) : this.children(shape, at);
  }

  /** The statement that makes a call. */
  protected step(call: string): string {
    return `${call};\n`;
  }

  private mayBeTooDeep({ shared, level }: Cursor): boolean {
    return shared || level >= this.deepest;
  }

  private body(shape: Shape, at: Cursor): string {
    const asItIs = `return ${at.value};\n`;
    const limit = this.mayBeTooDeep(at)
      ? `if (${at.depth} >= ${this.deepest}) {\n${this.tooDeep(shape, at)}${asItIs}}\n`
      : '';
    return limit + this.variants(shape, at) + this.children(shape, at) + asItIs;
  }

  private variants(shape: Shape, at: Cursor): string {
    if (!shape.variants) return '';
    const { source } = this;
    const { by, cases } = shape.variants;
    const choice = at.into({ text: by });
    const numbers = source.constant(new Map([...cases.keys()].map((name, index) => [name, index])));
    const branches = [...cases.values()].map((added, index) => `case ${index}: return ${this.call(added, at)};\n`);
    return (
      this.choose(shape, by, at, choice) +
      `switch (${numbers}.get(${source.constant(scalarText)}(${choice.value}))) {\n${branches.join('')}}\n` +
      this.noCase(shape, choice)
    );
  }
}
