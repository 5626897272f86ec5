/** The values that the edit view sends to be checked. */
import { attributeOf, holdsComponents, type Components, type Schema } from '../../content/schema';
import { heldIn, walkComponents } from '../../content/schema/components';
import { isHidden } from '../../content/schema/visibility';
import { without } from '../../engine/copies';
import { isObject, own, type Fields } from '../../language/values';

/** The edit view keeps what was typed into a field that a condition has hidden since, and does not send it. */
export const withoutHidden = (schema: Schema, form: Fields, components: Components): Fields =>
  walkComponents(schema, form, components, (owner, data) =>
    without(data, (key) => isHidden(attributeOf(owner, key) ?? {}, data)),
  );

/** The edit view sends only objects as components. Strapi 5.20 throws on anything else. */
export function hasStrayItem(schema: Schema, form: Fields, components: Components): boolean {
  let found = false;
  walkComponents(schema, form, components, ({ attributes }, data) => {
    found ||= Object.entries(attributes).some(
      ([key, one]) => holdsComponents(one) && !heldIn(own(data, key)).every(isObject),
    );
  });
  return found;
}
