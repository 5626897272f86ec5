/** A write to a two-way relation changes other entries than its own. This finds them. */
import { own, type Fields } from '../../language/values';
import { keyOfItem } from '../merge/link-input';
import { operationsOf } from '../merge/relation-input';
import { hasDrafts, isList, type Attribute, type Schema } from '../schema';
import type { EntryModel } from '../setup/entry-model';
import { sharesLink } from './document-writes';
import { targetsFor } from './linked-rows';

/** A write to either side of the relation. */
export interface SideWrite {
  /** The `documentId`, or on Strapi 4 the `id`, of the entry that is updated or copied. */
  id?: unknown;
  copies?: boolean;
  data: unknown;
}

/** Entries of the model's type, and what the write amounts to for their side of the relation. */
export interface Affected {
  entries: unknown[];
  input: Fields;
}

/** No row has this id, so it stands for an entry that the write is about to create. */
const NEW_ENTRY = 0;

const NAMES_PER_QUERY = 500;

/** The column that an entry is known by. */
export const nameColumn = ({ behavior }: EntryModel): 'documentId' | 'id' => (behavior.documents ? 'documentId' : 'id');

async function entriesNamedBy(model: EntryModel, schema: Schema, items: readonly unknown[]): Promise<Set<unknown>> {
  const [targets, links] = [targetsFor(model), items.map((item) => keyOfItem(item, model.behavior))];
  const ids = links.map(({ id }) => id);
  if (model.behavior.documents) await targets.load(schema, 'id', ids);
  return new Set(
    links.flatMap((link) => link[nameColumn(model)] ?? targets.find(schema, 'id', link.id)[0]?.documentId ?? []),
  );
}

/** The entries of `schema` whose `key` links to one of `names`. */
async function holdersOf(model: EntryModel, schema: Schema, key: string, names: unknown[]): Promise<Set<unknown>> {
  const [name, found] = [nameColumn(model), new Set()];
  for (let from = 0; from < names.length; from += NAMES_PER_QUERY) {
    const where = {
      [key]: { [name]: { $in: names.slice(from, from + NAMES_PER_QUERY) } },
      ...editedRows(model, schema),
    };
    for (const row of await model.app.db.query(schema.uid).findMany({ select: [name], where })) found.add(row[name]);
  }
  return found;
}

/** A two-way relation: its `key` in the model's type, and its other side. */
export interface TwoWay {
  key: string;
  attribute: Attribute;
  sideKey: string;
  side: Attribute;
}

const inherits = ({ behavior }: EntryModel, { relation }: Attribute): boolean =>
  relation !== 'oneToMany' || behavior.clonesChildren;

/** For a write to the other side: the entries that get the link, and those that lose it. */
export async function linkedBy(
  model: EntryModel,
  { key, sideKey, side }: TwoWay,
  write: SideWrite,
): Promise<Affected[]> {
  const { schema } = model;
  const before = await holdersOf(model, schema, key, write.id === undefined ? [] : [write.id]);
  const input = own(write.data, sideKey);
  const { set, connect, disconnect } = operationsOf(input === undefined ? {} : input);
  const named = await entriesNamedBy(model, schema, [...(set ?? []), ...connect]);
  const self = write.id === undefined || write.copies ? { id: NEW_ENTRY } : { [nameColumn(model)]: write.id };
  if (write.copies)
    return [
      { entries: [...new Set([...named, ...(inherits(model, side) ? before : [])])], input: { connect: [self] } },
    ];

  const dropped = await entriesNamedBy(model, schema, disconnect);
  const replaces = set !== undefined || (!isList(side) && named.size > 0);
  const isUnlinked = (one: unknown): boolean => dropped.has(one) || (replaces && !named.has(one));
  return [
    { entries: [...named].filter((one) => !before.has(one)), input: { connect: [self] } },
    { entries: [...before].filter(isUnlinked), input: { disconnect: [self] } },
  ];
}

/** For a write to the model's own side, whose targets have one holder each: the entries that it takes them from. */
export async function takenBy(
  model: EntryModel,
  { key, attribute, sideKey }: TwoWay,
  write: SideWrite,
): Promise<Affected[]> {
  const target = model.app.contentTypes[attribute.target ?? ''] as Schema;
  const input = own(write.data, key);
  const { set = [], connect } = operationsOf(input);
  const isLeft = sharesLink(model, attribute, input) || (input === null && model.behavior.documents);
  const isCopied = write.copies && inherits(model, attribute) && !isLeft;
  const taken = new Set([
    ...(await entriesNamedBy(model, target, [...set, ...connect])),
    ...(await holdersOf(model, target, sideKey, isCopied ? [write.id] : [])),
  ]);
  const holders = await holdersOf(model, model.schema, key, [...taken]);
  if (!write.copies) holders.delete(write.id);
  return [{ entries: [...holders], input: { disconnect: [...taken].map((one) => ({ [nameColumn(model)]: one })) } }];
}

/** Narrows a query to the rows that editors write. An item may name any locale, so all of them count. */
export const editedRows = ({ behavior }: EntryModel, schema: Schema): Fields =>
  behavior.documents && hasDrafts(schema) ? { publishedAt: { $null: true } } : {};
