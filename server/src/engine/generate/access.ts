/** The code that reads and writes objects and lists. */
import type { Shape } from '../../language/plan';
import { own, put } from '../../language/values';
import { literal, Source } from './source';

/** Tests whether a value can have a shape's children. */
export function fits({ type, orObject }: Shape, value: string): string {
  const isHolder = `typeof ${value} === "object" && ${value} !== null`;
  if (orObject) return `(${isHolder})`;
  return type === 'array' ? `Array.isArray(${value})` : `(${isHolder} && !Array.isArray(${value}))`;
}

/** `NaN` is no change from `NaN`. `Object.is` would be a call. */
export const differs = (a: string, b: string): string => `(${a} !== ${b} && (${a} === ${a} || ${b} === ${b}))`;

/** Node's `--disable-proto` removes it, or makes it throw. */
function hasProtoGetter(): boolean {
  try {
    return Reflect.get({}, '__proto__') === Object.prototype;
  } catch {
    return false;
  }
}

/**
 * V8 settles the getter for each layout that it has seen, and `getPrototypeOf` only if it has seen just one. A key named
 * `__proto__` hides the getter, but no data can make it `Object.prototype`, so such an object is read the slow way.
 */
const prototypeOf: (holder: string) => string = hasProtoGetter()
  ? (holder) => `${holder}.__proto__`
  : (holder) => `Object.getPrototypeOf(${holder})`;

let literalTests = 0;

/** Makes a test for an object literal. Each has code of its own, and so sees the few layouts of one validator's bodies. */
export function literalTest(): (value: unknown) => boolean {
  const source = new Source();
  const test = `typeof value === "object" && value !== null && ${prototypeOf('value')} === ${source.constant(Object.prototype)}`;
  // V8 would share one function among equal texts.
  return source.evaluate(`function isLiteral(value) {\n${literal(String(literalTests++))};\nreturn ${test};\n}`);
}

/** Reads the own properties of one object. */
export class Reader {
  /** The variable that says whether its only prototype is that of all objects. */
  private plain: string | undefined = undefined;

  constructor(
    private readonly source: Source,
    private readonly holder: string,
  ) {}

  /** A plain read is an own one if the object's only prototype lacks the key. */
  declare(variable: string, key: string): string {
    const { source, holder } = this;
    const base = source.constant(Object.prototype);
    const test = this.plain
      ? ''
      : `const ${(this.plain = source.name('plain'))} = ${prototypeOf(holder)} === ${base};\n`;
    return (
      `let ${variable} = ${holder}[${literal(key)}];\n${test}` +
      `if (!${this.plain} || ${literal(key)} in ${base}) ${variable} = ${source.constant(own)}(${holder}, ${literal(key)});\n`
    );
  }
}

/** A plain assignment to a key such as `__proto__` would reach the prototype. */
export const assign = (source: Source, holder: string, key: string, value: string): string =>
  key in Object.prototype
    ? `${source.constant(put)}(${holder}, ${literal(key)}, ${value});`
    : `${holder}[${literal(key)}] = ${value};`;

/** Loops over the keys that `*` stands for. A named key has had the rules of `*` with its own. */
export function loop(
  source: Source,
  { type, orObject, fields }: Shape,
  holder: string,
  key: string,
  body: string,
): string {
  const head =
    type === 'array' && !orObject
      ? `for (let ${key} = 0; ${key} < ${holder}.length; ${key}++)`
      : `for (const ${key} of Object.keys(${holder}))`;
  const named = new Set(fields.flatMap((field) => (field.fromContext ? [] : field.key)));
  const skip = named.size > 0 ? `if (${source.constant(named)}.has(String(${key}))) continue;\n` : '';
  return `${head} {\n${skip}${body}}\n`;
}
