/** Relations and media count by what is linked after the write, however the write spells it. */
import { isBlank, isObject, own, toNumber, type Fields } from '../language/values';
import type { ContentApp, LinkColumns } from './app';
import { listOf } from './part';
import { isList, isPolymorphic, MEDIA, type Attribute } from './schema';

const LARGEST_ID = 2 ** 31 - 1;

interface Link {
  id?: unknown;
  documentId?: unknown;
  /** The target's uid, in a polymorphic relation. */
  __type?: unknown;
}

/** An input that neither links nor unlinks, as the admin panel sends for a relation that was not edited. */
export const isUntouched = (input: unknown): boolean =>
  isOperations(input) && input.set === undefined && [input.connect, input.disconnect].flatMap(listOf).length === 0;

export const isOperations = (input: unknown): input is Fields =>
  isObject(input) && !('id' in input) && !('documentId' in input);

export class Links {
  constructor(
    private readonly app: ContentApp,
    readonly columns: LinkColumns,
  ) {}

  /** What rules see of stored links. */
  stored(attribute: Attribute, rows: unknown): unknown {
    return this.present(attribute, listOf(rows) as Link[]);
  }

  /** What rules see once `input` has been applied to the stored links. */
  async after(attribute: Attribute, rows: unknown, input: unknown): Promise<unknown> {
    const stored = listOf(rows) as Link[];
    const read = (items: unknown): Link[] =>
      [items]
        .flat(Infinity)
        .flatMap((item) => (isBlank(item) ? [] : { ...this.read(item), ...typeOf(attribute, item) }));
    if (!isOperations(input) || input.set) {
      const set = read(isOperations(input) ? input.set : input);
      return this.present(attribute, await this.identify(attribute, set, stored));
    }

    const added = await this.identify(attribute, read(input.connect), stored);
    const removed = read(input.disconnect);
    const isReplaced = input.set === null || (added.length > 0 && !isList(attribute));
    const left = isReplaced ? [] : stored.filter((row) => !removed.some((link) => names(link, row)));
    return this.present(attribute, [...left, ...added]);
  }

  /** As in Strapi, `documentId` wins over `id`, and text that starts with a digit is an id. */
  private read(item: unknown): Link {
    const hasDocuments = this.columns.length > 1;
    if (hasDocuments && own(item, 'documentId')) return { documentId: own(item, 'documentId') };
    if (hasDocuments && typeof item === 'string' && Number.isNaN(parseInt(item, 10))) return { documentId: item };
    const id = own(item, 'id') ?? item;
    return { id: Number.isInteger(toNumber(id)) ? toNumber(id) : id };
  }

  private columnOf(attribute: Attribute): keyof Link {
    return attribute.type === 'media' ? 'id' : (this.columns[1] ?? 'id');
  }

  /** Gives each link the column that rules see, so that one entry named in two ways counts once. */
  private async identify(attribute: Attribute, links: Link[], stored: Link[]): Promise<Link[]> {
    if (isPolymorphic(attribute)) return links.map((link) => stored.find((row) => names(link, row)) ?? link);
    const wanted = this.columnOf(attribute);
    const given = wanted === 'id' ? 'documentId' : 'id';
    const rows = new Map(stored.map((row) => [row[given], row]));
    const fits = (value: unknown): boolean =>
      given === 'id' ? Number.isInteger(value) && Math.abs(value as number) <= LARGEST_ID : typeof value === 'string';
    const missing = links.map((link) => link[given]).filter((value) => fits(value) && !rows.has(value));

    const target = attribute.target ?? MEDIA;
    if (missing.length > 0 && this.columns.length > 1) {
      const query = { select: [...this.columns], where: { [given]: { $in: [...new Set(missing)] } } };
      for (const row of await this.app.db.query(target).findMany(query)) rows.set(row[given], row);
    }
    return links.map((link) => (link[wanted] === undefined ? (rows.get(link[given]) ?? link) : link));
  }

  /** A link to one entry is its name alone. Where a write names several, which one Strapi keeps varies, so all count. */
  private present(attribute: Attribute, links: Link[]): unknown {
    const column = this.columnOf(attribute);
    const byType = new Map<unknown, Set<unknown>>();
    for (const link of links) {
      byType.set(link.__type, (byType.get(link.__type) ?? new Set()).add(link[column] ?? link.id ?? link.documentId));
    }
    const all = [...byType.values()].flatMap((named) => [...named]);
    return all.length === 0 ? undefined : all.length === 1 && !isList(attribute) ? all[0] : all;
  }
}

const names = (link: Link, row: Link): boolean =>
  link.__type === row.__type &&
  (link.documentId === undefined ? link.id === row.id : link.documentId === row.documentId);

const typeOf = (attribute: Attribute, item: unknown): Link =>
  isPolymorphic(attribute) ? { __type: own(item, '__type') } : {};
