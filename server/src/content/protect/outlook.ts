/** The database as some changes will leave it, as far as the rules of one protected type can tell. */
import { groupBy, own, type Fields } from '../../language/values';
import type { Link, Targets } from '../read/link-targets';
import { isLink, isList, targetOf, type Attribute, type Schema } from '../schema';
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
  /** Those that will be there, by their ids. A new one has a negative id. */
  kept: Map<unknown, Link>;
  byDocument?: Map<unknown, Link[]>;
}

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
    const hidden = await this.hiddenLinks(rows);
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
    const isKept = ({ id, __type }: Link): boolean =>
      !lost.includes(id as number) && !this.isRemoved(targetOf(attribute) ?? String(__type), id);
    const links = [...stored.filter(isKept), ...gained];
    const latest = isList(attribute) ? undefined : gained[gained.length - 1];
    // A link to one entry is replaced, but for those to other versions of its new target.
    const isLatest = (link: Link): boolean =>
      link === latest || (link.documentId !== undefined && link.documentId === latest?.documentId);
    return latest ? links.filter(isLatest) : links;
  }

  /** For the fields that hold one link and lose it: any others that they have, of which Strapi would then show one. */
  private async hiddenLinks(rows: readonly Fields[]): Promise<Map<Attribute, Map<number, Link[]>>> {
    const { behavior } = this.validator;
    const emptied: { step: Step; attribute: Attribute; holder: number }[] = [];
    for (const row of behavior.documents ? rows : []) {
      this.eachLink(row, (step, attribute, holder, held) => {
        const losesIt = held.length > 0 && this.linksAfter(attribute, holder, held).length === 0;
        if (losesIt && attribute.type === 'relation' && attribute.target && !isList(attribute))
          emptied.push({ step, attribute, holder });
        return held;
      });
    }

    const found = new Map<Attribute, Map<number, Link[]>>();
    for (const [attribute, fields] of groupBy(emptied, (one) => one.attribute)) {
      const holders = fields.map(({ holder }) => holder);
      found.set(attribute, await this.links.allLinks(fields[0].step, attribute, holders));
    }
    return found;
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
    const rows: Rows = this.rows.get(uid) ?? { removed: new Set(), kept: new Map() };
    this.rows.set(uid, rows);
    rows.byDocument = undefined;
    return rows;
  }
}
