/** Follows a path through an entry's components and links, and asks at each entry whether it may be read. */
import { attributeOf, componentOf, isContent, type Attribute, type Schema, type Schemas } from '../../content/schema';
import { heldIn } from '../../content/schema/components';
import { isIndex, PREVIOUS_KEY } from '../../language/field-path';
import { linkedIn } from '../../language/linked';
import { isBlank, own } from '../../language/values';
import type { Rights, Subject } from './rights';

/** An entry, or one of its components. */
export interface Holder {
  subject: Subject;
  schema: Schema;
  /** `undefined` where it is not known, as in the entry before the write. */
  value: unknown;
  /** The way to it as a permission names it, such as `seo.`. `null` in a dynamic zone, which is permitted whole. */
  prefix: string | null;
}

const isItem = (key: string | undefined): boolean => key === '*' || (key !== undefined && isIndex(key));

export class FieldRights {
  constructor(
    private readonly app: Schemas,
    private readonly rights: Pick<Rights, 'mayRead'>,
  ) {}

  /** Whether the value at `keys` may be read. Of a component it is enough that a part may. */
  mayRead(holder: Holder, keys: readonly string[]): boolean {
    const [key, ...rest] = keys;
    if (key === undefined) return true;
    const attribute = attributeOf(holder.schema, key);
    if (!attribute) return key !== PREVIOUS_KEY || this.mayRead({ ...holder, value: undefined }, rest);
    if (!this.mayReadOwn(holder, key, attribute)) return false;
    const [item, below] = isItem(rest[0]) ? [rest[0], rest.slice(1)] : [undefined, rest];
    return below.length === 0 || this.inside(holder, key, item).every((inner) => this.mayRead(inner, below));
  }

  /** The entry, and each component on the way down `keys`. */
  holdersOn(holder: Holder, [key = '', ...rest]: readonly string[]): Holder[] {
    const [item, below] = isItem(rest[0]) ? [rest[0], rest.slice(1)] : [undefined, rest];
    const inner = attributeOf(holder.schema, key)?.type === 'relation' ? [] : this.inside(holder, key, item);
    return [holder, ...inner.flatMap((one) => this.holdersOn(one, below))];
  }

  /** The fields of an entry or a component, and of the components in it, that may not be read. */
  hiddenIn(holder: Holder): { key: string; value: unknown }[] {
    return Object.entries(holder.schema.attributes).flatMap(([key, attribute]) => {
      if (!this.mayReadOwn(holder, key, attribute)) return { key, value: own(holder.value, key) };
      const isFilled = attribute.type === 'component' && !isBlank(own(holder.value, key));
      return isFilled ? this.inside(holder, key, undefined).flatMap((inner) => this.hiddenIn(inner)) : [];
    });
  }

  private mayReadOwn(holder: Holder, key: string, attribute: Attribute): boolean {
    const { subject, schema, prefix } = holder;
    if (prefix === null) return true;
    // Strapi's own fields, such as `publishedAt`, go with any other.
    if (prefix === '' && (!isContent(schema, key) || attribute.visible === false))
      return Object.entries(schema.attributes).some(
        ([other, one]) => isContent(schema, other) && one.visible !== false && this.mayReadOwn(holder, other, one),
      );
    if (this.rights.mayRead(subject, prefix + key)) return true;
    const component = attribute.type === 'component' && componentOf(attribute, undefined, this.app.components);
    // A component can hold itself, and Strapi's permissions end at this depth.
    if (!component || prefix.split('.').length > 15) return false;
    const inner = { ...holder, schema: component, prefix: `${prefix}${key}.` };
    return Object.entries(component.attributes).some(([part, one]) => this.mayReadOwn(inner, part, one));
  }

  /** The components or the linked entries under a key: the one at the index `item`, or all. A file is shown with its entry. */
  private inside({ subject, schema, value, prefix }: Holder, key: string, item: string | undefined): Holder[] {
    const attribute = attributeOf(schema, key);
    if (!attribute) return [];
    const held = own(value, key);
    const all = [...heldIn(held).entries()];
    const items = item === undefined || item === '*' ? all : all.filter(([index]) => index === Number(item));

    if (attribute.type === 'relation') {
      const target = this.app.contentTypes[attribute.target ?? ''];
      if (!target) return [];
      const linked = (row: Subject['row'], entry?: unknown): Holder => ({
        subject: { uid: target.uid, row },
        schema: target,
        value: entry,
        prefix: '',
      });
      if (items.length === 0) return [linked(value === undefined ? 'every' : 'any', {})];
      return items.map(([index]) => {
        const entry = Array.isArray(held) ? linkedIn(held, index) : linkedIn(value, key);
        return linked(typeof entry?.id === 'number' ? entry.id : 'every', entry);
      });
    }

    const isWhole = prefix === null || attribute.type === 'dynamiczone' || this.rights.mayRead(subject, prefix + key);
    const values = items.length > 0 ? items.map(([, one]) => one) : [value === undefined ? undefined : {}];
    return values.flatMap((one) => {
      const component = componentOf(attribute, one, this.app.components);
      return component ? { subject, schema: component, value: one, prefix: isWhole ? null : `${prefix}${key}.` } : [];
    });
  }
}
