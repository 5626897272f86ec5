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

/** Where each text was in a list. A rule on every item of one list would otherwise read all of the other for each. */
const places = new WeakMap<unknown[], Map<string | undefined, number>>();

function isItemOf(list: unknown[], text: string): boolean {
  // The list may have changed since it was indexed.
  const known = places.get(list)?.get(text);
  if (known !== undefined && namesOf(list[known]).includes(text)) return true;
  const index = new Map(list.flatMap((item, at) => namesOf(item).map((name) => [name, at] as const)));
  places.set(list, index);
  return index.has(text);
}

export const inField = builtIn({
  description:
    'The value, or each of its items, is an item of the list in the other field. A blank list holds nothing.',
  usage: 'in_field:sizes',
  args: ['field'],
  test(value, [other]) {
    const list = listOf(other);
    return listOf(value).every((item) => {
      const text = textOf(item);
      return text !== undefined && isItemOf(list, text);
    });
  },
  example: ([other], { value }) => (Array.isArray(value) ? listOf(other).slice(0, 1) : listOf(other)[0]),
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
