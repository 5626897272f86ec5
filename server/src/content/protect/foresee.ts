/** Works out what one change does to the rows that protected entries link to. */
import { without } from '../../engine/copies';
import { own, type Fields } from '../../language/values';
import { auditing } from '../audit/stored-entry';
import { merge } from '../merge';
import { names } from '../merge/link-input';
import { sameColumn } from '../merge/same';
import { idsOf, linkColumns, type Link } from '../read/link-targets';
import { targetsFor } from '../read/linked-rows';
import { readRows } from '../read/rows';
import { attributeOf, hasDrafts, isColumn, isShared, type Schema } from '../schema';
import type { EntryValidator } from '../setup/entry-validator';
import type { Locales, Removal, Writing } from './change';
import { LinkMoves } from './link-moves';
import { wayTo, type LinkTables } from './link-tables';
import type { Outlook } from './outlook';
import { readInSlices } from './slices';
import { targetModel, type TargetModel } from './target-model';
import { narrowed, polymorphicLinks, type Watch } from './watches';

/** The id that stands for the latest row that is not stored yet. No stored row has a negative one. */
let lastNewId = 0;
const newId = (): number => (lastNewId = (lastNewId % 2 ** 30) - 1);

export class Foresight {
  private readonly schema: Schema;

  constructor(
    private readonly validator: EntryValidator,
    private readonly links: LinkTables,
    private readonly outlook: Outlook,
    private readonly watch: Watch,
  ) {
    this.schema = watch.schema;
  }

  async removal(change: Removal): Promise<void> {
    const { validator, outlook, schema, watch } = this;
    const removed = await change.removed();
    for (const { id } of removed) outlook.remove(schema.uid, id);
    // Such rules can rest on another version than the one that is linked.
    const readsOthers = validator.behavior.documents && (watch.lookedUp.length > 0 || !hasDrafts(validator.schema));
    const columns = watch.lookedUp.filter((key) => isColumn(attributeOf(schema, key) ?? { type: 'relation' }));
    const select = [...new Set([...linkColumns(schema, validator.behavior), ...columns])];
    const versions = readsOthers
      ? await this.versions(removed, (where) => validator.app.db.query(schema.uid).findMany({ select, where }))
      : [];
    this.search([...removed, ...versions]);
  }

  async writing(change: Writing): Promise<void> {
    const { validator, outlook, schema, watch } = this;
    const { sides, shared } = narrowed(validator, watch, change);
    const keys = [...watch.fields, ...watch.lookedUp];
    const model = targetModel(validator, schema, [...keys, ...shared, ...sides.map(({ key }) => key)]);
    const linked = targetModel(validator, schema, keys);
    const { writes, locales } = await change.rows(model);
    const stored = change.isNew ? [] : writes.map(({ row }) => row);
    const versions = await this.versions(stored, (where) => readRows(linked, { where }));

    const moves = new LinkMoves(validator, this.links, outlook, watch);
    const changed: [Link, Fields | undefined][] = [];
    for (const one of writes) {
      const old = versions.find((version) => names(one.row, version));
      const moving = sides.filter(({ key }) => moves.bearsOn(one, key));
      const merged = await merge(model, one.data, await moves.withAllLinks(one, moving), {
        targets: targetsFor(model),
      });
      // A copy of the other version has its own date, and keeps the old one here so that republishing changes nothing.
      if (one.linksTo) merged.entry.publishedAt = old?.publishedAt ?? one.row.publishedAt;
      const row = { ...one.row, id: old?.id ?? newId(), __entry: merged.entry };
      outlook.keep(schema.uid, row);
      changed.push([row, old]);
      if (old && one.linksTo) {
        outlook.replace(schema.uid, old.id);
        this.search([old], polymorphicLinks(watch));
      }
      if (schema.uid === validator.schema.uid) outlook.written.add(row.id);
      for (const side of moving) await moves.relink(side, one, row, merged);
      if (one.linksTo === 'published') await moves.followDrafts(one, row);
      if (change.attachesTo) moves.attach(change.attachesTo, row);
    }
    if (locales) changed.push(...(await this.spread(linked, locales, shared, idsOf(changed.map(([row]) => row)))));
    for (const [row, old] of changed) await this.searchIfChanged(linked, row, old);
  }

  /** Reads every version of the entries of these rows, and notes them as they are. */
  private async versions(rows: readonly Link[], read: (where: Fields) => Promise<Fields[]>): Promise<Fields[]> {
    const key = this.validator.behavior.documents ? 'documentId' : 'id';
    const found = await readInSlices([...new Set(rows.map((row) => row[key]))], ($in) => read({ [key]: { $in } }));
    for (const row of found) this.outlook.keep(this.schema.uid, row);
    return found;
  }

  /** The protected entries that link to these rows have to be judged. */
  private search(rows: readonly Link[], links = this.watch.links): void {
    const ids = [...new Set(idsOf(rows))].filter((id) => id > 0);
    for (const link of links) this.outlook.searches.push({ steps: wayTo(link, this.schema.uid), ids });
  }

  private async searchIfChanged(model: TargetModel, row: Link, old: Fields | undefined): Promise<void> {
    const { validator, schema, watch } = this;
    const live = old && { ...auditing(model, old), isLive: true };
    const before = live && (await merge(model, {}, live, { targets: targetsFor(model) })).entry;
    const differs = (key: string): boolean => !before || !sameColumn(own(before, key), own(row.__entry, key));
    const versions = this.outlook.versionsOf(schema.uid, row.id) ?? [];
    if (watch.lookedUp.some(differs)) return this.search(versions);
    if (!watch.fields.some(differs)) return;
    if (hasDrafts(validator.schema)) return this.search([row]);
    // An entry without drafts reads the published version if there is one, whichever it links to.
    const inLocale = versions.filter(({ locale }) => locale === row.locale);
    if (row.publishedAt || !hasDrafts(schema) || !inLocale.some((one) => one.publishedAt)) this.search(inLocale);
  }

  /** Copies the shared fields to the other locales, as i18n will. Gives each of those rows, and what it is now. */
  private async spread(
    model: TargetModel,
    { where, source, areUpdated }: Locales,
    shared: readonly string[],
    written: readonly number[],
  ): Promise<[Link, Fields][]> {
    const { outlook, schema } = this;
    const isCopied = (key: string): boolean => attributeOf(schema, key) !== undefined && isShared(schema, key);
    const keys = [...model.dependencies.names, ...shared].filter(isCopied);
    const found = keys.length > 0 ? await readRows(model, { where }) : [];
    const others = found.filter(({ id }) => !written.includes(id as number));
    if (others.length === 0 || !(await areUpdated())) return [];

    const { write } = source;
    const copy = {
      stored: Object.fromEntries(keys.map((key) => [key, own(write.stored, key)])),
      data: without(write.effective?.(source.data) ?? source.data, (key) => !keys.includes(key)),
      isPublishing: source.linksTo === 'published',
    };
    const changed: [Link, Fields][] = [];
    for (const old of others) {
      const copied = { ...auditing(model, { ...old, ...copy.stored }), isLive: !copy.isPublishing };
      const { entry } = await merge(model, copy.data, copied, { targets: targetsFor(model) });
      const row = { ...old, __entry: entry };
      outlook.keep(schema.uid, row);
      changed.push([row, old]);
      if (shared.length > 0) outlook.copies.set(old.id, copy);
    }
    if (shared.length > 0) outlook.searches.push({ steps: [], ids: idsOf(others) });
    return changed;
  }
}
