/** The form keeps its errors in the shape of its values. A list's must be an array, for its items to open. */

type Holder = Record<string, unknown>;

export const errorAt = (errors: unknown, path: readonly string[]): unknown =>
  path.reduce((holder, key) => (typeof holder === 'object' ? (holder as Holder | null)?.[key] : undefined), errors);

/** Strapi's own messages are objects too. */
const isMessage = (error: unknown): boolean =>
  typeof error === 'string' || (typeof error === 'object' && error !== null && 'defaultMessage' in error);

/** A copy with `message` at `path`, unless there are errors below it. One above it gives way. */
export function withError<Errors>(errors: Errors, path: readonly string[], message: string): Errors {
  const [key, ...rest] = path;
  const holder = isMessage(errors) ? undefined : (errors as Holder | undefined);
  if (key === undefined) return (holder ?? message) as Errors;
  const copy = Object.assign(/^\d+$/.test(key) ? [] : {}, holder);
  return Object.assign(copy, { [key]: withError(holder?.[key], rest, message) }) as Errors;
}
