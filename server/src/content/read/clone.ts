import { without } from '../../engine/copies';
import { isPlainObject, own, type Fields } from '../../language/values';
import {
  attributeOf,
  componentOf,
  holdsComponents,
  isLink,
  type Attribute,
  type Components,
  type Schema,
} from '../schema';
import type { Write } from '../write';

/** Lodash's `merge`, which is what Strapi makes a copy with: lists too are merged, item by item. */
export function merge(
  source: unknown,
  sent: unknown,
  inner: (source: unknown, sent: unknown) => unknown = merge,
): unknown {
  if (sent === undefined) return source;
  if (Array.isArray(source) && Array.isArray(sent)) {
    const length = Math.max(source.length, sent.length);
    return Array.from({ length }, (_, index) => inner(source[index], sent[index]));
  }
  // The keys of an object land on the list itself, where nothing reads them.
  if (Array.isArray(source) && isPlainObject(sent)) return source;
  if (!isPlainObject(source) || !isPlainObject(sent)) return sent;
  const keys = Object.keys({ ...source, ...sent });
  return Object.fromEntries(keys.map((key) => [key, merge(own(source, key), own(sent, key))]));
}

/** What one version of Strapi links in a copy, as input for an update of the source. */
export type Relink = (attribute: Attribute, stored: unknown, sent: unknown) => unknown;

/** What tells one stored entry from another. Strapi gives a copy its own, so a rule must not take it for its source. */
const IDENTITY = ['id', 'documentId', 'createdAt', 'updatedAt', 'publishedAt', 'firstPublishedAt'];

/** The write that makes a copy of `source`. */
export function copying(schema: Schema, source: Fields, components: Components, relink: Relink): Omit<Write, 'draft'> {
  const stored = without(source, (key) => IDENTITY.includes(key));
  const effective = (data: Fields): Fields =>
    asUpdate(
      schema,
      stored,
      without(data, (key) => key === 'id' || key === 'documentId'),
      components,
      relink,
    );
  return { stored, ids: [], creates: 'copy', source: source.id as number, whole: true, effective };
}

/** The data of a clone, as the update that would turn its source into the copy. */
function asUpdate(schema: Schema, source: unknown, data: Fields, components: Components, relink: Relink): Fields {
  function valueOf(key: string, sent: unknown): unknown {
    const attribute = attributeOf(schema, key);
    const stored = own(source, key);
    if (attribute && isLink(attribute)) return relink(attribute, stored, sent);
    if (!attribute || !holdsComponents(attribute)) return merge(stored, sent);

    const component = (original: unknown, item: unknown = {}): unknown => {
      if (!isPlainObject(original) || !isPlainObject(item)) return item;
      const kind = { __component: original.__component, ...item };
      const inner = componentOf(attribute, kind, components);
      return inner ? { ...asUpdate(inner, original, kind, components, relink), id: original.id } : item;
    };
    return Array.isArray(sent) ? merge(stored, sent, component) : sent && component(stored, sent);
  }
  return Object.fromEntries(Object.entries(data).map(([key, sent]) => [key, valueOf(key, sent)]));
}
