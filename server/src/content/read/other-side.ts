/** A write to one side of a two-way relation changes the entries on its other side. This finds them. */
import type { Fields } from '../../language/values';
import { keyOfItem } from '../merge/link-input';
import { operationsOf } from '../merge/relation-input';
import { hasDrafts, isList, type Attribute } from '../schema';
import type { EntryModel } from '../setup/entry-model';
import { targetsFor } from './linked-rows';

/** What a write to another type does with its side of the relation. */
export interface SideWrite {
  /** The `documentId`, or on Strapi 4 the `id`, of the entry that is updated or copied. */
  id?: unknown;
  copies?: boolean;
  data: unknown;
}

/** The entries that get the link, and those that lose it. Each is known by its `documentId`, or on Strapi 4 its `id`. */
export interface Affected {
  linked: unknown[];
  unlinked: unknown[];
}

/** `key` is the relation in the model's own type, and `side` the attribute for which the write sends `input`. */
export async function affectedBy(
  model: EntryModel,
  key: string,
  side: Attribute,
  input: unknown,
  write: SideWrite,
): Promise<Affected> {
  const { app, behavior, schema } = model;
  const name = behavior.documents ? 'documentId' : 'id';
  const targets = targetsFor(model);

  async function entriesNamedBy(items: readonly unknown[]): Promise<Set<unknown>> {
    const links = items.map((item) => keyOfItem(item, behavior));
    if (behavior.documents)
      await targets.load(
        schema,
        'id',
        links.map(({ id }) => id),
      );
    const names = links.map((link) => link[name] ?? targets.find(schema, 'id', link.id)[0]?.documentId);
    return new Set(names.filter((one) => (behavior.documents ? typeof one === 'string' : Number.isInteger(one))));
  }

  const where = { [key]: { [name]: write.id }, ...editedRows(model) };
  const rows = write.id === undefined ? [] : await app.db.query(schema.uid).findMany({ select: [name], where });
  const before = new Set(rows.map((row) => row[name]));
  const { set, connect, disconnect } = operationsOf(input === undefined ? {} : input);
  const [named, dropped] = [await entriesNamedBy([...(set ?? []), ...connect]), await entriesNamedBy(disconnect)];

  if (write.copies) {
    const inherits = side.relation !== 'oneToMany' || behavior.clonesChildren;
    return { linked: [...new Set([...named, ...(inherits ? before : [])])], unlinked: [] };
  }
  const replaces = set !== undefined || (!isList(side) && named.size > 0);
  return {
    linked: [...named].filter((one) => !before.has(one)),
    unlinked: [...before].filter((one) => dropped.has(one) || (replaces && !named.has(one))),
  };
}

/** Narrows a query to the rows that editors write. An item may name any locale, so all of them count. */
export const editedRows = ({ behavior, schema }: EntryModel): Fields =>
  behavior.documents && hasDrafts(schema) ? { publishedAt: { $null: true } } : {};
