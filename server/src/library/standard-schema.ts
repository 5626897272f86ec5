/** Standard Schema v1. The specification asks a library to declare these shapes itself, and depend on nothing. */
import type { Result } from '../engine/result';
import { isIndex } from '../language/field-path';

export type StandardResult<Output> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly { readonly message: string; readonly path: readonly (string | number)[] }[] };

export interface StandardSchema<Output> {
  readonly version: 1;
  readonly vendor: string;
  readonly validate: (value: unknown) => StandardResult<Output> | Promise<StandardResult<Output>>;
  /** For inference only. */
  readonly types?: { readonly input: unknown; readonly output: Output };
}

export function toStandardResult<Output>(result: Result<Output>): StandardResult<Output> {
  if (result.valid) return { value: result.value };
  const pathOf = (field: string): (string | number)[] =>
    field === '' ? [] : field.split('.').map((key) => (isIndex(key) ? Number(key) : key));
  return { issues: result.errors.map(({ message, field }) => ({ message, path: pathOf(field) })) };
}
