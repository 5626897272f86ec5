import type { Keys } from '../../engine/context';
import { groupBy, hasOwn, isObject, own, type Fields } from '../../language/values';
import {
  attributeOf,
  componentOf,
  holdsComponents,
  isList,
  type Attribute,
  type Components,
  type Schema,
} from '../schema';
import { componentsIn, heldIn } from '../schema/components';
import type { ContentType } from '../setup/entry-model';
import type { Write } from '../write';
import { same } from './same';

/**
 * What Strapi does with the stored values: it `updates` their row, `copies` them into a new one with what is sent
 * merged in, `fills` a new one with those that are not sent, or `replaces` them, in which case they only tell what changed.
 */
type Manner = 'updates' | 'copies' | 'fills' | 'replaces';

interface Location {
  holder: Patch;
  key: string;
  attribute: Attribute | undefined;
  below: string[];
}

/** An entry or a component as a write sends it, paired with the stored one that it takes the place of. */
export class Patch {
  private readonly children = new Map<string, (Patch | undefined)[]>();
  private readonly asStored = new Map<string, boolean>();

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

  /** It is asked for each value inside a JSON attribute, so the attribute is compared once. */
  isAsStored(key: string): boolean {
    const isSame = this.asStored.get(key) ?? same(own(this.sent, key), own(this.previous, key));
    this.asStored.set(key, isSame);
    return isSame;
  }

  /** The components sent under a key, in order; `undefined` for an item that is none. */
  sentAt(key: string): (Patch | undefined)[] {
    const patches = this.children.get(key) ?? this.pair(key);
    this.children.set(key, patches);
    return patches;
  }

  /** The stored components under a key that the write leaves alone. */
  keptAt(key: string): Patch[] {
    const attribute = attributeOf(this.schema, key);
    const rows = attribute && this.keeps(key) ? componentsIn(attribute, own(this.previous, key), this.components) : [];
    return rows.map(({ schema, data }) => new Patch(schema, {}, data, this.components));
  }

  /** The entry or component that holds the value at `keys`, the key there, and the keys that lead on into its value. */
  locate(keys: Keys): Location {
    const [key = '', ...below] = keys.map(String);
    const attribute = attributeOf(this.schema, key);
    if (attribute && holdsComponents(attribute)) {
      const [position, rest] = isList(attribute) ? [Number(below[0]), below.slice(1)] : [0, below];
      const child = rest.length > 0 ? this.sentAt(key)[position] : undefined;
      if (child) return child.locate(rest);
    }
    return { holder: this, key, attribute, below };
  }

  private pair(key: string): (Patch | undefined)[] {
    const attribute = attributeOf(this.schema, key);
    if (!attribute) return [];
    const items = heldIn(own(this.sent, key));
    const stored = heldIn(own(this.previous, key)).filter(isObject);
    if (this.manner === 'copies') return items.map((item, index) => this.copy(attribute, item, stored[index]));

    // In a dynamic zone, components of different kinds may have the same id.
    const isKind = (row: Fields, item: unknown): boolean =>
      attribute.type === 'component' || row.__component === own(item, '__component');
    const byId = groupBy(stored, (row) => String(row.id));
    const named = items.map((item) =>
      this.keeps(key) && own(item, 'id') !== undefined
        ? byId.get(String(own(item, 'id')))?.find((row) => isKind(row, item))
        : undefined,
    );
    const taken = new Set(named);

    return items.map((item, index) => {
      const schema = componentOf(attribute, item, this.components);
      if (!schema || !isObject(item)) return undefined;
      if (named[index]) return new Patch(schema, item, named[index], this.components);
      // A client that sends the list back without ids has not changed what it left as it was.
      const there = stored[index];
      const replaced = there && isKind(there, item) && !taken.has(there) ? there : undefined;
      return new Patch(schema, item, replaced, this.components, 'replaces');
    });
  }

  private copy(attribute: Attribute, item: unknown, source: Fields | undefined): Patch | undefined {
    const kind = { __component: own(item, '__component') ?? source?.__component };
    const schema = componentOf(attribute, kind, this.components);
    return schema && isObject(item) ? new Patch(schema, item, source, this.components, 'copies') : undefined;
  }
}

/** The data of a write, over the row that it starts from. */
export const patchOf = ({ schema, app }: ContentType, data: Fields, write?: Write): Patch =>
  new Patch(schema, data, write?.stored, app.components, write?.creates === 'copy' ? 'copies' : 'updates');
