/** The text of a generated program, and the values that it closes over. */
export class Source {
  private readonly constants = new Map<unknown, string>();
  private readonly functions: string[] = [];
  private readonly helpers = new Map<string, string>();
  private names = 0;

  /** Whatever a user wrote, other than a key, reaches the code only this way: as a value, never as text. */
  constant(value: unknown): string {
    const name = this.constants.get(value) ?? `k${this.constants.size}`;
    this.constants.set(value, name);
    return name;
  }

  name(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  declare(code: string): void {
    this.functions.push(code);
  }

  /** The name of a function with this code, which is declared once. */
  helper(parameters: string, body: string): string {
    const code = `(${parameters}) {\n${body}\n}`;
    let name = this.helpers.get(code);
    if (name === undefined) {
      this.helpers.set(code, (name = this.name('helper')));
      this.declare(`function ${name}${code}`);
    }
    return name;
  }

  /** Evaluates `expression` among the declared functions. */
  evaluate<T>(expression: string): T {
    // Each use of a `const` would check that it has been set, and take up some of V8's allowance to inline.
    const constants = [...this.constants.values()].map((name, index) => `var ${name} = constants[${index}];`);
    const code = ['"use strict";', ...constants, ...this.functions, `return ${expression};`].join('\n');
    return new Function('constants', code)([...this.constants.keys()]) as T;
  }
}

/** The one way in which a key enters generated code. */
export const literal = (key: string | number): string => JSON.stringify(key);
