/** Relations and media count by what is linked after the write, however the write spells it. */
import { asUpload } from '../../engine/upload';
import { own, type Fields } from '../../language/values';
import type { Link, Targets } from '../read/link-targets';
import { linkedRow, type Wanted } from '../read/linked-rows';
import { hasDrafts, isList, isLocalized, isPolymorphic, targetOf, type Attribute, type Schema } from '../schema';
import { heldIn } from '../schema/components';
import type { EntryModel } from '../setup/entry-model';
import type { View } from '../setup/views';
import type { Write } from '../write';
import { finderIn, names, readLinks, type Holder } from './link-input';
import { isUntouched, operationsOf, type Operations } from './relation-input';

/** What rules see of one relation or media field. */
export interface Linked {
  /** The name of an entry or a list of names; `undefined` if nothing is linked. */
  value: unknown;
  /** The names of the links whose targets are not published in the locale that they are linked in. */
  unpublished: unknown[];
  /** Publishing leaves fewer links than the draft has. */
  drops: boolean;
  /** The links lead to other locales than before. That is a change which their names need not show. */
  changesLocales: boolean;
  /** The links as the write leaves them in the row that editors write, before any publishing. */
  applied: Link[];
  /** The row that each name stands for, if the rules read its fields. */
  rows?: (Link | undefined)[];
}

/** The links of one write. */
export class Links {
  /** Publishing drops some link. */
  drops = false;
  private readonly holder: Holder;
  /** The result is a copy of the draft, with links to the published versions of its targets. */
  readonly publishes: boolean;

  constructor(
    private readonly type: EntryModel,
    private readonly write: Write,
    private readonly targets: Targets,
    locale: Holder['locale'],
  ) {
    const { behavior, schema } = type;
    this.holder = { schema, behavior, locale };
    this.publishes = behavior.documents && hasDrafts(schema) && !write.draft && !write.isLive;
  }

  /** What rules see of links as they are stored. */
  stored(attribute: Attribute, view: View, rows: unknown): unknown {
    return this.present(attribute, view, heldIn(rows) as Link[]);
  }

  /** As `Linked.rows`, for links as they are stored. Those of a linked entry were read with it. */
  storedRows(attribute: Attribute, rows: unknown, isLinked: boolean): Linked['rows'] {
    if (isLinked) return distinct(heldIn(rows) as Link[]);
    return this.type.reaches.links.has(attribute) ? this.rowsBehind(attribute, heldIn(rows) as Link[], {}) : undefined;
  }

  /** The links once any `input` has been applied to the stored `rows`, which a new entry or component lacks. */
  async after(attribute: Attribute, view: View, rows: unknown[] | undefined, input: unknown): Promise<Linked> {
    const stored = (rows ?? []) as Link[];
    const applied = input === undefined ? stored : await this.apply(attribute, stored, input, rows === undefined);
    const links = await this.identify(attribute, view, applied, stored);
    const unpublished = new Set(await this.unpublished(attribute, view, links));
    // Publishing drops those without a word. A rule that asks for a published target is to refuse them, so it sees them.
    const live = view.wantsPublished ? links : links.filter((link) => !unpublished.has(link));
    const kept = this.publishes ? this.inOwnLocale(attribute, live) : links;
    this.drops ||= kept.length < links.length;
    const isLost = this.publishes && isPolymorphic(attribute) && !this.type.behavior.copiesMorphs;
    return {
      value: isLost ? undefined : this.present(attribute, view, kept),
      unpublished: [...unpublished].map((link) => nameOf(link, attribute, view)),
      drops: kept.length < links.length,
      applied,
      changesLocales: input !== undefined && localesOf(links) !== localesOf(stored),
      rows: this.type.reaches.links.has(attribute) ? this.rowsBehind(attribute, kept, await this.wanted()) : undefined,
    };
  }

  /** Publishing links to published versions, in the entry's own locale. */
  private async wanted(): Promise<Wanted> {
    if (!this.publishes) return {};
    return { published: true, locale: isLocalized(this.type.schema) ? await this.holder.locale() : undefined };
  }

  /** An entry without drafts links to both versions of a target. Its readers see the published one. */
  private rowsBehind(attribute: Attribute, links: Link[], wanted: Wanted): Linked['rows'] {
    const version = hasDrafts(this.type.schema) ? wanted : { published: true };
    return distinct(links).map((link) =>
      linkedRow(this.type, this.targets, this.targetOf(attribute, link) as Schema, link, version),
    );
  }

  private async apply(attribute: Attribute, stored: Link[], input: unknown, isNew: boolean): Promise<Link[]> {
    const read = (items: readonly unknown[]): Promise<Link[]> =>
      readLinks(items, attribute, (link) => this.targetOf(attribute, link), this.holder);
    const { set, connect, disconnect } = this.honoured(attribute, operationsOf(input), isNew);
    // Strapi adds an upload to a list after the write.
    if (set)
      return [...(isList(attribute) && set.length > 0 && set.every(asUpload) ? stored : []), ...(await read(set))];

    if (connect.length > 0 && !isList(attribute) && attribute.type !== 'media') return read(connect);
    // A link that is connected again moves, so it leaves its place too.
    const gone = new Set((await read([...disconnect, ...connect])).flatMap(finderIn(stored)));
    const links = stored.filter((row) => !gone.has(row));
    for (const item of connect) {
      // A file always goes to the end.
      const { start, before, after } = Object(attribute.type !== 'media' && own(item, 'position')) as Fields;
      const [neighbour] = (before ?? after) ? await read([before ?? after]) : [];
      const place = neighbour ? links.findIndex((link) => names(neighbour, link)) : -1;
      links.splice(start ? 0 : place < 0 ? links.length : place + (before ? 0 : 1), 0, ...(await read([item])));
    }
    return links;
  }

  /** Media and polymorphic relations are kept in tables of another kind, for which Strapi has other code. */
  private honoured(attribute: Attribute, asked: Operations, isNew: boolean): Operations {
    const emptied = { ...asked, set: [] };
    if (attribute.type !== 'media' && !isPolymorphic(attribute)) return asked;
    if (!this.type.behavior.morphOperations) return asked.set ? asked : emptied;
    if (asked.set?.length || attribute.relation === 'morphToOne') return asked;

    const operations = asked.set ? { connect: [], disconnect: [] } : asked;
    return attribute.type === 'media' && (isNew || isUntouched(operations)) ? emptied : operations;
  }

  /** Replaces links with their rows where the rules need that: for a column, or to count one entry once. */
  private async identify(attribute: Attribute, view: View, links: Link[], stored: Link[]): Promise<Link[]> {
    const [rows, finder] = [new Set(stored), finderIn(stored)];
    const known = links.map((link) => (rows.has(link) ? link : (finder(link)[0] ?? link)));
    if (!this.type.behavior.documents) return known;

    const isMixed = known.some(({ id }) => id === undefined);
    const lacking = (link: Link): 'id' | 'documentId' | undefined => {
      const target = this.targetOf(attribute, link);
      if (!target || link.upload) return undefined;
      if (link.id === undefined) return view.column === 'id' ? 'documentId' : undefined;
      const mayRepeat = known.length > 1 && (isMixed || hasDrafts(target));
      const needsRow = view.column === 'documentId' || mayRepeat || this.needsVersions(target, view);
      return link.documentId === undefined && needsRow ? 'id' : undefined;
    };
    for (const key of ['id', 'documentId'] as const) {
      await this.load(
        attribute,
        key,
        known.filter((link) => lacking(link) === key),
      );
    }
    return known.map((link) => {
      const key = lacking(link);
      return (key && this.rowsOf(attribute, link, key).find((row) => names(link, row))) ?? link;
    });
  }

  private async unpublished(attribute: Attribute, view: View, links: Link[]): Promise<Link[]> {
    const doubtful = links.filter((link) => {
      const target = this.targetOf(attribute, link);
      return target && link.documentId !== undefined && this.needsVersions(target, view);
    });
    await this.load(attribute, 'documentId', doubtful);

    const { write } = this;
    const { behavior, schema } = this.type;
    const isOwnAttribute = attribute.target === schema.uid && Object.values(schema.attributes).includes(attribute);
    const ours = doubtful.length > 0 && this.publishes && isLocalized(schema) ? await this.holder.locale() : undefined;
    return doubtful.filter((link) => {
      const rows = this.rowsOf(attribute, link, 'documentId');
      const isToItself =
        this.publishes && this.targetOf(attribute, link)?.uid === schema.uid && link.documentId === write.ids[0];
      const isLiveIn = (locale: unknown): boolean =>
        // Publishing deletes the published version first, and then restores only some links of the entry to itself.
        isToItself && (write.withAllLocales || locale === ours)
          ? isOwnAttribute && behavior.keepsSelfLinks && (write.withAllLocales || link.locale === locale)
          : rows.some((row) => row.publishedAt !== null && (locale === undefined || row.locale === locale));
      const isKept =
        isLiveIn(link.locale && (ours ?? link.locale)) ||
        (isOwnAttribute && behavior.keepsLocaleWithinType && isLiveIn(link.locale));
      // A link to no entry at all is left to `exists`, or to Strapi.
      return rows.length > 0 && !isKept;
    });
  }

  /** Publishing a localized entry links each target in the entry's locale, so two locales of one become one link. */
  private inOwnLocale({ target }: Attribute, links: Link[]): Link[] {
    const { schema } = this.type;
    if (!isLocalized(schema) || target === schema.uid) return links;
    const seen = new Set<string>();
    return links.filter(
      ({ __type, documentId, locale }) => !locale || seen.size < seen.add(`${__type} ${documentId}`).size,
    );
  }

  /** Whether it matters which versions of the target there are. */
  private needsVersions(target: Schema, { wantsPublished }: View): boolean {
    if (!this.type.behavior.documents) return false;
    if (!this.publishes) return wantsPublished && hasDrafts(target) && isLocalized(target);
    return hasDrafts(target) || (isLocalized(target) && isLocalized(this.holder.schema));
  }

  private async load(attribute: Attribute, key: 'id' | 'documentId', links: readonly Link[]): Promise<void> {
    for (const target of new Set(links.map((link) => this.targetOf(attribute, link) as Schema))) {
      const values = links.filter((link) => this.targetOf(attribute, link) === target).map((link) => link[key]);
      await this.targets.load(target, key, values);
    }
  }

  private rowsOf(attribute: Attribute, link: Link, key: 'id' | 'documentId'): Link[] {
    const rows = this.targets.find(this.targetOf(attribute, link) as Schema, key, link[key]);
    return link.__type === undefined ? rows : rows.map((row) => ({ ...row, __type: link.__type }));
  }

  private targetOf(attribute: Attribute, { __type }: Link): Schema | undefined {
    return own(this.type.app.contentTypes, targetOf(attribute) ?? String(__type)) as Schema | undefined;
  }

  /** A link to one entry is its name alone. Where a write names several, which one Strapi keeps varies, so all count. */
  private present(attribute: Attribute, view: View, links: Link[]): unknown {
    const all = distinct(links).map((link) => nameOf(link, attribute, view));
    return all.length === 0 ? undefined : all.length === 1 && !isList(attribute) ? all[0] : all;
  }
}

/** One link for each entry, in order. Of two versions it is the published one. */
function distinct(links: readonly Link[]): Link[] {
  const byDocument = links.every(({ documentId, upload }) => documentId !== undefined || upload);
  const found = new Map<unknown, Link>();
  for (const link of links) {
    const { __type, id, documentId, locale, upload } = link;
    const key = upload ?? JSON.stringify([__type, byDocument || id === undefined ? [documentId, locale] : id]);
    if (!found.has(key) || (link.publishedAt && !found.get(key)?.publishedAt)) found.set(key, link);
  }
  return [...found.values()];
}

/** An entry without drafts links to both versions of a target, which count as one. */
const localesOf = (links: readonly Link[]): string =>
  [
    ...new Set(links.flatMap(({ documentId, locale }) => (locale && documentId ? `${documentId} ${locale}` : []))),
  ].join();

const nameOf = (link: Link, { type }: Attribute, { column }: View): unknown =>
  link.upload ?? link[column ?? (type === 'media' ? 'id' : 'documentId')] ?? link.id ?? link.documentId;
