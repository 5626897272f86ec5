/** Comparing a value with the texts that a rule lists, as in `in:1,2` and `required_when:kind,1,2`. */
import type { FieldInfo } from '../language/rule';
import { scalarText } from '../language/values';
import { compare } from './decimals';

type Cast = (value: unknown) => unknown;

/** A typed field's rules see `1.50` as 1.5, or `1` as `true`, so the texts that it is compared with are read alike. */
export function spellings(texts: readonly string[], cast: Cast | undefined): string[] {
  if (!cast) return [...texts];
  const seen = texts.map((text) => scalarText(cast(text)) ?? text);
  // A double that large is written with an exponent.
  const large = seen.filter((text) => Math.abs(Number(text)) >= 1e21 && compare(Number(text), text) === 0).map(Number);
  // For the exported schemas, which describe what is sent.
  const digits = ['0', '1'].filter((digit) => seen.includes(scalarText(cast(digit)) ?? digit));
  return [...new Set([...texts, ...seen, ...large.map(String), ...digits])];
}

/** The arguments of a rule that is written `rule:field,value,…`. */
export const fieldAndValues = {
  args: ['text', 'text+'],
  lint: { condition: true },
  prepare: ([name, ...values]: [string, ...string[]], field: FieldInfo): [unknown, ...string[]] => [
    field.other(name),
    ...spellings(values, field.castOf(name)),
  ],
} as const;

/** Whether the condition of `fieldAndValues` holds. */
export function otherHasValue(args: readonly unknown[]): boolean {
  const text = scalarText(args[0]);
  return text !== undefined && args.includes(text, 1);
}
