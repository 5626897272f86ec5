/** Works out which protected entries get or lose a link by a write to another entry. */
import { groupBy, own } from '../../language/values';
import type { MergedEntry } from '../merge';
import { keyOfItem, names } from '../merge/link-input';
import { operationsOf } from '../merge/relation-input';
import { sharesLink } from '../read/document-writes';
import { idsOf, LinkTargets, type Link } from '../read/link-targets';
import { attributeOf, hasDrafts, isList, isLocalized, type Attribute, type Schema } from '../schema';
import type { EntryValidator } from '../setup/entry-validator';
import type { Write } from '../write';
import type { RowWrite, Writing } from './change';
import type { LinkTables } from './link-tables';
import type { Outlook } from './outlook';
import { followsDraft, sends, type Side, type Watch } from './watches';

export class LinkMoves {
  /** Of the entry that is written. */
  private readonly schema: Schema;

  constructor(
    private readonly validator: EntryValidator,
    private readonly links: LinkTables,
    private readonly outlook: Outlook,
    private readonly watch: Watch,
  ) {
    this.schema = watch.schema;
  }

  /** Whether the write changes who is linked through this relation. */
  bearsOn({ write, data, linksTo }: RowWrite, key: string): boolean {
    const { validator, schema } = this;
    if (write.creates === 'copy') return !sharesLink(validator, attributeOf(schema, key) as Attribute, own(data, key));
    return linksTo !== undefined || sends({ schema, data }, key);
  }

  /** The write, starting from all the links that these fields have, and not only from the one that Strapi reads. */
  async withAllLinks({ write, linksTo }: RowWrite, sides: readonly Side[]): Promise<Write> {
    const { validator, links, schema } = this;
    if (!validator.behavior.documents || !write.stored || write.creates || linksTo) return write;
    const stored = { ...write.stored };
    for (const { key } of sides) {
      const attribute = attributeOf(schema, key) as Attribute;
      if (isList(attribute)) continue;
      const all = await links.allLinks({ uid: schema.uid, key }, attribute, idsOf([stored]));
      stored[key] = [...all.values()].flat();
    }
    return { ...write, stored };
  }

  /** Follows a two-way relation of a written row to the protected entries that get or lose a link. */
  async relink(side: Side, one: RowWrite, row: Link, merged: MergedEntry): Promise<void> {
    const { outlook, links, schema } = this;
    const { key, opposite, takes } = side;
    if (one.source !== undefined) await this.drain(side, one, one.source);
    const step = { uid: schema.uid, key };
    const before = new Set((await links.pairs(step, 'from', idsOf([row]))).map(({ to }) => to));
    const applied = merged.changes.at([key]).linked?.applied ?? [];
    const after = new Set(await this.rowsBehind(attributeOf(schema, key) as Attribute, applied, one));
    const [lost, gained] = [[...before].filter((id) => !after.has(id)), [...after].filter((id) => !before.has(id))];

    if (opposite) {
      for (const id of lost) outlook.relink(opposite.attribute, id).lost.push(row.id as number);
      for (const id of gained) outlook.relink(opposite.attribute, id).gained.push(row);
      outlook.searches.push({ steps: [], ids: [...lost, ...gained] });
    }
    if (takes) {
      // The other versions of the entry keep their links.
      const own = idsOf(outlook.versionsOf(schema.uid, row.id) ?? []);
      const taken = (await links.pairs(step, 'to', gained)).filter(({ from }) => !own.includes(from));
      for (const { from, to } of taken) outlook.relink(takes.attribute, from).lost.push(to);
      outlook.searches.push({ steps: [], ids: taken.map(({ from }) => from) });
    }
  }

  /** Strapi 4 moves the links that have one holder from the source to its clone, before the data can remove them there. */
  private async drain({ key, opposite, takes }: Side, one: RowWrite, source: number): Promise<void> {
    const { validator, outlook, links, schema } = this;
    const sent = own(one.data, key);
    const { set, disconnect } = operationsOf(sent ?? {});
    if (set || !attributeOf(schema, key)?.relation?.startsWith('oneTo')) return;
    const spared = disconnect.map((item) => keyOfItem(item, validator.behavior).id);
    const held = await links.pairs({ uid: schema.uid, key }, 'from', [source]);
    const moved = held.map(({ to }) => to).filter((id) => !spared.includes(id));
    for (const id of moved) {
      if (opposite) outlook.relink(opposite.attribute, id).lost.push(source);
      if (takes) outlook.relink(takes.attribute, source).lost.push(id);
    }
    outlook.searches.push({ steps: [], ids: [...(opposite ? moved : []), ...(takes ? [source] : [])] });
  }

  /** The ids of the rows that these links will lead to. */
  private async rowsBehind({ target }: Attribute, links: Link[], { row, linksTo }: RowWrite): Promise<number[]> {
    const { app, behavior } = this.validator;
    const schema = app.contentTypes[target as string] as Schema;
    const targets = new LinkTargets(app, behavior, () => undefined);
    const find = (key: 'id' | 'documentId', link: Link): Link[] => targets.find(schema, key, link[key]);
    const load = (key: 'id' | 'documentId', some: Link[]): Promise<void> =>
      targets.load(
        schema,
        key,
        some.map((link) => link[key]),
      );
    const keyOf = ({ id }: Link): 'id' | 'documentId' => (id === undefined ? 'documentId' : 'id');
    for (const [key, some] of groupBy(links, keyOf)) await load(key, some);
    const rows = links.flatMap((link) => find(keyOf(link), link).filter((version) => names(link, version)));
    if (!linksTo) return idsOf(rows);

    await load('documentId', rows);
    const isCopyOf = (link: Link, { locale, publishedAt }: Link): boolean =>
      (!isLocalized(schema) || locale === (row.locale ?? link.locale)) &&
      (!hasDrafts(schema) || Boolean(publishedAt) === (linksTo === 'published'));
    return idsOf(rows.flatMap((link) => find('documentId', link).filter((version) => isCopyOf(link, version))));
  }

  /** Publishing gives the row a link from each published entry whose draft links to its draft. */
  async followDrafts(one: RowWrite, row: Link): Promise<void> {
    const { validator, outlook, links } = this;
    const draft = one.write.creates ? undefined : one.write.stored;
    for (const link of draft ? this.watch.links.filter((some) => followsDraft(validator, some)) : []) {
      const holders = async (target: Link): Promise<number[]> =>
        (await links.pairs(link, 'to', idsOf([target]))).map(({ from }) => from);
      const drafts = (await holders(draft as Link)).map((id) => ({ id }));
      const known = new Set(await holders(row));
      const ids = (await this.rowsBehind(link.attribute, drafts, one)).filter((id) => !known.has(id));
      for (const id of ids) outlook.relink(link.attribute, id).gained.push(row);
      outlook.searches.push({ steps: [], ids });
    }
  }

  /** An upload becomes the file of the field that it names. */
  attach({ uid, id, key }: NonNullable<Writing['attachesTo']>, file: Link): void {
    const ways = this.watch.links.filter((link) => link.uid === uid && link.key === key);
    if (ways[0]) this.outlook.relink(ways[0].attribute, id).gained.push(file);
    for (const { through } of ways) this.outlook.searches.push({ steps: through, ids: [id] });
  }
}
