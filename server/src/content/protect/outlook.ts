/** The database as some changes will leave it, as far as the rules of one protected type can tell. */
import { groupBy, own, type Fields } from '../../language/values';
import type { Link, Targets } from '../read/link-targets';
import { isLink, isList, isPolymorphic, targetOf, type Attribute, type Schema } from '../schema';
import { heldIn, walkComponents } from '../schema/components';
import type { EntryValidator } from '../setup/entry-validator';
import type { Write } from '../write';
import type { LinkTables, Search } from './link-tables';
import type { Step } from './watches';

/** What becomes of one attribute of one entry or component. */
interface Relink {
  lost: number[];
  gained: Link[];
}

/** The shared fields that i18n copies to a row: those that their source has stored, with what is sent for them. */
export interface Copy {
  stored: Fields;
  data: Fields;
  /** They come from a draft that is being published. */
  isPublishing: boolean;
}

/** The rows of the entries that the changes are about, of one content type. */
interface Rows {
  removed: Set<unknown>;
  /** Those that a copy of the other version takes the place of. It gets their links, but not the polymorphic ones. */
  replaced: Set<unknown>;
  /** Those that will be there, by their ids. A new one has a negative id. */
  kept: Map<unknown, Link>;
  byDocument?: Map<unknown, Link[]>;
}

interface Holders {
  step: Step;
  attribute: Attribute;
  holders: number[];
}

type LinksByHolder = Map<Attribute, Map<number, Link[]>>;

export class Outlook {
  /** Where the protected entries are whose verdict may change. */
  readonly searches: Search[] = [];
  /** The protected rows that the changes write themselves. `enforce` judges those. */
  readonly written = new Set<unknown>();
  readonly copies = new Map<unknown, Copy>();
  private readonly rows = new Map<string, Rows>();
  private readonly relinks = new Map<Attribute, Map<unknown, Relink>>();

  constructor(
    private readonly validator: EntryValidator,
    private readonly links: LinkTables,
  ) {}

  remove(uid: string, id: unknown): void {
    this.change(uid).removed.add(id);
    this.change(uid).kept.delete(id);
  }

  replace(uid: string, id: unknown): void {
    this.change(uid).replaced.add(id);
  }

  /** Notes a row as it will be, unless it is removed. */
  keep(uid: string, row: Link): void {
    if (!this.isRemoved(uid, row.id)) this.change(uid).kept.set(row.id, row);
  }

  /** `holder` is the id of the entry or component that has the attribute. */
  relink(attribute: Attribute, holder: number): Relink {
    const all = this.relinks.get(attribute) ?? new Map<unknown, Relink>();
    const relink = all.get(holder) ?? { lost: [], gained: [] };
    this.relinks.set(attribute, all.set(holder, relink));
    return relink;
  }

  isRemoved(uid: string, id: unknown): boolean {
    return this.rows.get(uid)?.removed.has(id) ?? false;
  }

  /** Every version of an entry, by the `id` of one or by its `documentId`. `undefined` unless a change is about it. */
  versionsOf(uid: string, name: unknown): Link[] | undefined {
    const rows = this.rows.get(uid);
    if (!rows) return undefined;
    rows.byDocument ??= groupBy([...rows.kept.values()], ({ documentId, id }) => documentId ?? id);
    const row = rows.kept.get(Number(name));
    return rows.byDocument.get(name) ?? (row && rows.byDocument.get(row.documentId ?? row.id));
  }

  /** The targets that links will lead to. */
  over(stored: Targets): Targets {
    return {
      load: (...query) => stored.load(...query),
      find: (target, key, value) => {
        const { uid } = target;
        const found = stored.find(target, key, value).filter(({ id }) => !this.isRemoved(uid, id));
        const written = this.versionsOf(uid, value)?.filter((row) => row.__entry && row[key] === value) ?? [];
        return [...found.filter(({ id }) => !written.some((row) => row.id === id)), ...written];
      },
    };
  }

  /** What the changes amount to for these protected rows, as a write of each. `live` gives the one that changes nothing. */
  async writesOf(rows: readonly Fields[], live: (row: Fields) => Write): Promise<{ write: Write; data: Fields }[]> {
    const hidden = new Map([...(await this.hiddenLinks(rows)), ...(await this.typedLinks(rows))]);
    return rows.map((row) => {
      const copy = this.copies.get(row.id);
      const stored = this.eachLink({ ...row, ...copy?.stored }, (_step, attribute, holder, held) =>
        this.linksAfter(attribute, holder, hidden.get(attribute)?.get(holder) ?? held),
      );
      return { write: { ...live(stored), isLive: !copy?.isPublishing }, data: copy?.data ?? {} };
    });
  }

  private linksAfter(attribute: Attribute, holder: number, stored: Link[]): Link[] {
    const { lost = [], gained = [] } = this.relinks.get(attribute)?.get(holder) ?? {};
    const isKept = ({ id, __type }: Link): boolean => {
      const rows = this.rows.get(targetOf(attribute) ?? String(__type));
      const isGone = rows?.removed.has(id) || (isPolymorphic(attribute) && rows?.replaced.has(id));
      return !isGone && !lost.includes(id as number);
    };
    const links = [...stored.filter(isKept), ...gained];
    const latest = isList(attribute) ? undefined : gained[gained.length - 1];
    // A link to one entry is replaced, but for those to other versions of its new target.
    const isLatest = (link: Link): boolean =>
      link === latest || (link.documentId !== undefined && link.documentId === latest?.documentId);
    return latest ? links.filter(isLatest) : links;
  }

  /** For the fields that hold one link and lose it: any others that they have, of which Strapi would then show one. */
  private async hiddenLinks(rows: readonly Fields[]): Promise<LinksByHolder> {
    const found: LinksByHolder = new Map();
    if (!this.validator.behavior.documents) return found;
    const losesItsOne = (attribute: Attribute, holder: number, held: Link[]): boolean =>
      attribute.type === 'relation' &&
      !isPolymorphic(attribute) &&
      !isList(attribute) &&
      held.length > 0 &&
      this.linksAfter(attribute, holder, held).length === 0;
    for (const { step, attribute, holders } of this.fieldsWhere(rows, losesItsOne))
      found.set(attribute, await this.links.allLinks(step, attribute, holders));
    return found;
  }

  /** Older releases do not say of what type the target of a `morphToOne` is. This tells it, for the types that change. */
  private async typedLinks(rows: readonly Fields[]): Promise<LinksByHolder> {
    const found: LinksByHolder = new Map();
    const isUntyped = (attribute: Attribute, _: number, [link]: Link[]): boolean =>
      isPolymorphic(attribute) && link !== undefined && link.__type === undefined;
    for (const { step, attribute, holders } of this.fieldsWhere(rows, isUntyped)) {
      const typed = new Map<number, Link[]>();
      for (const kind of this.rows.keys()) {
        const pairs = await this.links.pairs({ ...step, kind }, 'from', holders);
        for (const { from, to } of pairs) typed.set(from, [{ id: to, __type: kind }]);
      }
      found.set(attribute, typed);
    }
    return found;
  }

  /** The link fields of these rows that meet a test, with the holders of each attribute together. */
  private fieldsWhere(
    rows: readonly Fields[],
    test: (attribute: Attribute, holder: number, held: Link[]) => boolean,
  ): Iterable<Holders> {
    const found = new Map<Attribute, Holders>();
    for (const row of rows) {
      this.eachLink(row, (step, attribute, holder, held) => {
        if (!test(attribute, holder, held)) return held;
        if (!found.has(attribute)) found.set(attribute, { step, attribute, holders: [] });
        found.get(attribute)?.holders.push(holder);
        return held;
      });
    }
    return found.values();
  }

  /** Gives a row with what `visit` makes of each link field that was read, in its components too. */
  private eachLink(
    row: Fields,
    visit: (step: Step, attribute: Attribute, holder: number, held: Link[]) => Link[],
  ): Fields {
    const { app, schema } = this.validator;
    return walkComponents(schema, row, app.components, ({ uid, attributes }: Schema, holder) => {
      const changed = { ...holder };
      for (const [key, attribute] of Object.entries(attributes)) {
        if (!isLink(attribute) || own(holder, key) === undefined) continue;
        const links = visit({ uid, key }, attribute, holder.id as number, heldIn(holder[key]) as Link[]);
        changed[key] = isList(attribute) || links.length > 1 ? links : (links[0] ?? null);
      }
      return changed;
    });
  }

  private change(uid: string): Rows {
    const rows: Rows = this.rows.get(uid) ?? { removed: new Set(), replaced: new Set(), kept: new Map() };
    this.rows.set(uid, rows);
    rows.byDocument = undefined;
    return rows;
  }
}
