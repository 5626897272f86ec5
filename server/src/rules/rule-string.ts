import { BUILT_IN } from '.';
import { ConfigError } from '../language/config-error';
import type { WrittenRule } from '../language/definition';
import { camelCase, snakeCase } from '../language/names';
import { Mistake } from '../language/problems';
import type { Rule } from '../language/rule';

/** A rule as it is written: `min:8` is `{ name: 'min', args: ['8'] }`. */
export interface ParsedRule {
  name: string;
  args: string[];
}

/** A custom rule is written as the built-in one of its name is. */
const verbatimOf = (name: string): Rule['verbatim'] => BUILT_IN.get(camelCase(name))?.verbatim;

class Scanner {
  private at = 0;

  constructor(private readonly text: string) {}

  get done(): boolean {
    return this.at >= this.text.length;
  }

  skip(char: string): boolean {
    if (this.text[this.at] !== char) return false;
    this.at++;
    return true;
  }

  until(stops: string): string {
    const start = this.at;
    while (!this.done && !stops.includes(this.text.charAt(this.at))) this.at++;
    return this.text.slice(start, this.at);
  }

  /** The text between double quotes, in which `""` is one quote; `undefined` if no quote opens here. */
  quoted(stops: string): string | undefined {
    const start = this.at;
    while (this.skip(' '));
    if (!this.skip('"')) {
      this.at = start;
      return undefined;
    }
    const parts: string[] = [];
    do {
      parts.push(this.until('"'));
      if (!this.skip('"')) throw new Mistake(`A double quote is not closed in "${this.text}".`);
    } while (this.skip('"'));
    if (this.until(stops).trim() !== '') throw new Mistake(`Text follows a closing quote in "${this.text}".`);
    return parts.join('"');
  }
}

/**
 * Splits `required|min:8` into its rules. In an `item` of an array or an object, a verbatim rule takes all that follows
 * it. In a field's one `string` it ends at the next pipe, unless it is quoted.
 */
export function splitRules(text: string, form: 'item' | 'string'): ParsedRule[] {
  const scanner = new Scanner(text);
  const rules: ParsedRule[] = [];
  do {
    const name = scanner.until(':|').trim();
    const args = scanner.skip(':') ? readArguments(scanner, name, form) : [];
    if (name !== '') rules.push({ name, args });
    else if (args.length > 0) throw new Mistake(`A rule has no name in "${text}".`);
  } while (scanner.skip('|'));
  return rules;
}

function readArguments(scanner: Scanner, name: string, form: 'item' | 'string'): string[] {
  if (verbatimOf(name)) return [form === 'item' ? scanner.until('') : readVerbatimToPipe(scanner, name)];
  const args: string[] = [];
  do args.push(scanner.quoted(',|') ?? scanner.until(',|').trim());
  while (scanner.skip(','));
  // A grown array has room to spare, which adds up over a project's rules.
  return args.slice();
}

function readVerbatimToPipe(scanner: Scanner, name: string): string {
  const quoted = scanner.quoted('|');
  if (quoted === undefined) return scanner.until('|');
  // `default:"5"` is the text 5 in every form.
  return verbatimOf(name) === 'json' ? JSON.stringify(quoted) : quoted;
}

/** Reads one rule, written as in an array of rules. Throws a `ConfigError` if the text is not one rule. */
export function parseRule(text: string): ParsedRule {
  try {
    const [rule, ...more] = splitRules(text, 'item');
    if (rule === undefined || more.length > 0) throw new Mistake(`"${text}" is not one rule.`);
    return rule;
  } catch (error) {
    throw error instanceof Mistake ? new ConfigError([{ message: error.message }]) : error;
  }
}

/** Writes a rule so that `parseRule` reads it back, quoting the arguments that need it. */
export function formatRule({ name, args = [] }: { name: string; args?: readonly (string | number)[] }): string {
  if (args.length === 0) return name;
  return `${name}:${(verbatimOf(name) ? args : args.map((arg) => quote(String(arg)))).join(',')}`;
}

/** A prepared rule as the docs write it. */
export const spell = ({ name, args }: WrittenRule): string => formatRule({ name: snakeCase(name), args });

const quote = (arg: string): string => (/[,|]|^["\s]|\s$/.test(arg) ? `"${arg.replace(/"/g, '""')}"` : arg);
