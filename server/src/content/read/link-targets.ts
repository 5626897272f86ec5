/** The rows that links lead to. */
import { SharedQueries } from '../../engine/shared-queries';
import type { Fields } from '../../language/values';
import type { ContentApp, StrapiBehavior } from '../app';
import { hasDrafts, isLocalized, type Schema } from '../schema';

/** A row of a link's target, or as much of one as a write says. */
export interface Link {
  id?: unknown;
  documentId?: unknown;
  locale?: unknown;
  /** `null` in a draft. */
  publishedAt?: unknown;
  /** The target's uid, in a polymorphic relation. */
  __type?: unknown;
  /** A file that comes with the request, and has no row yet. */
  upload?: unknown;
  /** What rules see of a row that is about to change. */
  __entry?: Fields;
}

export const idsOf = (rows: readonly Link[]): number[] => rows.map(({ id }) => id as number);

type Key = 'id' | 'documentId';

const LARGEST_ID = 2 ** 31 - 1;
/** Well within what SQLite takes in one statement. */
const VALUES_PER_QUERY = 5000;

export const linkColumns = (target: Schema, { documents }: StrapiBehavior): string[] => [
  'id',
  ...(documents ? ['documentId'] : []),
  ...(isLocalized(target) ? ['locale'] : []),
  ...(hasDrafts(target) ? ['publishedAt'] : []),
];

/** What does not fit the column would make the database throw. */
const fits = (key: Key, value: unknown): boolean =>
  key === 'id'
    ? Number.isInteger(value) && Math.abs(value as number) <= LARGEST_ID
    : typeof value === 'string' && !value.includes('\0');

/** What merging asks about the rows that links lead to. */
export type Targets = Pick<LinkTargets, 'load' | 'find'>;

/** For a caller who may not learn what the database holds. Each link is taken as it is sent. */
export const UNREAD_TARGETS: Targets = { load: async () => undefined, find: () => [] };

/** Remembers what it has read, so it must not outlive the writes that it was made for. */
export class LinkTargets {
  private readonly rows = new Map<string, Map<unknown, Link[]>>();
  private readonly queries = new SharedQueries<unknown, Link[]>();

  constructor(
    private readonly app: ContentApp,
    private readonly behavior: StrapiBehavior,
    /** What the rules read of a target beyond its keys, if they do. */
    private readonly selectionOf: (target: Schema) => object | undefined,
  ) {}

  /** The fields and components of an entry load side by side, and share one query for each type. */
  async load(target: Schema, key: Key, values: readonly unknown[]): Promise<void> {
    const known = this.index(target, key);
    const missing = [...new Set(values)].filter((value) => fits(key, value) && !known.has(value));
    if (missing.length === 0) return;
    const found = await this.queries.answer(`${target.uid} ${key}`, missing, (all) => this.read(target, key, all));
    missing.forEach((value, index) => known.set(value, found[index] as Link[]));
  }

  /** The rows with this key, among those that are loaded. */
  find(target: Schema, key: Key, value: unknown): Link[] {
    return this.index(target, key).get(value) ?? [];
  }

  private async read(target: Schema, key: Key, values: readonly unknown[]): Promise<Link[][]> {
    const found = new Map<unknown, Link[]>(values.map((value) => [value, []]));
    for (let from = 0; from < values.length; from += VALUES_PER_QUERY) {
      const query = {
        select: linkColumns(target, this.behavior),
        ...this.selectionOf(target),
        where: { [key]: { $in: values.slice(from, from + VALUES_PER_QUERY) } },
      };
      for (const row of await this.app.db.query(target.uid).findMany(query)) found.get(row[key])?.push(row);
    }
    return [...found.values()];
  }

  private index({ uid }: Schema, key: Key): Map<unknown, Link[]> {
    const name = `${uid} ${key}`;
    const index = this.rows.get(name) ?? new Map<unknown, Link[]>();
    this.rows.set(name, index);
    return index;
  }
}
