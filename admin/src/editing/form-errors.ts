/** The form keeps its errors in the shape of its values. A list's must be an array, for its items to open. */

type Holder = Record<string, unknown>;

/** One message under one field. */
export interface FieldError {
  path: readonly string[];
  /** Strapi's own messages are objects. */
  message: unknown;
}

export const valueAt = (root: unknown, path: readonly string[]): unknown =>
  path.reduce((holder, key) => (typeof holder === 'object' ? (holder as Holder | null)?.[key] : undefined), root);

const isMessage = (error: unknown): boolean =>
  typeof error === 'string' || (typeof error === 'object' && error !== null && 'defaultMessage' in error);

/** A copy with `message` at `path`, unless there are errors below it. One above it gives way. */
export function withError<Errors>(errors: Errors, path: readonly string[], message: unknown): Errors {
  const [key, ...rest] = path;
  const holder = isMessage(errors) ? undefined : (errors as Holder | undefined);
  if (key === undefined) return (holder ?? message) as Errors;
  const copy = Object.assign(/^\d+$/.test(key) ? [] : {}, holder);
  return Object.assign(copy, { [key]: withError(holder?.[key], rest, message) }) as Errors;
}

export function listErrors(errors: unknown, path: readonly string[] = []): FieldError[] {
  if (isMessage(errors)) return [{ path, message: errors }];
  return Object.entries(errors ?? {}).flatMap(([key, inner]) => listErrors(inner, [...path, key]));
}

/**
 * A repeatable component closes its open item unless that is among those with errors. So that the editor can stay where
 * they are, the other items get an empty set of errors.
 */
function keepingItemsOpen(errors: unknown, values: unknown): unknown {
  if (typeof errors !== 'object' || errors === null || isMessage(errors)) return errors;
  const inner = (key: string): unknown => keepingItemsOpen((errors as Holder)[key], valueAt(values, [key]));
  if (!Array.isArray(errors)) return Object.fromEntries(Object.keys(errors).map((key) => [key, inner(key)]));
  const items = Array.isArray(values) ? values : [];
  // In a dynamic zone any number of items are open, and an error opens its own.
  return items.map((item, index) => inner(String(index)) ?? (valueAt(item, ['__component']) ? undefined : {}));
}

export const asFormErrors = (list: readonly FieldError[], values: object): object =>
  keepingItemsOpen(
    list.reduce((all, { path, message }) => withError(all, path, message), {}),
    values,
  ) as object;

/** Where the field at `path` is after items have been moved, added or deleted. `undefined` if its own item is gone. */
export function follow([key, ...rest]: readonly string[], before: unknown, after: unknown): string[] | undefined {
  if (key === undefined) return [];
  const handle = Array.isArray(before) ? valueAt(before, [key, '__temp_key__']) : undefined;
  const items: unknown[] = Array.isArray(after) ? after : [];
  const moved =
    handle === undefined ? key : String(items.findIndex((item) => valueAt(item, ['__temp_key__']) === handle));
  const below = moved === '-1' ? undefined : follow(rest, valueAt(before, [key]), valueAt(after, [moved]));
  return below && [moved, ...below];
}
