/** The validators' transforms in plain code. The twin is sent their result, so both sides must store the same. */
import { ATTRIBUTES, COMPONENTS, holdsComponents, listOf, mapValues } from './schema';

const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#x27;' };
const escape = (text) => text.replace(/[&<>"']/g, (character) => ENTITIES[character]);
const trim = (text) => text.trim();
const lowerCase = (text) => text.toLowerCase();

const TRANSFORMS = {
  entry: { title: [trim], body: [escape], contact: [lowerCase], code: [trim, lowerCase], headline: [trim] },
  'parts.seo': { title: [escape] },
  'parts.link': { label: [trim] },
  'parts.quote': { text: [trim, escape] },
};

/**
 * The stored component that `items[index]` takes the place of: the one with its id, or else the one at its position,
 * if no other item has that one's id.
 */
export function replacedBy(items, index, stored) {
  const isKind = (item, old) => item.__component === old.__component;
  const isNamed = (item, old) => item.id === old.id && isKind(item, old);
  const there = stored[index];
  const isFree = there && isKind(items[index], there) && !items.some((item) => isNamed(item, there));
  return stored.find((old) => isNamed(items[index], old)) ?? (isFree ? there : undefined);
}

/** Strapi merges the data of a clone into its source by position, whatever the ids. */
const mergedInto = (_items, index, stored) => stored[index];

function cleanFields(uid, sent, stored, pair, isRouted) {
  return mapValues(sent, (value, key) => {
    const attribute = (COMPONENTS[uid] ?? ATTRIBUTES)[key];
    if (value && attribute && holdsComponents(attribute)) {
      const items = listOf(value).map((item, index, all) =>
        cleanFields(
          attribute.component ?? item.__component,
          item,
          pair(all, index, listOf(stored?.[key])),
          pair,
          isRouted,
        ),
      );
      return Array.isArray(value) ? items : items[0];
    }
    const transforms = TRANSFORMS[uid][key] ?? [];
    const isSpared = value === stored?.[key] && (!isRouted || transforms.includes(escape));
    return isSpared || typeof value !== 'string'
      ? value
      : transforms.reduce((text, transform) => transform(text), value);
  });
}

/**
 * A value that is sent back as it is `stored` is left alone. On a route that holds only where a transform would change
 * it a second time (docs/strapi.md, "A content type's routes").
 */
export const cleaned = ({ action, data, isRouted }, stored) =>
  data && cleanFields('entry', data, stored, action === 'clone' ? mergedInto : replacedBy, isRouted);
