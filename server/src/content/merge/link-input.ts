/** Which rows the items of a relation input name. */
import { asUpload } from '../../engine/upload';
import { own, toNumber } from '../../language/values';
import type { StrapiBehavior } from '../app';
import type { Link } from '../read/link-targets';
import { hasDrafts, isLocalized, isPolymorphic, type Attribute, type Schema } from '../schema';
import { operationsOf } from './relation-input';

/** The entry that holds the links, also where they are in its components. */
export interface Holder {
  schema: Schema;
  behavior: StrapiBehavior;
  /** That of the write; the default one if the entry is not localized. */
  locale(): Promise<string>;
}

const byId = (id: unknown): Link => ({ id: Number.isInteger(toNumber(id)) ? toNumber(id) : id });

/** As in Strapi, `documentId` wins over `id`. */
const documentOf = (item: unknown, { idText }: StrapiBehavior): unknown =>
  own(item, 'documentId') || (typeof item === 'string' && !idText.test(item) ? item : undefined);

/** How an item names its target, without the version. */
export function keyOfItem(item: unknown, behavior: StrapiBehavior): Link {
  const documentId = behavior.documents ? documentOf(item, behavior) : undefined;
  return documentId === undefined ? byId(own(item, 'id') ?? item) : { documentId };
}

/** Strapi, or the database, also finds an entry by `["abc"]` or `"0x1"`, where we would find none. */
export function namesClearly(input: unknown, behavior: StrapiBehavior): boolean {
  const { set = [], connect, disconnect } = operationsOf(input);
  return [...set, ...connect, ...disconnect].every((item) => {
    const { id, documentId } = keyOfItem(item, behavior);
    const isNamed = documentId === undefined ? Number.isInteger(id) : typeof documentId === 'string';
    return asUpload(item) || (isNamed && !(own(item, 'locale') instanceof Object));
  });
}

/** A draft links to drafts. An entry without drafts links to both versions, unless it is told which. */
function versionOf(item: unknown, { schema }: Holder): Link {
  const status = hasDrafts(schema) ? 'draft' : own(item, 'status');
  return status ? { publishedAt: status === 'published' || null } : {};
}

export async function readLinks(
  items: readonly unknown[],
  attribute: Attribute,
  targetOf: (link: Link) => Schema | undefined,
  holder: Holder,
): Promise<Link[]> {
  const links: Link[] = [];
  for (const item of items) {
    const kind: Link = isPolymorphic(attribute) ? { __type: own(item, '__type') } : {};
    const documentId = holder.behavior.documents ? documentOf(item, holder.behavior) : undefined;
    const target = targetOf(kind);
    if (asUpload(item)) {
      links.push({ upload: item });
    } else if (documentId === undefined) {
      links.push({ ...kind, ...byId(own(item, 'id') ?? item) });
    } else if (attribute.type === 'media' && own(item, 'id') !== undefined && !holder.behavior.findsFilesByDocument) {
      // Which of the two an earlier release goes by is not known, so both are judged. Mostly they are one file.
      links.push(byId(own(item, 'id')), { documentId });
    } else {
      const named = isLocalized(holder.schema) ? undefined : own(item, 'locale');
      const locale = target && isLocalized(target) ? { locale: named || (await holder.locale()) } : {};
      links.push({ ...kind, documentId, ...locale, ...(target && hasDrafts(target) && versionOf(item, holder)) });
    }
  }
  return links;
}

/** Whether `row` is one that `link` stands for. */
export function names(link: Link, row: Link): boolean {
  if (link.__type !== row.__type) return false;
  if (link.documentId === undefined) return link.id !== undefined && link.id === row.id;
  return (
    link.documentId === row.documentId &&
    (link.locale === undefined || link.locale === row.locale) &&
    (link.publishedAt === undefined || Boolean(link.publishedAt) === Boolean(row.publishedAt))
  );
}

/** Finds the rows that a link stands for, without going through them all for each link. */
export function finderIn(rows: readonly Link[]): (link: Link) => Link[] {
  const byKey = new Map<unknown, Link[]>();
  for (const row of rows) {
    for (const key of new Set([row.id, row.documentId ?? row.id])) byKey.set(key, [...(byKey.get(key) ?? []), row]);
  }
  return (link) => byKey.get(link.documentId ?? link.id)?.filter((row) => names(link, row)) ?? [];
}
