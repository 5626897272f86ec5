import type { ArgumentKind, ArgumentSpec } from './argument-specs';
import { Mistake } from './problems';
import type { FieldInfo, Rule } from './rule';
import { toNumber } from './values';

type Reader = (text: string, field: FieldInfo) => unknown;

/** For an argument that is a number or a field. */
export const namesField = (text: string): boolean => !/^[-+.\d]/.test(text);

const READERS: Record<ArgumentKind, Reader> = {
  text: (text) => text,
  field: (text, field) => field.other(text),
  number(text) {
    if (Number.isNaN(toNumber(text))) throw new Mistake(`"${text}" is not a number.`);
    return Number(text);
  },
  count(text) {
    if (!/^\d{1,15}$/.test(text)) throw new Mistake(`"${text}" is not a whole number of 0 or more.`);
    return Number(text);
  },
  numberOrField: (text, field) => (namesField(text) ? READERS.field : READERS.number)(text, field),
};

const kindOf = (spec: string): string => spec.replace(/[?+*]$/, '');

export const isArgumentSpec = (spec: unknown): spec is ArgumentSpec =>
  typeof spec === 'string' && Object.keys(READERS).includes(kindOf(spec));

/** Turns a rule's written arguments into what its `test` or `transform` is given. Throws a `Mistake`. */
export function prepareArguments(rule: Rule, written: readonly string[], field: FieldInfo): unknown {
  const args = rule.args ? readArguments(rule.args, written, field) : [...written];
  return rule.prepare ? rule.prepare(args as never, field) : args;
}

interface Signature {
  least: number;
  most: number;
  readers: Reader[];
}

const signatures = new WeakMap<readonly ArgumentSpec[], Signature>();

function signatureOf(specs: readonly ArgumentSpec[]): Signature {
  let signature = signatures.get(specs);
  if (!signature) {
    signature = {
      least: specs.filter((spec) => !/[?*]$/.test(spec)).length,
      most: specs.some((spec) => /[+*]$/.test(spec)) ? Infinity : specs.length,
      readers: specs.map((spec) => READERS[kindOf(spec) as ArgumentKind]),
    };
    signatures.set(specs, signature);
  }
  return signature;
}

function readArguments(specs: readonly ArgumentSpec[], written: readonly string[], field: FieldInfo): unknown[] {
  const { least, most, readers } = signatureOf(specs);
  if (written.length < least || written.length > most) {
    throw new Mistake(`It takes ${countArguments(least, most)}, and has ${written.length}.`);
  }
  if (written.length === 1 && written[0] === '') throw new Mistake('Nothing follows the colon.');
  return written.map((text, index) => readers[Math.min(index, readers.length - 1)]?.(text, field));
}

function countArguments(least: number, most: number): string {
  const count = (n: number): string => `${n || 'no'} argument${n === 1 ? '' : 's'}`;
  if (most === Infinity) return `at least ${count(least)}`;
  if (least === most) return count(most);
  return least === 0 ? `at most ${count(most)}` : `${least} to ${count(most)}`;
}
