/** Standard Schema v1. The specification asks a library to declare these shapes itself, and depend on nothing. */
import type { Result } from '../engine/result';
import { isIndex } from '../language/field-path';
import { remembering } from '../language/remember';
import { isObject, own } from '../language/values';
import type { Framing } from './one-value';

type Path = (string | number)[];

export type StandardResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path: Readonly<Path> }[] };

/** Throws for a target other than `draft-2020-12` and `draft-07`. */
type Converter = (options: { readonly target: string }) => Record<string, unknown>;

/**
 * The input of a validator that has no generated type. react-hook-form needs its input to be an object type, and TanStack Form needs it to be
 * assignable to the form's own type, which `unknown` never is.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- No other type meets both.
export type AnyInput = any;

export interface StandardSchema<Output, Input> {
  readonly version: 1;
  readonly vendor: string;
  readonly validate: (value: unknown) => StandardResult<Output> | Promise<StandardResult<Output>>;
  /** Standard JSON Schema. */
  readonly jsonSchema: { readonly input: Converter; readonly output: Converter };
  /** For inference only. */
  readonly types?: { readonly input: Input; readonly output: Output };
}

const dottedKeys = (value: unknown): string[] =>
  isObject(value) ? Object.keys(value).filter((key) => key.includes('.')) : [];

/** An error's `field` does not show which of its dots are within a key, such as `hosts.example.com`. The value does. */
function pathIn(value: unknown, field: string, dottedIn: typeof dottedKeys): { path: Path; exists: boolean } {
  if (typeof value !== 'object' || value === null) {
    return { path: field.split('.').map((key) => (isIndex(key) ? Number(key) : key)), exists: false };
  }
  const [first = ''] = field.split('.', 1);
  const dotted = dottedIn(value).filter((key) => (field[key.length] ?? '.') === '.' && field.startsWith(key));
  const ways = [first, ...dotted].map((key) => {
    const step = isIndex(key) && !isObject(value) ? Number(key) : key;
    const inner = own(value, key);
    if (key === field) return { path: [step], exists: inner !== undefined, starts: inner !== undefined };
    const { path, exists } = pathIn(inner, field.slice(key.length + 1), dottedIn);
    return { path: [step, ...path], exists, starts: inner !== undefined };
  });
  return ways.find(({ exists }) => exists) ?? ways.find(({ starts }) => starts) ?? (ways[0] as (typeof ways)[number]);
}

/** `judged` is the body that the rules saw. */
export function toStandardResult<Output>(
  result: Result<Output>,
  judged: unknown,
  framing: Framing,
): StandardResult<Output> {
  if (result.valid) return { value: result.value };
  const dottedIn = remembering(dottedKeys);
  const pathOf = (field: string): Path => (field === '' ? [] : framing.path(pathIn(judged, field, dottedIn).path));
  return { issues: result.errors.map(({ message, field }) => ({ message, path: pathOf(field) })) };
}
