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

/** Tests for an object that is neither an instance of a class nor a list. */
export const isLiteral = (source: Source, value: string): string =>
  `${value} !== undefined && ${value} !== null && ${prototypeOf(value)} === ${source.constant(Object.prototype)}`;

type Reads = readonly [variable: string, key: string][];

/** Declares each variable with a property, which may be an inherited one. */
export const readAny = (holder: string, all: Reads): string =>
  all.map(([variable, key]) => `let ${variable} = ${holder}[${literal(key)}];\n`).join('');

/** Tests, for each key, whether every object literal has it by inheritance. */
export const areInherited = (source: Source, keys: Iterable<string>): string[] =>
  [...keys].map((key) => `${literal(key)} in ${source.constant(Object.prototype)}`);

/** Declares each variable with an own property. A plain read is an own one if the object's only prototype lacks the key. */
export function readOwn(source: Source, holder: string, all: Reads): string {
  if (all.length === 0) return '';
  const doubts = [
    `${prototypeOf(holder)} !== ${source.constant(Object.prototype)}`,
    ...areInherited(
      source,
      all.map(([, key]) => key),
    ),
  ];
  const again = all.map(([variable, key]) => `${variable} = ${source.constant(own)}(${holder}, ${literal(key)});\n`);
  return `${readAny(holder, all)}if (${doubts.join(' || ')}) {\n${again.join('')}}\n`;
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
