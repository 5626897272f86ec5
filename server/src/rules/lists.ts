import { scalarsOf } from '../language/json-schema';
import {
  isBlank,
  isDate,
  isObject,
  isPlainObject,
  listOf,
  objectIdText,
  own,
  scalarText,
  toText,
} from '../language/values';
import { builtIn } from './built-in';

const DEEPEST = 64;

export const subset = builtIn({
  description: 'An array, or a comma-separated string, of these values only.',
  usage: 'subset:read,write,delete',
  args: ['text+'],
  prepare: (args) => new Set<string | undefined>(args),
  test(value, allowed) {
    const items = typeof value === 'string' ? value.split(',').map((item) => item.trim()) : value;
    return Array.isArray(items) && items.every((item) => allowed.has(toText(item)));
  },
  schema: (allowed) => ({ type: ['array', 'string'], items: { enum: scalarsOf(allowed) } }),
  example: (_, { written, attempt }) => written.slice(0, attempt + 1),
});

export const contains = builtIn({
  description: 'An array that has one of these values, compared by text.',
  usage: 'contains:en,fr',
  args: ['text+'],
  prepare: (args) => new Set<string | undefined>(args),
  test: (value, wanted) => Array.isArray(value) && value.some((item) => wanted.has(scalarText(item))),
  schema: (wanted) => ({ type: 'array', contains: { enum: scalarsOf(wanted) } }),
  example: (_, { written, value }) => [written[0], ...(Array.isArray(value) ? value.slice(1) : [])],
});

function textOf(value: unknown): string | undefined {
  if (isDate(value)) return Number.isNaN(value.getTime()) ? undefined : value.toISOString();
  return typeof value === 'bigint' ? String(value) : (scalarText(value) ?? objectIdText(value));
}

/** A record in a list, such as one of the signed-in user's teams, goes by its ids. */
function namesOf(item: unknown): (string | undefined)[] {
  const text = textOf(item);
  return text === undefined && isObject(item) ? [item.id, item._id, item.documentId].map(textOf) : [text];
}

/** The items of a list, by each of their names. */
type Items = Map<string | undefined, unknown>;

function itemsOf(list: unknown): Items {
  const items: Items = new Map();
  for (const item of listOf(list)) for (const name of namesOf(item)) items.set(name, item);
  items.delete(undefined);
  return items;
}

export const inField = builtIn({
  description:
    'The value, or each of its items, is an item of the list in the other field. A blank list holds nothing.',
  usage: 'in_field:sizes',
  args: ['text'],
  prepare: ([name]: [string], field) => [field.other(name, itemsOf)] as [Items],
  test: (value, [items]) => listOf(value).every((item) => items.has(textOf(item))),
  example([items], { value }) {
    const first = [...items.values()].slice(0, 1);
    return Array.isArray(value) ? first : first[0];
  },
});

/** Adds to `parts` a text that equal values share, whatever the order of their keys. False if nested too deep. */
function spell(value: unknown, parts: string[], depth: number): boolean {
  if (!Array.isArray(value) && !isPlainObject(value)) {
    parts.push(JSON.stringify(typeof value === 'bigint' ? String(value) : (scalarText(value) ?? value ?? null)));
    return true;
  }
  if (depth === DEEPEST) return false;
  const keys = Object.keys(value);
  parts.push(Array.isArray(value) ? '[' : '{', String(keys.length));
  return keys.sort().every((key) => parts.push(JSON.stringify(key)) > 0 && spell(own(value, key), parts, depth + 1));
}

export const distinct = builtIn({
  description: 'An array with no item twice; with a key, no two items that have the same value under it.',
  usage: 'distinct:sku',
  args: ['text?'],
  reads: ['repeats'],
  prepare([key], field) {
    const keys = key?.split('.');
    if (keys?.includes('*'))
      field.warn('never-fails', `"distinct" reads one value of each item, so the "*" in "${key}" finds nothing.`);
    return keys;
  },
  test(value, keys) {
    if (!Array.isArray(value)) return false;
    const items: unknown[] = keys
      ? value.map((item) => keys.reduce(own, item)).filter((item) => !isBlank(item))
      : value;
    const seen = new Set<string>();
    return items.every((item, index) => {
      const parts: string[] = [];
      return spell(item, parts, 0) && seen.add(parts.join()).size > index;
    });
  },
  schema: (keys) => (keys ? { type: 'array' } : { type: 'array', uniqueItems: true }),
  approximate: true,
});
