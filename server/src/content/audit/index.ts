/** Finds the stored entries that could not be published as they are, a page at a time. */
import { FieldRule } from '../../engine/field-rule';
import { Finding } from '../../engine/finding';
import type { Setup } from '../../engine/options';
import type { FieldError } from '../../engine/result';
import { checksOf } from '../../language/plan';
import type { Fields } from '../../language/values';
import { RuleError } from '../../rules/custom';
import { publishing } from '../read/document-writes';
import type { Targets } from '../read/link-targets';
import { readRows, readTargets } from '../read/rows';
import { hasDrafts, isLocalized } from '../schema';
import type { EntryValidator } from '../setup/entry-validator';
import { validateWrite, type WriteResult } from '../validate-write';
import { asLocale, type Write } from '../write';
import { pooledStore } from './pooled-store';

const PAGE = 1000;
/** An async rule of the user's is called for each entry of a page at once, and cannot be batched. */
const PAGE_OF_ASYNC_RULES = 20;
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
  /** The id of the last row, from which another audit can go on. */
  last: number;
}

const placeOf = (id: unknown, locale: unknown): string => `${String(id)} ${asLocale(locale) ?? ''}`;

/** The audit of one content type. */
export class Audit {
  private readonly validator: EntryValidator;
  /** The rows that are being judged. */
  private readonly rows = new Map<string, Fields>();

  constructor(setup: Setup, validatorWith: (setup: Setup) => EntryValidator) {
    const rowOf = (model: string, id: unknown, locale: unknown): Fields | undefined =>
      model === this.validator.schema.uid ? this.rows.get(placeOf(id, locale)) : undefined;
    const limits = { ...setup.limits, timeout: Math.max(setup.limits.timeout, LEAST_TIMEOUT) };
    this.validator = validatorWith({ ...setup, limits, store: setup.store && pooledStore(setup.store, rowOf) });
  }

  count(): Promise<number> {
    const { app, schema } = this.validator;
    return app.db.query(schema.uid).count({ where: this.publishable() });
  }

  /** Rejects if the database fails. With `ahead`, each page is read while the database answers for the one before. */
  async *pages(after = 0, ahead = false): AsyncGenerator<AuditPage> {
    const { validator } = this;
    const hasAsyncRules = checksOf(validator.program.plan).some(({ rule }) => rule.async);
    const limit = hasAsyncRules ? PAGE_OF_ASYNC_RULES : PAGE;
    const read = (last: number): Promise<Fields[]> =>
      readRows(validator, { where: { ...this.publishable(), id: { $gt: last } }, orderBy: 'id', limit });

    for (let rows = await read(after); rows.length > 0;) {
      const last = Number(rows[rows.length - 1]?.id);
      const [entries, next] = await Promise.all([this.findings(rows), ahead && read(last)]);
      yield { entries, checked: rows.length, last };
      rows = next || (await read(last));
    }
  }

  /** On Strapi 5 it is the draft that gets published. */
  private get judgesDrafts(): boolean {
    return this.validator.behavior.documents && hasDrafts(this.validator.schema);
  }

  private publishable(): Fields {
    return this.judgesDrafts ? { publishedAt: { $null: true } } : {};
  }

  private async findings(rows: readonly Fields[]): Promise<AuditEntry<Finding>[]> {
    const { schema, behavior } = this.validator;
    const writes = rows.map((row): Write => ({
      ...publishing(row),
      ...(!behavior.documents && { ids: [row.id as number] }),
    }));
    this.rows.clear();
    for (const { ids, locale, stored } of writes) this.rows.set(placeOf(ids[0], locale), stored as Fields);
    const targets = await readTargets(this.validator, writes);
    const judged = await Promise.all(
      writes.map(async (write) => ({ row: write.stored as Fields, ...(await this.validate(write, targets)) })),
    );

    const faulty = judged.filter(({ errors, warnings }) => errors.length + warnings.length > 0);
    const isLive = await this.liveAmong(faulty.map(({ row }) => row));
    return faulty.map(({ row, errors, warnings }) => ({
      uid: schema.uid,
      ...(behavior.documents ? { documentId: row.documentId as string } : { id: row.id as number }),
      locale: (isLocalized(schema) && asLocale(row.locale)) || null,
      status: isLive(row) ? 'published' : 'draft',
      errors,
      warnings,
    }));
  }

  private async validate(write: Write, targets: Targets): Promise<Pick<WriteResult, 'errors' | 'warnings'>> {
    try {
      const { errors, warnings } = await validateWrite(this.validator, { read: () => [write], targets });
      return { errors, warnings };
    } catch (error) {
      // Publishing this entry fails too, and the others still deserve a verdict.
      if (!(error instanceof RuleError)) throw error;
      return { errors: [new Finding(new FieldRule('ruleError', { text: error.message }), '')], warnings: [] };
    }
  }

  private async liveAmong(rows: readonly Fields[]): Promise<(row: Fields) => boolean> {
    const { app, schema } = this.validator;
    if (!this.judgesDrafts || rows.length === 0) return (row) => !hasDrafts(schema) || Boolean(row.publishedAt);
    const where = { documentId: { $in: rows.map((row) => row.documentId) }, publishedAt: { $null: false } };
    const select = isLocalized(schema) ? ['documentId', 'locale'] : ['documentId'];
    const keyOf = (row: Fields): string => placeOf(row.documentId, isLocalized(schema) && row.locale);
    const live = new Set((await app.db.query(schema.uid).findMany({ select, where })).map(keyOf));
    return (row) => live.has(keyOf(row));
  }
}
