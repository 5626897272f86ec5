/** The code that makes an object's or a list's output, which is the value itself unless something in it changes. */
import type { Shape } from '../../language/plan';
import { without } from '../copies';
import { assign, differs } from './access';
import { literal, type Source } from './source';

export interface Output {
  /** The variable that holds the value with the changes so far. */
  readonly current: string;
  start(): string;
  /** Notes that `key`, which was `sent`, is now `value`. */
  set(key: string, sent: string, value: string): string;
  end(): string;
}

/** The keys that leave the output. */
export interface Drops {
  /** All but these. */
  kept?: ReadonlySet<string>;
  keys: readonly string[];
}

/** Copies the value at its first change. */
export class Copy implements Output {
  readonly current: string;

  constructor(
    private readonly source: Source,
    private readonly shape: Shape,
    private readonly holder: string,
    private readonly drops?: Drops,
  ) {
    this.current = source.name('out');
  }

  start(): string {
    return `let ${this.current} = ${this.holder};\n`;
  }

  set(key: string, sent: string, value: string): string {
    return this.change(sent, value, assign(this.source, this.current, key, value));
  }

  /** For the key in a variable, which the value has as its own. */
  setItem(key: string, sent: string, value: string): string {
    return this.change(sent, value, `${this.current}[${key}] = ${value};`);
  }

  end(): string {
    const { source, current, drops } = this;
    if (!drops) return `return ${current};\n`;
    const isDropped = (key: string): boolean => (drops.kept ? !drops.kept.has(key) : drops.keys.includes(key));
    return `return ${source.constant(without)}(${current}, ${source.constant(isDropped)});\n`;
  }

  private change(sent: string, value: string, assignment: string): string {
    const { holder, current, shape } = this;
    const [list, object] = [`${holder}.slice()`, `{ ...${holder} }`];
    const copy = shape.orObject
      ? `Array.isArray(${holder}) ? ${list} : ${object}`
      : shape.type === 'array'
        ? list
        : object;
    return `if (${differs(value, sent)}) { if (${current} === ${holder}) ${current} = ${copy}; ${assignment} }\n`;
  }
}

/** Each key is compared with the kept ones in turn, which past this many is slower than a set. */
export const MOST_REBUILT_KEYS = 48;

/** For `strip`: builds the object once, from the keys that stay, in the order in which they were sent. */
export class Rebuild implements Output {
  private readonly changes = new Map<string, { sent: string; value: string }>();

  constructor(
    private readonly source: Source,
    readonly current: string,
    private readonly kept: ReadonlySet<string>,
  ) {}

  start(): string {
    return '';
  }

  set(key: string, sent: string, value: string): string {
    if (this.kept.has(key)) this.changes.set(key, { sent, value });
    return '';
  }

  end(): string {
    const { source, current: holder, changes } = this;
    const kept = [...this.kept];
    const eachKey = `${this.ownKeys()} switch (key) {\n`;
    const changed = [...changes.values()].map(({ sent, value }) => differs(value, sent)).join(' || ') || 'false';
    const copies = kept.map(
      (key) =>
        `case ${literal(key)}: ${assign(source, 'out', key, changes.get(key)?.value ?? `${holder}[key]`)} break;\n`,
    );
    const added = [...changes].map(
      ([key, { sent, value }]) =>
        `if (${sent} === undefined && ${value} !== undefined) ${assign(source, 'out', key, value)}\n`,
    );
    return (
      `unchanged: if (!(${changed})) {\n` +
      `${eachKey}${kept.map((key) => `case ${literal(key)}: break;\n`).join('')}default: break unchanged;\n}\n` +
      `return ${holder};\n}\n` +
      this.inDeclaredOrder(kept) +
      `const out = {};\n${eachKey}${copies.join('')}}\n${added.join('')}return out;\n`
    );
  }

  /** V8 drops the test from a `for…in` over an object that inherits no keys. */
  private ownKeys(): string {
    return `for (const key in ${this.current}) if (Object.prototype.hasOwnProperty.call(${this.current}, key))`;
  }

  /** Clients mostly send the keys as the rules list them. A literal is then made faster than an object grows. */
  private inDeclaredOrder(kept: readonly string[]): string {
    // In a literal, `__proto__` would set the prototype.
    if (kept.length === 0 || kept.includes('__proto__')) return '';
    const valueOf = (key: string): string => this.changes.get(key)?.value ?? `${this.current}[${literal(key)}]`;
    const out = `{ ${kept.map((key) => `${literal(key)}: ${valueOf(key)}`).join(', ')} }`;
    const steps = kept.map(
      (key, place) =>
        `case ${place}: if (key !== ${literal(key)}) break ordered; ${place < kept.length - 1 ? 'break' : `return ${out}`};\n`,
    );
    return `let met = 0;\nordered: ${this.ownKeys()} switch (met++) {\n${steps.join('')}}\n`;
  }
}
