/** What the language means by blank, object, number and text. Every rule and the engine share these. */

export type Fields = Record<string, unknown>;

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** A browser's form gives `NaN` for an empty number, which JSON sends as `null`. */
export const isNull = (value: unknown): boolean => value === null || Number.isNaN(value);

/** What most rules skip. Invisible text is not blank: it fails the presence rules, and the others judge it. */
export const isBlank = (value: unknown): boolean =>
  typeof value === 'string' ? value.trim() === '' : value === undefined || isNull(value);

export const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** True for what a body parser makes, in this realm or another, and false for an instance of a class. */
export function isPlainObject(value: unknown): value is Fields {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** `[]` or `{}`. */
export const isHollow = (value: unknown): boolean =>
  Array.isArray(value) ? value.length === 0 : isPlainObject(value) && Object.keys(value).length === 0;

export const hasOwn = (holder: object, key: string | number): boolean =>
  Object.prototype.hasOwnProperty.call(holder, key);

/** An own property of anything, or `undefined`. */
export const own = (holder: unknown, key: string | number): unknown =>
  typeof holder === 'object' && holder !== null && hasOwn(holder, key) ? (holder as Fields)[key] : undefined;

/** Assigns without running a setter, so that `__proto__` is a key like any other. */
export function put(holder: object, key: string | number, value: unknown): void {
  Object.defineProperty(holder, key, { value, writable: true, enumerable: true, configurable: true });
}

/** A finite number, or decimal text read as one. Anything else is `NaN`, which fails every comparison. */
export function toNumber(value: unknown): number {
  return Number.isFinite(value) ? (value as number) : parseDecimal(value);
}

export const isDecimal = (value: unknown): value is string => typeof value === 'string' && DECIMAL.test(value.trim());

function parseDecimal(value: unknown): number {
  const number = isDecimal(value) ? Number(value) : NaN;
  return Number.isFinite(number) ? number : NaN;
}

/** A string, or a number as its text. */
export const toText = (value: unknown): string | undefined =>
  typeof value === 'string' ? value : typeof value === 'number' ? String(value) : undefined;

/** The text by which scalars are compared: `2`, `true`. */
export const scalarText = (value: unknown): string | undefined =>
  typeof value === 'boolean' ? String(value) : toText(value);

export function isJsonText(value: unknown): boolean {
  if (typeof value !== 'string') return false;
  try {
    JSON.parse(value);
    return true;
  } catch {
    return false;
  }
}

/** The hex digits of a BSON ObjectId. A JSON look-alike has no methods, so it cannot pass. */
export function objectIdText(value: unknown): string | undefined {
  if (!isObject(value) || typeof value.toHexString !== 'function') return undefined;
  return value._bsontype === 'ObjectId' || value._bsontype === 'ObjectID' ? String(value.toHexString()) : undefined;
}

export const isDate = (value: unknown): value is Date => Object.prototype.toString.call(value) === '[object Date]';

export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value]);

/** As `Map.groupBy`, which Node 14 lacks. */
export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
