/** Runs Indicative's validations and sanitizations, and those added with its `extend`, without its executor. */
import { createRequire } from 'module';
import { isBundled } from '../language/bundled';
import type { RuleContext } from '../language/contexts';
import type { CustomRule } from '../language/rule';
import { hasOwn, isObject, own, put, type Fields } from '../language/values';

interface Data {
  original: unknown;
  tip: Fields;
  pointer: string;
}

type Step = (data: Data, field: string, args: unknown[], config: object) => unknown;

interface Extension {
  async?: boolean;
  compile?(args: unknown[]): unknown[];
  validate?: Step;
  sanitize?: Step;
}

type Library = Record<'validations' | 'sanitizations', Record<string, Extension>>;

const CONFIG = { existyStrict: false };

let loaded: Library | undefined;

/** The tables that `extend` writes to are those of the copy that `indicative` itself resolves, or of the bundle's. */
const library = (): Library =>
  (loaded ??= (
    isBundled
      ? require('indicative-rules')
      : createRequire(createRequire(module.filename).resolve('indicative'))('indicative-rules')
  ) as Library);

export const indicativeNames = (): string[] => [
  ...Object.keys(library().validations),
  ...Object.keys(library().sanitizations),
];

const MOST_COPIED_KEYS = 64;

/** The objects that have had more keys than that. Counting them again would cost as much as a copy. */
const wide = new WeakSet<Fields>();

/** `{ ...object, ...added }`. A wide object is not copied for each of its values: changes are laid over it. */
function copyOf(object: Fields, added: Fields): Fields {
  if (!wide.has(object) && Object.keys(object).length <= MOST_COPIED_KEYS) return { ...object, ...added };
  wide.add(object);
  const holderOf = (key: string | symbol): Fields => (hasOwn(added, key as string) ? added : object);
  return new Proxy(added, {
    get: (_, key) => Reflect.get(holderOf(key), key),
    has: (_, key) => key in holderOf(key),
    ownKeys: () => [...new Set([...Object.keys(object), ...Object.keys(added)])],
    getOwnPropertyDescriptor(_, key) {
      const found = Reflect.getOwnPropertyDescriptor(holderOf(key), key);
      return found && { ...found, writable: true, configurable: true };
    },
    set: (_, key, value) => Reflect.set(added, key, value),
  });
}

/** Indicative's rules patch the object that they are given, so they are given a copy. */
function dataFor(value: unknown, { field, parent, body, user, params }: RuleContext): [Data, string] {
  const _ctx = { user, params };
  const key = field.slice(field.lastIndexOf('.') + 1);
  const tip = copyOf(isObject(parent) ? parent : {}, { _ctx });
  put(tip, key, value);
  return [{ original: isObject(body) ? copyOf(body, { _ctx }) : body, tip, pointer: field }, key];
}

/** One of Indicative's own sanitizers, as a function of a string. */
export function sanitizer(name: string): (text: string) => unknown {
  const extension = library().sanitizations[name];
  return (text) => {
    const tip = { text };
    extension?.sanitize?.({ original: tip, tip, pointer: 'text' }, 'text', [], CONFIG);
    return tip.text;
  };
}

export function indicativeRule(name: string): CustomRule | undefined {
  const { validations, sanitizations } = library();
  const extension = (own(validations, name) ?? own(sanitizations, name)) as Extension | undefined;
  if (!isObject(extension)) return undefined;
  const { validate, sanitize, compile, async } = extension as Extension;

  const prepare = (args: string[]): unknown[] => (compile ? compile.call(extension, args) : args);
  const call = (step: Step, data: Data, key: string, args: unknown[]): unknown => step(data, key, [...args], CONFIG);

  const test = (value: unknown, args: unknown[], context: RuleContext): boolean =>
    call(validate as Step, ...dataFor(value, context), args) as boolean;
  const transform = (value: unknown, args: unknown[], context: RuleContext): unknown => {
    const [data, key] = dataFor(value, context);
    call(sanitize as Step, data, key, args);
    return own(data.tip, key);
  };
  if (validate) return { prepare, presence: true, async, test };
  return sanitize && { prepare, presence: true, transform };
}
