/** Reads the entries and files whose fields the rules look at: each type once, however many links lead to it. */
import { asUpload } from '../../engine/upload';
import { own, type Fields } from '../../language/values';
import { keyOfItem } from '../merge/link-input';
import { operationsOf } from '../merge/relation-input';
import {
  componentUids,
  hasDrafts,
  isColumn,
  isLink,
  isLocalized,
  targetOf,
  type Attribute,
  type Schema,
} from '../schema';
import { walkComponents } from '../schema/components';
import type { EntryModel } from '../setup/entry-model';
import type { Reach } from '../setup/reaches';
import { linkColumns, LinkTargets, type Link, type Targets } from './link-targets';
import type { Selection } from './populate';

export const targetsFor = (model: EntryModel): LinkTargets =>
  new LinkTargets(model.app, model.behavior, (target) => {
    const reach = model.reaches.byTarget.get(target.uid);
    return reach && selectionOf(model, target, reach);
  });

/** Of an entry it reads the keys that are reached, and of a component all. */
function selectionOf(model: EntryModel, schema: Schema, reach: Reach = new Map()): Selection {
  const { app, behavior } = model;
  const isComponent = schema.uid in app.components;
  const wanted = Object.entries(schema.attributes).filter(([key]) => isComponent || reach.has(key));

  function held(attribute: Attribute, below?: Reach): Selection {
    const target = app.contentTypes[targetOf(attribute) ?? ''];
    if (isLink(attribute)) return target ? selectionOf(model, target, below) : {};
    const on = componentUids(attribute).map(
      (uid) => [uid, selectionOf(model, app.components[uid] as Schema, below)] as const,
    );
    return attribute.component === undefined ? { on: Object.fromEntries(on) } : (on[0]?.[1] as Selection);
  }

  const populate = Object.fromEntries(
    wanted.flatMap(([key, one]) => (isColumn(one) ? [] : [[key, held(one, reach.get(key))]])),
  );
  const columns = wanted.flatMap(([key, one]) => (isColumn(one) ? key : []));
  return isComponent
    ? { populate }
    : { select: [...new Set([...linkColumns(schema, behavior), ...columns])], populate };
}

/** A document of this type has several rows, and which one is linked depends on the write. */
const hasVersions = ({ behavior }: Pick<EntryModel, 'behavior'>, target: Schema): boolean =>
  behavior.documents && (hasDrafts(target) || isLocalized(target));

const keyOf = (link: Link, byDocument: boolean): 'id' | 'documentId' =>
  link.id === undefined || (byDocument && link.documentId !== undefined) ? 'documentId' : 'id';

/** Loads the targets of the links in these rows, and of those that this data sends. */
export async function loadLinked(
  model: EntryModel,
  targets: Targets,
  rows: readonly (Fields | undefined)[],
  data: Fields = {},
): Promise<void> {
  const { app, behavior, schema, reaches } = model;
  if (reaches.links.size === 0) return;
  const links = new Map<string, Link[]>([...reaches.byTarget.keys()].map((uid) => [uid, []]));
  const collect = (entry: Fields | undefined, linkOf: (item: unknown) => Link): unknown =>
    walkComponents(schema, entry ?? {}, app.components, ({ attributes }, holder) => {
      for (const [key, attribute] of Object.entries(attributes).filter(([, one]) => reaches.links.has(one))) {
        const { set = [], connect } = operationsOf(own(holder, key));
        const list = links.get(targetOf(attribute) as string);
        for (const link of [...set, ...connect].filter((item) => !asUpload(item)).map(linkOf)) list?.push(link);
      }
    });
  for (const row of rows) collect(row, (link) => link as Link);
  collect(data, (item) => keyOfItem(item, behavior));

  async function load([uid, all]: [string, Link[]]): Promise<void> {
    const target = app.contentTypes[uid] as Schema;
    const byDocument = hasVersions(model, target);
    const named = (key: 'id' | 'documentId'): unknown[] =>
      all.flatMap((link) => (keyOf(link, byDocument) === key ? [link[key]] : []));
    await targets.load(target, 'id', named('id'));
    const found = byDocument ? named('id').flatMap((id) => targets.find(target, 'id', id)) : [];
    await targets.load(target, 'documentId', [...named('documentId'), ...found.map(({ documentId }) => documentId)]);
  }
  await Promise.all([...links].map(load));
}

/** Which version of its target a link will lead to, where that is not the one that it names. */
export interface Wanted {
  published?: boolean;
  locale?: unknown;
}

/** The loaded row that a link leads to. */
export function linkedRow(
  model: Pick<EntryModel, 'behavior'>,
  targets: Targets,
  target: Schema,
  link: Link,
  wanted: Wanted,
): Link | undefined {
  const byDocument = hasVersions(model, target);
  const key = keyOf(link, byDocument);
  const [first] = targets.find(target, key, link[key]);
  if (!byDocument || !first) return first;

  const named = key === 'id' ? first : link;
  const versions = targets.find(target, 'documentId', first.documentId);
  const isPublished = wanted.published ?? Boolean(named.publishedAt);
  const inLocale = (locale: unknown): Link[] => versions.filter((row) => !isLocalized(target) || row.locale === locale);
  const rows = [...inLocale(wanted.locale), ...inLocale(named.locale)];
  return rows.find((row) => Boolean(row.publishedAt) === isPublished) ?? rows[0];
}
