/** Lets the model of a write work out a linked entry, as the rules of the entries that link to it will see it. */
import type { Presentation } from '../merge/presentation';
import { attributeOf, componentUids, isLink, targetOf, type Components, type Schema } from '../schema';
import type { EntryModel } from '../setup/entry-model';
import type { EntryValidator } from '../setup/entry-validator';
import type { Reach, Reaches } from '../setup/reaches';

export type TargetModel = EntryModel & { presentation: Presentation };

const joined = (one: Reach = new Map(), other: Reach): Reach =>
  new Map([...one, ...[...other].map(([key, below]) => [key, joined(one.get(key), below)] as const)]);

/** What the rules read beyond the links of a linked entry. */
function addReaches(found: Reaches, schema: Schema, reach: Reach, components: Components): Reaches {
  for (const [key, below] of reach) {
    const attribute = attributeOf(schema, key);
    const target = attribute && isLink(attribute) && below.size > 0 ? targetOf(attribute) : undefined;
    if (attribute && target) {
      found.links.add(attribute);
      found.byTarget.set(target, joined(found.byTarget.get(target), below));
    }
    for (const uid of attribute ? componentUids(attribute) : [])
      addReaches(found, components[uid] as Schema, below, components);
  }
  return found;
}

/** It sees these keys of an entry of `schema`, and all of the components under them. */
export function targetModel(validator: EntryValidator, schema: Schema, keys: string[]): TargetModel {
  const { app, behavior, views, presentation, reaches, dependencies } = validator;
  const reach = reaches.byTarget.get(schema.uid) ?? new Map<string, Reach>();
  const names = new Set(keys);
  return {
    ...{ app, behavior, schema, views, presentation },
    reaches: addReaches({ links: new Set(), byTarget: new Map() }, schema, reach, app.components),
    sees: (key, attribute) => names.has(key) || attribute !== attributeOf(schema, key),
    dependencies: {
      ...dependencies,
      ...{ names, groups: [keys] },
      ...{ readsAnything: false, readsPrevious: false, readsPublished: false },
    },
  };
}
