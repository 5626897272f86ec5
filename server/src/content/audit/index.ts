/** Finds the stored entries that could not be published as they are, or are published with a fault, a page at a time. */
import type { Finding } from '../../engine/finding';
import type { Setup } from '../../engine/options';
import type { Fields } from '../../language/values';
import type { Database } from '../../stores/strapi-tables';
import type { Targets } from '../read/link-targets';
import { MEDIA } from '../schema';
import type { EntryValidator } from '../setup/entry-validator';
import { validateWrite } from '../validate-write';
import type { Write } from '../write';
import { confirmedFaults, type Faulty } from './confirm';
import { Constraints, type SchemaCheck } from './constraints';
import { Pages, placeOf, type Page, type StoredEntry } from './pages';
import { pooledStore } from './pooled-store';
import { limitedFields } from './schema-limits';
import { joinSelections, selectionOf } from './selection';
import { ASYNC_AT_ONCE, auditing, hasAsyncRules, thrownAsFindings } from './stored-entry';
import { Tables } from './tables';
import type { Problems } from './versions';

/** How many entries make a slice, and how many of them are judged side by side. */
const PACE = { slice: 1000, atOnce: 1000 };
const PACE_OF_ASYNC_RULES = { slice: 200, atOnce: ASYNC_AT_ONCE };
/** Strapi 4 saves an entry's tables one by one, in no transaction. What lasts this many milliseconds is taken as saved. */
const SAVE_TIME = 200;
/** One query answers for a whole page, so it gets longer than a request's does. */
const LEAST_TIMEOUT = 120_000;

/** An entry with errors or warnings in one of its versions. */
export interface FaultyEntry extends StoredEntry {
  /** Those of the row that editors write, which publishing would give. */
  edited?: Problems<Finding>;
  /** Those of its published version, which may be the same row. */
  live?: Problems<Finding>;
}

export interface AuditPage {
  entries: FaultyEntry[];
  /** How many entries were judged. */
  checked: number;
  /** The id of its last entry, from which another audit can go on. */
  last: number;
}

export interface AuditHost {
  db: Database;
  setup: Setup;
  validatorWith(setup: Setup): EntryValidator;
  schemaErrors: SchemaCheck;
}

const byLevel = (findings: readonly Finding[]): Problems<Finding> => ({
  errors: findings.filter(({ level }) => level === 'error'),
  warnings: findings.filter(({ level }) => level === 'warning'),
});

/** The audit of one content type. */
export class Audit {
  readonly validator: EntryValidator;
  private readonly pace: typeof PACE;
  private readonly stored: Pages;
  private readonly constraints: Constraints | undefined;
  /** The rows that are being judged. */
  private readonly rows = new Map<string, Fields>();

  /** `scope` is the `where` of the entries to audit. */
  constructor({ db, setup, validatorWith, schemaErrors }: AuditHost, scope: object) {
    const rowOf = (model: string, id: unknown, locale: unknown): Fields | undefined =>
      model === this.validator.schema.uid ? this.rows.get(placeOf(id, locale)) : undefined;
    const limits = { ...setup.limits, timeout: Math.max(setup.limits.timeout, LEAST_TIMEOUT) };
    const validator = validatorWith({ ...setup, limits, store: setup.store && pooledStore(setup.store, rowOf) });
    const tables = new Tables(db);
    // The media library writes its files without Strapi's validator.
    const hasConstraints = validator.schema.uid !== MEDIA;
    const ofRules = selectionOf(validator, tables);
    const selection = hasConstraints
      ? joinSelections(ofRules, limitedFields(validator.app, validator.schema))
      : ofRules;

    this.validator = validator;
    this.pace = hasAsyncRules(validator) ? PACE_OF_ASYNC_RULES : PACE;
    this.stored = new Pages(validator, tables, selection, scope);
    this.constraints = hasConstraints ? new Constraints(validator, this.stored, schemaErrors) : undefined;
  }

  count(): Promise<number> {
    return this.stored.count();
  }

  /** Every page. Rejects if the database fails. */
  pages(): AsyncGenerator<AuditPage> {
    return this.audit(this.listed(0, Infinity));
  }

  /** The pages of the next entries after the row with this id, as many as one request should judge. */
  slice(after: number): AsyncGenerator<AuditPage> {
    return this.audit(this.listed(after, 1));
  }

  private async *listed(after: number, slices: number): AsyncGenerator<StoredEntry[], undefined> {
    for (let [last, left] = [after, slices]; left > 0; left--) {
      const pages = await this.stored.after(last, this.pace.slice);
      const entries = pages.flat();
      yield* pages;
      if (entries.length < this.pace.slice) return;
      last = lastIdOf(entries);
    }
  }

  /** Each page is read while the database answers for the one before. */
  private async *audit(pages: AsyncGenerator<StoredEntry[], undefined>): AsyncGenerator<AuditPage> {
    const read = async (): Promise<(Page & { listed: StoredEntry[] }) | undefined> => {
      const { value: listed } = await pages.next();
      return listed && { listed, ...(await this.stored.read(listed)) };
    };
    for (let page = await read(); page;) {
      const [entries, next] = await Promise.all([this.faultyAmong(page.listed, page), read()]);
      const found = new Set(page.rows.map(({ id }) => id));
      yield { entries, checked: page.listed.filter(({ id }) => found.has(id)).length, last: lastIdOf(page.listed) };
      page = next;
    }
  }

  private async faultyAmong(entries: readonly StoredEntry[], page: Page): Promise<FaultyEntry[]> {
    const { stored } = this;
    const faulty = await confirmedFaults(page, {
      judge: (rows) => this.judge(rows),
      reread: (rows, how) => stored.reread(rows, how),
      rest: !this.validator.behavior.documents && stored.isSpread ? SAVE_TIME : 0,
    });
    const byRow = new Map(faulty.map(({ row, findings }) => [row.id, byLevel(findings)]));
    return entries
      .map((entry) => ({ ...entry, edited: byRow.get(entry.id), live: byRow.get(entry.liveId) }))
      .filter(({ edited, live }) => edited ?? live);
  }

  /** The store finds a row by its document and locale, so drafts and published versions take turns. */
  private async judge(rows: readonly Fields[]): Promise<Faulty[]> {
    const isLive = (row: Fields): boolean => this.stored.hasVersions && Boolean(row.publishedAt);
    const writes = rows.map((row): Write => ({ ...auditing(this.validator, row), isLive: isLive(row) }));
    const judged = [
      ...(await this.byRules(writes.filter((write) => !write.isLive))),
      ...(await this.byRules(writes.filter((write) => write.isLive))),
    ];
    const refused = await this.constraints?.errorsOf(rows);
    return judged
      .map(({ row, findings }) => ({ row, findings: withOtherFields(findings, refused?.get(row) ?? []) }))
      .filter(({ findings }) => findings.length > 0);
  }

  private async byRules(writes: readonly Write[]): Promise<Faulty[]> {
    const { atOnce } = this.pace;
    this.rows.clear();
    for (const { ids, locale, stored } of writes) this.rows.set(placeOf(ids[0], locale), stored as Fields);
    const targets = await this.stored.targetsOf(writes);

    const judged: Faulty[] = [];
    const judgeOne = async (write: Write): Promise<Faulty> => ({
      row: write.stored as Fields,
      findings: await this.findings(write, targets),
    });
    for (let from = 0; from < writes.length; from += atOnce) {
      judged.push(...(await Promise.all(writes.slice(from, from + atOnce).map(judgeOne))));
    }
    return judged;
  }

  private findings(write: Write, targets: Targets): Promise<Finding[]> {
    return validateWrite(this.validator, { read: () => [write], targets }).then(
      ({ errors, warnings }) => [...errors, ...warnings],
      thrownAsFindings,
    );
  }
}

const lastIdOf = (entries: readonly StoredEntry[]): number => (entries[entries.length - 1] as StoredEntry).id;

/** A rule and a constraint often say the same, so Strapi's errors are added only for fields that have none. */
function withOtherFields(findings: readonly Finding[], errors: readonly Finding[]): Finding[] {
  const refused = new Set(byLevel(findings).errors.map(({ field }) => field));
  return [...findings, ...errors.filter(({ field }) => refused.size < refused.add(field).size)];
}
