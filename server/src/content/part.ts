import { hasOwn, isObject, own, type Fields } from '../language/values';
import { attributeOf, componentOf, holdsComponents, isList, type Components, type Schema } from './schema';

/** An entry or a component as a write sends it, paired with the stored one that it takes the place of. */
export class Part {
  private readonly children = new Map<string, (Part | undefined)[]>();

  constructor(
    readonly schema: Schema,
    readonly sent: Fields,
    readonly previous: Fields | undefined,
    private readonly components: Components,
    /** Strapi updates the stored row. Otherwise it makes a new one, and `previous` only tells what changed. */
    private readonly inPlace = true,
  ) {}

  /** The stored value stays unless the write sends another. */
  keeps(key: string): boolean {
    return this.inPlace && this.previous !== undefined && hasOwn(this.previous, key);
  }

  /** The components sent under a key, in order; `undefined` for an item that is none. */
  partsAt(key: string): (Part | undefined)[] {
    const parts = this.children.get(key) ?? this.pair(key);
    this.children.set(key, parts);
    return parts;
  }

  /** The innermost part on the way to a value, and the keys that lead on from it. */
  locate(keys: readonly string[]): { part: Part; rest: readonly string[] } {
    const [key = '', index] = keys;
    const attribute = attributeOf(this.schema, key);
    if (attribute && holdsComponents(attribute)) {
      const [position, steps] = isList(attribute) ? [Number(index), 2] : [0, 1];
      const child = keys.length > steps ? this.partsAt(key)[position] : undefined;
      if (child) return child.locate(keys.slice(steps));
    }
    return { part: this, rest: keys };
  }

  private pair(key: string): (Part | undefined)[] {
    const attribute = attributeOf(this.schema, key);
    if (!attribute) return [];
    const items = listOf(own(this.sent, key));
    const stored = listOf(own(this.previous, key)).filter(isObject);
    // In a dynamic zone, components of different kinds may have the same id.
    const isKind = (row: Fields, item: unknown): boolean =>
      attribute.type === 'component' || row.__component === own(item, '__component');
    const named = items.map((item) =>
      this.keeps(key) && own(item, 'id') !== undefined
        ? stored.find((row) => String(row.id) === String(own(item, 'id')) && isKind(row, item))
        : undefined,
    );

    return items.map((item, index) => {
      const schema = componentOf(attribute, item, this.components);
      if (!schema || !isObject(item)) return undefined;
      if (named[index]) return new Part(schema, item, named[index], this.components);
      // A client that sends the list back without ids has not changed what it left as it was.
      const there = stored[index];
      const replaced = there && isKind(there, item) && !named.includes(there) ? there : undefined;
      return new Part(schema, item, replaced, this.components, false);
    });
  }
}

export const listOf = (value: unknown): unknown[] =>
  Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];
