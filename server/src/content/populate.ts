import type { Fields } from '../language/values';
import type { LinkColumns } from './app';
import { componentUids, isLink, isPolymorphic, type Attribute, type Components, type Schema } from './schema';

/** The `populate` of a query for an entry with its components, and of its links the ids alone. */
export function populateOf(
  schema: Schema,
  components: Components,
  columns: LinkColumns,
  wantsRelation: (key: string) => boolean = () => true,
): Fields {
  const nested = (uid: string): object => ({ populate: populateOf(components[uid] as Schema, components, columns) });

  function entryFor(key: string, attribute: Attribute): unknown {
    if (attribute.type === 'relation' && !wantsRelation(key)) return undefined;
    // A polymorphic relation has no one table to select from.
    if (isLink(attribute)) return isPolymorphic(attribute) ? true : { select: [...columns] };
    if (attribute.component !== undefined) return nested(attribute.component);
    if (attribute.type !== 'dynamiczone') return undefined;
    return { on: Object.fromEntries(componentUids(attribute).map((uid) => [uid, nested(uid)])) };
  }

  const entries = Object.entries(schema.attributes).map(([key, attribute]) => [key, entryFor(key, attribute)] as const);
  return Object.fromEntries(entries.filter(([, entry]) => entry !== undefined));
}
