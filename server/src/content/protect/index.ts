/**
 * `protect`: finds the published entries of one type that a change elsewhere would make invalid. Nothing is written to
 * find out, so no lifecycle hook runs for a change that is refused, and no file leaves its provider.
 */
import type { Filter } from '../../engine/context';
import type { Finding } from '../../engine/finding';
import type { Setup } from '../../engine/options';
import { readInTime } from '../../engine/time-limit';
import { fieldsReadBy } from '../../language/bind';
import { refuses } from '../../language/tiers';
import { own, type Fields } from '../../language/values';
import type { Database } from '../../stores/strapi-tables';
import { selectionOf } from '../audit/selection';
import { ASYNC_AT_ONCE, auditing, hasAsyncRules, thrownAsFindings } from '../audit/stored-entry';
import { Tables } from '../audit/tables';
import { check } from '../check';
import { merge } from '../merge';
import { namesClearly } from '../merge/link-input';
import type { Targets } from '../read/link-targets';
import { loadLinked, targetsFor } from '../read/linked-rows';
import type { Selection } from '../read/populate';
import type { EntryValidator } from '../setup/entry-validator';
import type { Write } from '../write';
import { writerContext } from '../writer';
import { isRemoval, type Change } from './change';
import { Foresight } from './foresee';
import { foreseenStore, withOutlook } from './foreseen-store';
import { LinkTables } from './link-tables';
import { newAmong } from './new-failures';
import { Outlook } from './outlook';
import { slicesOf } from './slices';
import { followsDraft, narrowed, polymorphicLinks, watchesOf, type Watch } from './watches';

const ROWS_PER_PAGE = 250;

/** A protected entry, with the rules that it passes now and would fail. */
export interface Broken {
  validator: EntryValidator;
  write: Write;
  errors: Finding[];
}

/** Whom a change can make invalid: `others` of any entry, only the other `locales` of its own, or nobody. */
export type Threat = 'others' | 'locales' | undefined;

export class Protection {
  readonly validator: EntryValidator;
  readonly watches: ReadonlyMap<string, Watch>;
  private readonly links: LinkTables;
  private readonly selection: Selection;
  private readonly linkKeys: ReadonlySet<unknown>;

  constructor(db: Database, setup: Setup, validatorWith: (setup: Setup) => EntryValidator) {
    const tables = new Tables(db);
    this.validator = validatorWith({ ...setup, store: setup.store && foreseenStore(setup.store) });
    this.watches = watchesOf(this.validator);
    this.links = new LinkTables(this.validator, tables);
    this.selection = selectionOf(this.validator, tables);
    this.linkKeys = new Set([...this.watches.values()].flatMap(({ links }) => links.map(({ key }) => key)));
  }

  /** It asks no database. */
  threatOf(change: Change): Threat {
    const watch = this.watches.get(change.schema.uid);
    if (!watch) return undefined;
    if (isRemoval(change)) return watch.links.length > 0 ? 'others' : undefined;
    const { fields, lookedUp, shared } = narrowed(this.validator, watch, change);
    const cutsLinks = change.isWhole && !change.isNew && polymorphicLinks(watch).length > 0;
    if (fields.length + lookedUp.length > 0 || cutsLinks || this.addsLinks(watch, change)) return 'others';
    return shared.length > 0 ? 'locales' : undefined;
  }

  /** The key of a relation whose input only the database could read, so that its effect cannot be foreseen. */
  unclearSideOf(change: Change): string | undefined {
    const watch = this.watches.get(change.schema.uid);
    if (!watch || isRemoval(change)) return undefined;
    return watch.sides.find(({ key }) => !namesClearly(own(change.data, key), this.validator.behavior))?.key;
  }

  /**
   * The first entries that the changes would break if they were all made. `underway` are removals that have been judged
   * already. Rejects with a `StoreError` if the database fails.
   */
  async brokenBy(changes: readonly Change[], underway: readonly Change[], most: number): Promise<Broken[]> {
    const { validator, links } = this;
    const outlook = await this.foresee(changes, underway);
    const broken = new Map<unknown, Broken>();
    const isJudged = (id: number): boolean =>
      !broken.has(id) && !outlook.written.has(id) && !outlook.isRemoved(validator.schema.uid, id);
    for (const search of outlook.searches) {
      for await (const ids of links.holders(search)) {
        for (const page of slicesOf(ids.filter(isJudged), hasAsyncRules(validator) ? ASYNC_AT_ONCE : ROWS_PER_PAGE)) {
          for (const one of await this.brokenAmong(page, outlook)) broken.set(one.write.stored?.id, one);
          if (broken.size >= most) return [...broken.values()].slice(0, most);
        }
      }
    }
    return [...broken.values()];
  }

  /** Whether the change can bear on entries that do not link to its own yet. */
  private addsLinks(watch: Watch, change: Change): boolean {
    if (isRemoval(change)) return false;
    const { validator } = this;
    const { uid, key } = change.attachesTo ?? {};
    const publishes = change.isWhole && !change.isDraft && !change.isNew;
    return (
      narrowed(validator, watch, change).sides.length > 0 ||
      watch.links.some((link) => (link.uid === uid && link.key === key) || (publishes && followsDraft(validator, link)))
    );
  }

  private async foresee(changes: readonly Change[], underway: readonly Change[]): Promise<Outlook> {
    const { validator, links } = this;
    const { uid } = validator.schema;
    const outlook = new Outlook(validator, links);
    const threats = changes.filter((change) => this.threatOf(change));
    if (!(await this.mayBeLinked(threats))) return outlook;
    for (const change of threats) {
      const foresight = new Foresight(validator, links, outlook, this.watches.get(change.schema.uid) as Watch);
      await this.inTime(isRemoval(change) ? foresight.removal(change) : foresight.writing(change));
    }
    // An entry that is removed along with its target blocks nothing.
    for (const change of [...changes, ...underway].filter(isRemoval)) {
      if (change.schema.uid !== uid || threats.includes(change)) continue;
      for (const { id } of await this.inTime(change.removed())) outlook.remove(uid, id);
    }
    return outlook;
  }

  /** For entries that nothing links to, this is all that is asked: one query for each link. */
  private async mayBeLinked(changes: readonly Change[]): Promise<boolean> {
    for (const change of changes) {
      const { named, schema } = change;
      const watch = this.watches.get(schema.uid) as Watch;
      // On Strapi 4, the other locales are entries of their own.
      const reachesOthers = !isRemoval(change) && change.spreads && (named?.key === 'id' || watch.shared.length > 0);
      if (!named || reachesOthers || this.addsLinks(watch, change)) return true;
      for (const link of watch.links) if (await this.links.isLinked(link, schema.uid, named)) return true;
    }
    return false;
  }

  private async brokenAmong(ids: readonly number[], outlook: Outlook): Promise<Broken[]> {
    const { validator } = this;
    const { app, schema } = validator;
    // A lifecycle hook may add to the query, so it gets lists of its own.
    const query = { ...(JSON.parse(JSON.stringify(this.selection)) as Selection), where: { id: { $in: ids } } };
    const rows = await this.inTime(app.db.query(schema.uid).findMany({ ...query, orderBy: 'id' }));
    const live = (row: Fields): Write => ({ ...auditing(validator, row), isLive: true });
    const writes = await this.inTime(outlook.writesOf(rows, live));
    const targets = targetsFor(validator);
    await this.inTime(loadLinked(validator, targets, [...rows, ...writes.map(({ write }) => write.stored)]));
    const foreseen = outlook.over(targets);

    const judged = writes.map(async ({ write, data }, index): Promise<Broken | undefined> => {
      const now = live(rows[index] as Fields);
      const counts = outlook.copies.has(write.stored?.id) ? refusing : this.restsOnLinks;
      const scope = { outlook, uid: schema.uid, row: write.stored };
      const after = await withOutlook(scope, () => this.errorsOf(write, data, foreseen, counts));
      const errors = after.length > 0 ? newAmong(after, await this.errorsOf(now, {}, targets, counts)) : [];
      return errors.length > 0 ? { validator, write: now, errors } : undefined;
    });
    return (await Promise.all(judged)).filter((one) => one !== undefined);
  }

  /** A lookup that reads no link will find what it finds now, and could cost a scan of the table for each page. */
  private readonly restsOnLinks: Filter = (field, rule) => {
    const { check } = rule;
    if (!refuses(rule) || check?.rule.kind !== 'lookup' || rule.field?.when) return refuses(rule);
    return [...field.split('.'), ...fieldsReadBy(check).flatMap(({ keys }) => keys)].some((key) =>
      this.linkKeys.has(key),
    );
  };

  private async errorsOf(write: Write, data: Fields, targets: Targets, ruleFilter: Filter): Promise<Finding[]> {
    const { validator } = this;
    const merged = await this.inTime(merge(validator, data, write, { targets }));
    return check(validator, merged, { ...writerContext(validator, write), ruleFilter }, {}).then(
      ({ errors = [] }) => errors,
      thrownAsFindings,
    );
  }

  private inTime<T>(reading: Promise<T>): Promise<T> {
    return readInTime(this.validator.program.setup, reading);
  }
}

const refusing: Filter = (_field, rule) => refuses(rule);
