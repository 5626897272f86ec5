/** Reads the stored entries of a content type, as far as one validator needs them. */
import { own, type Fields } from '../../language/values';
import { hasDrafts, isColumn, isLocalized, targetOf, type Attribute, type Schema } from '../schema';
import { heldIn, walkComponents } from '../schema/components';
import type { EntryModel } from '../setup/entry-model';
import type { Write } from '../write';
import type { Link, LinkTargets } from './link-targets';
import { loadLinked, targetsFor } from './linked-rows';
import { populateOf, type Populate } from './populate';

/** The `data` that a write sends, and whether it answers for `all` of the entry or only for what has `changed`. */
export interface Extent {
  data?: Fields;
  judges: 'all' | 'changed';
}

/** The rows of a query, with those of their components and links that can bear on the verdict. */
export async function readRows(
  model: EntryModel,
  query: object,
  extent: Extent = { judges: 'all' },
): Promise<Fields[]> {
  const { app, schema } = model;
  const populate = populateFor(model, extent);
  const rows = await app.db.query(schema.uid).findMany({ ...query, populate });
  // A key that a row lacks would count as new.
  const unread = Object.entries(schema.attributes).filter(([key, one]) => !isColumn(one) && !(key in populate));
  for (const row of rows) for (const [key] of unread) row[key] = null;
  return rows;
}

/** The components and links that can bear on the verdict. */
export function populateFor(model: EntryModel, extent: Extent): Populate {
  const { app, behavior, schema, sees } = model;
  return populateOf(
    schema,
    app,
    behavior,
    (key, attribute, owner) => sees(key, attribute) && (owner !== schema || bearsOn(model, key, attribute, extent)),
  );
}

function bearsOn({ dependencies }: EntryModel, key: string, attribute: Attribute, { data, judges }: Extent): boolean {
  const { names, groups, readsAnything, readsPrevious } = dependencies;
  if (own(data, key) !== undefined) return true;
  // A relation can be huge, so a custom rule gets only those that the validator names.
  if (readsAnything) return names.has(key) || attribute.type !== 'relation';
  return judges === 'changed' && !readsPrevious ? groups.some((keys) => keys.includes(key)) : names.has(key);
}

/** Asks at once which links of several stored entries lead to published ones, as publishing each entry would. */
export async function readTargets(model: EntryModel, writes: readonly Write[]): Promise<LinkTargets> {
  const { app, behavior, schema } = model;
  const targets = targetsFor(model);
  if (writes.length > 1)
    await loadLinked(
      model,
      targets,
      writes.map(({ stored }) => stored),
    );
  const published = writes.filter(({ draft }) => !draft);
  if (published.length < 2 || !behavior.documents || !hasDrafts(schema)) return targets;

  const linked = new Map<Schema, unknown[]>();
  const collect = (owner: Schema, row: Fields): void => {
    for (const [key, attribute] of Object.entries(owner.attributes)) {
      const target = app.contentTypes[targetOf(attribute) ?? ''];
      if (!target || !(hasDrafts(target) || isLocalized(target))) continue;
      const documents = linked.get(target) ?? [];
      for (const link of heldIn(own(row, key))) documents.push((link as Link).documentId);
      linked.set(target, documents);
    }
  };
  for (const { stored = {} } of published) walkComponents(schema, stored, app.components, collect);
  await Promise.all([...linked].map(([target, documents]) => targets.load(target, 'documentId', documents)));
  return targets;
}
