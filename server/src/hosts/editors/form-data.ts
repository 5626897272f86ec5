/** The values that the edit view sends to be checked. */
import { heldIn } from '../../content/merge/patch';
import { attributeOf, componentOf, holdsComponents, type Components, type Schema } from '../../content/schema';
import { isHidden } from '../../content/schema/visibility';
import { isObject, type Fields } from '../../language/values';

/** The edit view keeps what was typed into a field that a condition has hidden since, and does not send it. */
export function withoutHidden(schema: Schema, data: Fields, components: Components): Fields {
  return Object.fromEntries(
    Object.entries(data).flatMap(([key, value]): [string, unknown][] => {
      const attribute = attributeOf(schema, key);
      if (attribute && isHidden(attribute, data)) return [];
      if (!attribute || !holdsComponents(attribute)) return [[key, value]];
      const inside = (item: unknown): unknown => {
        const component = componentOf(attribute, item, components);
        return component && isObject(item) ? withoutHidden(component, item, components) : item;
      };
      return [[key, Array.isArray(value) ? value.map(inside) : inside(value)]];
    }),
  );
}

/** The edit view sends only objects as components. Strapi 5.20 throws on anything else. */
export function hasStrayItem(schema: Schema, data: Fields, components: Components): boolean {
  return Object.entries(data).some(([key, value]) => {
    const attribute = attributeOf(schema, key);
    if (!attribute || !holdsComponents(attribute)) return false;
    return heldIn(value).some((item) => {
      const component = componentOf(attribute, item, components);
      return !isObject(item) || (component !== undefined && hasStrayItem(component, item, components));
    });
  });
}
