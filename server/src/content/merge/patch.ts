import { hasOwn, isObject, own, type Fields } from '../../language/values';
import {
  attributeOf,
  componentOf,
  holdsComponents,
  isList,
  type Attribute,
  type Components,
  type Schema,
} from '../schema';

/**
 * What Strapi does with the stored values: it `updates` their row, `copies` them into a new one with what is sent
 * merged in, `fills` a new one with those that are not sent, or `replaces` them, in which case they only tell what changed.
 */
type Manner = 'updates' | 'copies' | 'fills' | 'replaces';

/** An entry or a component as a write sends it, paired with the stored one that it takes the place of. */
export class Part {
  private readonly children = new Map<string, (Part | undefined)[]>();

  constructor(
    readonly schema: Schema,
    readonly sent: Fields,
    readonly previous: Fields | undefined,
    private readonly components: Components,
    readonly manner: Manner = 'updates',
  ) {}

  /** The stored value stays unless the write sends another. */
  keeps(key: string): boolean {
    const isReplaced = this.manner === 'replaces' || (this.manner === 'fills' && own(this.sent, key) !== undefined);
    return !isReplaced && this.previous !== undefined && hasOwn(this.previous, key);
  }

  /** The components sent under a key, in order; `undefined` for an item that is none. */
  partsAt(key: string): (Part | undefined)[] {
    const parts = this.children.get(key) ?? this.pair(key);
    this.children.set(key, parts);
    return parts;
  }

  /** The stored components under a key that the write leaves alone. */
  keptAt(key: string): Part[] {
    const attribute = attributeOf(this.schema, key);
    return heldIn(this.keeps(key) ? own(this.previous, key) : undefined).flatMap((row) => {
      const schema = attribute && componentOf(attribute, row, this.components);
      return schema ? [new Part(schema, {}, row as Fields, this.components)] : [];
    });
  }

  /** What is sent, with `change` applied to it and to each component in it. Only what changes is copied. */
  edit(change: (part: Part) => Fields): Fields {
    let data = change(this);
    for (const [key, attribute] of Object.entries(this.schema.attributes)) {
      const sent = own(this.sent, key);
      if (!holdsComponents(attribute) || sent !== own(data, key)) continue;
      const before = heldIn(sent);
      const items = this.partsAt(key).map((part, index) => (part ? part.edit(change) : before[index]));
      if (items.some((item, index) => item !== before[index])) {
        data = { ...data, [key]: Array.isArray(sent) ? items : items[0] };
      }
    }
    return data;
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
    const items = heldIn(own(this.sent, key));
    const stored = heldIn(own(this.previous, key)).filter(isObject);
    if (this.manner === 'copies') return items.map((item, index) => this.copy(attribute, item, stored[index]));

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
      return new Part(schema, item, replaced, this.components, 'replaces');
    });
  }

  private copy(attribute: Attribute, item: unknown, source: Fields | undefined): Part | undefined {
    const kind = { __component: own(item, '__component') ?? source?.__component };
    const schema = componentOf(attribute, kind, this.components);
    return schema && isObject(item) ? new Part(schema, item, source, this.components, 'copies') : undefined;
  }
}

/** What an attribute holds, be it a list, one thing or nothing. */
export const heldIn = (value: unknown): unknown[] =>
  Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];
