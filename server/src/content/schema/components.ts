/** The one way through the components in an entry, be it stored or sent. */
import { isObject, own, type Fields } from '../../language/values';
import { componentOf, holdsComponents, type Attribute, type Components, type Schema } from '.';

interface Item {
  schema: Schema;
  data: Fields;
  index: number;
}

/** What an attribute holds, be it a list, one thing or nothing. */
export const heldIn = (value: unknown): unknown[] =>
  Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];

/** The components in the value of an attribute. An item that Strapi will refuse is not among them. */
export function componentsIn(attribute: Attribute, value: unknown, components: Components): Item[] {
  const items: Item[] = [];
  heldIn(value).forEach((data, index) => {
    const schema = componentOf(attribute, data, components);
    if (schema && isObject(data)) items.push({ schema, data, index });
  });
  return items;
}

/**
 * Calls `visit` with an entry, and then with each component in what it returns, at any depth. A visit that returns
 * nothing changes nothing. Only what leads to a change is copied.
 */
export function walkComponents(
  schema: Schema,
  data: Fields,
  components: Components,
  visit: (schema: Schema, data: Fields, keys: readonly string[]) => Fields | void,
  keys: readonly string[] = [],
): Fields {
  let result = visit(schema, data, keys) ?? data;
  for (const [key, attribute] of Object.entries(schema.attributes)) {
    if (!holdsComponents(attribute)) continue;
    const held = own(result, key);
    let items: unknown[] | undefined;
    for (const item of componentsIn(attribute, held, components)) {
      const at = Array.isArray(held) ? [...keys, key, String(item.index)] : [...keys, key];
      const walked = walkComponents(item.schema, item.data, components, visit, at);
      if (walked !== item.data) (items ??= [...heldIn(held)])[item.index] = walked;
    }
    if (items) result = { ...result, [key]: Array.isArray(held) ? items : items[0] };
  }
  return result;
}
