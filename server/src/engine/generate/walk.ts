import { shapesIn, shapesUnder, type Field, type Shape } from '../../language/plan';
import { own, scalarText } from '../../language/values';
import { Cursor } from './cursor';
import { literal, Source } from './source';

/** The code that tests whether a value can have a shape's children. */
export function fits({ type, orObject }: Shape, value: string): string {
  const isHolder = `typeof ${value} === "object" && ${value} !== null`;
  if (orObject) return `(${isHolder})`;
  return type === 'array' ? `Array.isArray(${value})` : `(${isHolder} && !Array.isArray(${value}))`;
}

/** Writes a walk that reads a value along a plan: property reads, loops, and the choice of a case. */
export abstract class Walk {
  protected readonly source = new Source();
  /** A shape that is reached in several ways, as a recursive one is, becomes a function. The rest are written in place. */
  private readonly reused = new Set<Shape>();
  private readonly functions = new Map<Shape, string>();

  constructor(
    root: Field,
    protected readonly deepest: number,
    /** The variables that every function of the walk is given. */
    private readonly state: string,
  ) {
    const reached = new Set([root.shape]);
    for (const shape of [...shapesUnder([root])].flatMap(shapesIn))
      (reached.has(shape) ? this.reused : reached).add(shape);
  }

  /** The code for one field, whose value is in the cursor's variable. */
  protected abstract field(field: Field, at: Cursor, isItem: boolean): string;

  /** The code for a value that lies deeper than the limit, in place of its children. */
  protected abstract tooDeep(shape: Shape, at: Cursor): string;

  /** The code that follows an object's children. */
  protected abstract after(shape: Shape, at: Cursor): string;

  /** The code for a value that matches no case. `choice` holds what it has under `by`. */
  protected abstract noCase(shape: Shape, choice: Cursor): string;

  protected shape(shape: Shape, at: Cursor): string {
    if (!this.reused.has(shape)) return at.level === 0 ? this.inPlace(shape, at) : this.apart(shape, at);
    let name = this.functions.get(shape);
    if (name === undefined) {
      this.functions.set(shape, (name = this.source.name('shape')));
      const body = this.inPlace(shape, Cursor.start(this.source, true));
      this.source.declare(`function ${name}(value, ${this.state}, place, depth) {\n${body}}`);
    }
    return `${name}(${at.value}, ${this.state}, ${at.place}, ${at.depth});\n`;
  }

  /** V8 inlines only so much into one function, so each object and list gets a function, and an allowance, of its own. */
  private apart(shape: Shape, at: Cursor): string {
    if (at.isItem) return this.inPlace(shape, at);
    const call = `${this.source.name('shape')}(${this.state}, ${at.variables.join(', ')})`;
    this.source.declare(`function ${call} {\n${this.inPlace(shape, at)}}`);
    return `${call};\n`;
  }

  private inPlace(shape: Shape, at: Cursor): string {
    const children = this.named(shape, at) + this.each(shape, at) + this.after(shape, at);
    const code = shape.variants ? this.variants(shape, shape.variants, at, children) : children;
    if (!at.shared && at.level < this.deepest) return code;
    return `if (${at.depth} >= ${this.deepest}) {\n${this.tooDeep(shape, at)}} else {\n${code}}\n`;
  }

  private named({ fields, type }: Shape, at: Cursor): string {
    const { source } = this;
    const plain = source.name('plain');
    const steps = fields.map((field, index) => {
      const child = at.into({ text: field.key });
      const read = readOwn(source, child.value, at.value, field.key, plain, index === 0);
      const context = field.fromContext ? `${child.value} = run.ctx;\n` : '';
      return read + context + this.field(field, child, type === 'array' && !field.fromContext);
    });
    return steps.join('');
  }

  private each(shape: Shape, at: Cursor): string {
    const { each } = shape;
    if (!each) return '';
    const key = this.source.name('i');
    const child = at.into({ variable: key });
    const body = this.field(each, child, shape.type === 'array');
    return `${loopOver(this.source, shape, at.value, key)}const ${child.value} = ${at.value}[${key}];\n${body}}\n`;
  }

  private variants(shape: Shape, { by, cases }: NonNullable<Shape['variants']>, at: Cursor, otherwise: string): string {
    const { source } = this;
    const choice = at.into({ text: by });
    const branches = [...cases.values()].map((added, index) => `case ${index}: {\n${this.shape(added, at)}break;\n}\n`);
    return (
      `const ${choice.value} = ${source.constant(own)}(${at.value}, ${literal(by)});\n` +
      `switch (${caseOf(source, cases, choice.value)}) {\n` +
      `${branches.join('')}default: {\n${this.noCase(shape, choice)}${otherwise}}\n}\n`
    );
  }
}

/**
 * Declares `variable` with an own property. A plain read is an own one if the object's only prototype lacks the key.
 * The first read comes before that test, whose result `plain` holds, because it shows V8 the object's layout, from
 * which it can settle the test at compile time.
 */
export function readOwn(
  source: Source,
  variable: string,
  holder: string,
  key: string,
  plain: string,
  isFirst: boolean,
): string {
  const base = source.constant(Object.prototype);
  return (
    `let ${variable} = ${holder}[${literal(key)}];\n` +
    (isFirst ? `const ${plain} = Object.getPrototypeOf(${holder}) === ${base};\n` : '') +
    `if (!${plain} || ${literal(key)} in ${base}) ${variable} = ${source.constant(own)}(${holder}, ${literal(key)});\n`
  );
}

/** Opens a loop over the keys that `*` stands for. A named key has had the rules of `*` with its own. */
export function loopOver(source: Source, { type, orObject, fields }: Shape, holder: string, key: string): string {
  const loop =
    type === 'array' && !orObject
      ? `for (let ${key} = 0; ${key} < ${holder}.length; ${key}++)`
      : `for (const ${key} of Object.keys(${holder}))`;
  const named = new Set(fields.flatMap((field) => (field.fromContext ? [] : field.key)));
  return `${loop} {\n${named.size > 0 ? `if (${source.constant(named)}.has(String(${key}))) continue;\n` : ''}`;
}

/** The position of the case that a value names. */
export function caseOf(source: Source, cases: ReadonlyMap<string, Shape>, value: string): string {
  const numbers = source.constant(new Map([...cases.keys()].map((name, index) => [name, index])));
  return `${numbers}.get(${source.constant(scalarText)}(${value}))`;
}
