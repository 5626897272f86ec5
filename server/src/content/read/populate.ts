import type { StrapiBehavior } from '../app';
import { componentUids, isColumn, isLink, targetOf, type Attribute, type Schema, type Schemas } from '../schema';
import { linkColumns } from './link-targets';

/** What a database query of Strapi's reads of a row. Without `select` it reads every column. */
export interface Selection {
  select?: string[];
  populate?: Populate;
  /** Where the rows may be of several schemas: what is read of each, by its uid. */
  on?: Record<string, Selection>;
}

export type Populate = Record<string, Selection>;

/** The `populate` of a query for an entry with the components and links that are wanted. Of a link it reads the keys. */
export function populateOf(
  schema: Schema,
  schemas: Schemas,
  behavior: StrapiBehavior,
  wants: (key: string, attribute: Attribute, owner: Schema) => boolean,
): Populate {
  const nested = (uid: string): Selection => ({
    populate: populateOf(schemas.components[uid] as Schema, schemas, behavior, wants),
  });

  function entryFor(attribute: Attribute): Selection {
    if (attribute.component !== undefined) return nested(attribute.component);
    if (!isLink(attribute))
      return { on: Object.fromEntries(componentUids(attribute).map((uid) => [uid, nested(uid)])) };
    const target = schemas.contentTypes[targetOf(attribute) ?? ''];
    // A polymorphic relation has no one table to select from.
    return target ? { select: linkColumns(target, behavior) } : {};
  }

  const wanted = Object.entries(schema.attributes).filter(([key, one]) => !isColumn(one) && wants(key, one, schema));
  return Object.fromEntries(wanted.map(([key, attribute]) => [key, entryFor(attribute)]));
}
