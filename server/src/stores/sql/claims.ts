/**
 * Claims as rows that expire, by the database's clock. A statement never waits for a rival and keeps nothing in its
 * session, so this holds behind a pooler in transaction mode, and leaves the pool to the writes.
 */
import { randomBytes } from 'crypto';
import type { Release } from '../../engine/store';
import { asideOf } from './aside';
import { dialectOf, quote, type Knex } from './knex';

export const CLAIM_TABLE = 'request_validator_claims';

/** PostgreSQL has room for some thousand locks in all. Without one, a rival's statement waits for the row instead. */
const MOST_LOCKS = 256;

const isContention = (error: unknown): boolean =>
  /^(?:ER_DUP_ENTRY|ER_LOCK_DEADLOCK|SQLITE_CONSTRAINT)/.test(String((error as { code?: unknown }).code));

export class ClaimTable {
  private prepared: Promise<void> | undefined = undefined;
  /** Those of our holders whose release is on its way. It may be waiting for the connection that their successor has. */
  private readonly ended = new Set<string>();
  private readonly locksTaken = new WeakMap<Knex, number>();

  /** `table` has its schema in front, if any. */
  constructor(
    private readonly knex: Knex,
    private readonly table = CLAIM_TABLE,
  ) {}

  /** Creates the table if it is missing, and removes what killed processes have left in it. */
  prepare(): Promise<void> {
    return (this.prepared ??= this.sweep()
      .then(undefined, () => this.create())
      .then(undefined, (error: Error) => {
        this.prepared = undefined;
        throw new Error(`"claims": "database" needs the table ${this.table}, and could not make it: ${error.message}`);
      }));
  }

  /** As `Store.claim`. `transaction` is the one that the caller is in. */
  async claim(keys: readonly string[], ms: number, transaction?: Knex): Promise<Release | undefined> {
    await this.prepare();
    const inside = dialectOf(this.knex).claimsAside ? undefined : transaction;
    const knex = inside ?? (transaction ? asideOf(this.knex) : this.knex);
    const holder = randomBytes(16).toString('hex');
    const clear = (): Promise<void> => this.clear(knex, keys, holder);

    if (!(await this.insert(knex, keys, holder, ms))) return clear().then(() => undefined);
    // Until the transaction ends, however it does, the database keeps others from a key that it has written.
    if (inside) return clear().then(() => async () => undefined);
    return () => {
      this.ended.add(holder);
      return clear().finally(() => this.ended.delete(holder));
    };
  }

  private get name(): string {
    return quote(this.knex, this.table);
  }

  private async sweep(): Promise<void> {
    await this.knex.raw(`delete from ${this.name} where expires < ${dialectOf(this.knex).now}`, []);
  }

  private async create(): Promise<void> {
    const columns = 'claim varchar(32) not null primary key, holder varchar(32) not null, expires bigint not null';
    const sql = `create ${dialectOf(this.knex).transientTable} if not exists ${this.name} (${columns})`;
    // PostgreSQL fails the second of two that create it at once.
    await this.knex.raw(sql, []).then(undefined, () => this.knex.raw(sql, []));
  }

  /** Whether it took every key. */
  private async insert(knex: Knex, keys: readonly string[], holder: string, ms: number): Promise<boolean> {
    const into = `insert into ${this.name} (claim, holder, expires)`;
    const rest = `'${holder}', ${dialectOf(knex).now} + ${ms}`;
    if (knex.client.dialect !== 'postgresql') {
      const inserting = knex.raw(`${into} values ${keys.map(() => `(?, ${rest})`).join(', ')}`, keys);
      return inserting.then(
        () => true,
        (error: unknown) => (isContention(error) ? false : Promise.reject(error)),
      );
    }
    // A row that an open transaction wrote would make the insert wait. Its lock, which lasts as long, can be tried.
    const unlocked = 'not exists (select 1 from unnest(?::bigint[]) as n where not pg_try_advisory_xact_lock(n))';
    const sql = `${into} select k, ${rest} from unnest(?::text[]) as k where ${unlocked} on conflict do nothing`;
    const { rowCount } = (await knex.raw(sql, [keys, this.locksOf(knex, keys)])) as { rowCount: number };
    if (rowCount === keys.length && knex !== this.knex) this.locksTaken.set(knex, this.lockCount(knex) + keys.length);
    return rowCount === keys.length;
  }

  private lockCount(knex: Knex): number {
    return this.locksTaken.get(knex) ?? 0;
  }

  private locksOf(knex: Knex, keys: readonly string[]): string[] {
    return keys
      .slice(0, Math.max(0, MOST_LOCKS - this.lockCount(knex)))
      .map((key) => `${BigInt(`0x${key.slice(0, 15)}`)}`);
  }

  /** Removes the rows of these keys that are this holder's, or that nobody holds any more. */
  private async clear(knex: Knex, keys: readonly string[], holder: string, tries = 5): Promise<void> {
    const holders = [...new Set([holder, ...this.ended])].map((one) => `'${one}'`).join(', ');
    const free = `holder in (${holders}) or expires < ${dialectOf(knex).now}`;
    const sql = `delete from ${this.name} where claim in (${keys.map(() => '?').join(', ')}) and (${free})`;
    await knex
      .raw(sql, keys)
      .then(undefined, (error: unknown) =>
        isContention(error) && tries > 1 ? this.clear(knex, keys, holder, tries - 1) : Promise.reject(error),
      );
  }
}
