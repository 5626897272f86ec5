/** Finds the stored entries that could not be published as they are, a page at a time. */
import type { Finding } from '../../engine/finding';
import type { Setup } from '../../engine/options';
import type { FieldError } from '../../engine/result';
import type { Fields } from '../../language/values';
import type { Database } from '../../stores/strapi-tables';
import type { Targets } from '../read/link-targets';
import { isLocalized } from '../schema';
import type { EntryValidator } from '../setup/entry-validator';
import { validateWrite } from '../validate-write';
import { asLocale, type Write } from '../write';
import { confirmedFaults, type Faulty } from './confirm';
import { Pages, placeOf, type Page, type Span } from './pages';
import { pooledStore } from './pooled-store';
import { ASYNC_AT_ONCE, auditing, hasAsyncRules, thrownAsFindings } from './stored-entry';
import { Tables } from './tables';

/** How many entries make a slice, and how many of them are judged side by side. */
const PACE = { slice: 1000, atOnce: 1000 };
const PACE_OF_ASYNC_RULES = { slice: 200, atOnce: ASYNC_AT_ONCE };
/** Strapi 4 saves an entry's tables one by one, in no transaction. What lasts this many milliseconds is taken as saved. */
const SAVE_TIME = 200;
/** One query answers for a whole page, so it gets longer than a request's does. */
const LEAST_TIMEOUT = 120_000;

/** One entry, in one locale, that has errors or warnings. */
export interface AuditEntry<Problem = FieldError> {
  uid: string;
  /** On Strapi 5. */
  documentId?: string;
  /** On Strapi 4. */
  id?: number;
  locale: string | null;
  /** Whether it has a published version. */
  status: 'draft' | 'published';
  errors: Problem[];
  warnings: Problem[];
}

export interface AuditPage {
  entries: AuditEntry<Finding>[];
  /** How many entries were judged. */
  checked: number;
  /** The id of its last row, from which another audit can go on. */
  last: number;
}

/** The audit of one content type. */
export class Audit {
  private readonly validator: EntryValidator;
  private readonly pace: typeof PACE;
  private readonly stored: Pages;
  /** The rows that are being judged. */
  private readonly rows = new Map<string, Fields>();

  constructor(db: Database, setup: Setup, validatorWith: (setup: Setup) => EntryValidator) {
    const rowOf = (model: string, id: unknown, locale: unknown): Fields | undefined =>
      model === this.validator.schema.uid ? this.rows.get(placeOf(id, locale)) : undefined;
    const limits = { ...setup.limits, timeout: Math.max(setup.limits.timeout, LEAST_TIMEOUT) };
    this.validator = validatorWith({ ...setup, limits, store: setup.store && pooledStore(setup.store, rowOf) });
    this.pace = hasAsyncRules(this.validator) ? PACE_OF_ASYNC_RULES : PACE;
    this.stored = new Pages(this.validator, new Tables(db), this.pace.slice);
  }

  count(): Promise<number> {
    return this.stored.count();
  }

  /** Every page. Rejects if the database fails. */
  pages(): AsyncGenerator<AuditPage> {
    return this.audit(this.spans(0, Infinity));
  }

  /** The pages of the next entries after the row with this id, as many as one request should judge. */
  slice(after: number): AsyncGenerator<AuditPage> {
    return this.audit(this.spans(after, 1));
  }

  private async *spans(after: number, slices: number): AsyncGenerator<Span, undefined> {
    for (let [last, left] = [after, slices]; left > 0; left--) {
      const spans = await this.stored.spans(last);
      if (spans.length === 0) return;
      yield* spans;
      ({ last } = spans[spans.length - 1] as Span);
    }
  }

  /** Each page is read while the database answers for the one before. */
  private async *audit(spans: AsyncGenerator<Span, undefined>): AsyncGenerator<AuditPage> {
    const read = async (): Promise<(Page & Span) | undefined> => {
      const { value: span } = await spans.next();
      return span && { ...span, ...(await this.stored.read(span)) };
    };
    for (let page = await read(); page;) {
      const [entries, next] = await Promise.all([this.entries(page), read()]);
      yield { entries, checked: page.rows.length, last: page.last };
      page = next;
    }
  }

  private async entries(page: Page): Promise<AuditEntry<Finding>[]> {
    const { stored } = this;
    const { schema, behavior } = this.validator;
    const faulty = await confirmedFaults(page, {
      judge: (rows) => this.judge(rows),
      reread: (rows, how) => stored.reread(rows, how),
      rest: !behavior.documents && stored.isSpread ? SAVE_TIME : 0,
    });
    const isLive = await stored.liveAmong(faulty.map(({ row }) => row));
    return faulty.map(({ row, findings }) => ({
      uid: schema.uid,
      ...(behavior.documents ? { documentId: row.documentId as string } : { id: row.id as number }),
      locale: (isLocalized(schema) && asLocale(row.locale)) || null,
      status: isLive(row) ? 'published' : 'draft',
      errors: findings.filter(({ level }) => level === 'error'),
      warnings: findings.filter(({ level }) => level === 'warning'),
    }));
  }

  private async judge(rows: readonly Fields[]): Promise<Faulty[]> {
    const { validator, pace } = this;
    const writes = rows.map((row) => auditing(validator, row));
    this.rows.clear();
    for (const { ids, locale, stored } of writes) this.rows.set(placeOf(ids[0], locale), stored as Fields);
    const targets = await this.stored.targetsOf(writes);

    const judged: Faulty[] = [];
    const judgeOne = async (write: Write): Promise<Faulty> => ({
      row: write.stored as Fields,
      findings: await this.findings(write, targets),
    });
    for (let from = 0; from < writes.length; from += pace.atOnce) {
      judged.push(...(await Promise.all(writes.slice(from, from + pace.atOnce).map(judgeOne))));
    }
    return judged.filter(({ findings }) => findings.length > 0);
  }

  private findings(write: Write, targets: Targets): Promise<Finding[]> {
    return validateWrite(this.validator, { read: () => [write], targets }).then(
      ({ errors, warnings }) => [...errors, ...warnings],
      thrownAsFindings,
    );
  }
}
