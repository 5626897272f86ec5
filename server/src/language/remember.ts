/** Keeps a large value from being read again for each item of a list. What is remembered must not outlive its request. */

const LONGEST_SMALL_TEXT = 64;

/** Reading it may cost more than remembering the result. */
export const isLarge = (value: unknown): value is string | object =>
  typeof value === 'string' ? value.length > LONGEST_SMALL_TEXT : typeof value === 'object' && value !== null;

/** `read`, which is called only once for each large value. */
export function remembering<Result>(read: (value: unknown) => Result): (value: unknown) => Result {
  let objects: Map<object, Result> | undefined;
  // V8 compares a property's key by its address, whereas a `Map` would compare two equal texts letter by letter each time.
  let texts: Record<string, Result> | undefined;
  return (value) => {
    if (!isLarge(value)) return read(value);
    if (typeof value === 'string') {
      texts ??= Object.create(null) as Record<string, Result>;
      return value in texts ? (texts[value] as Result) : (texts[value] = read(value));
    }
    if (!(objects ??= new Map()).has(value)) objects.set(value, read(value));
    return objects.get(value) as Result;
  };
}

/** `compare`, which is called only once for each pair of large values. */
export function rememberingPairs(compare: (a: unknown, b: unknown) => boolean): (a: unknown, b: unknown) => boolean {
  const against = remembering((a) => remembering((b) => compare(a, b)));
  return (a, b) => (isLarge(a) && isLarge(b) ? against(a)(b) : compare(a, b));
}
