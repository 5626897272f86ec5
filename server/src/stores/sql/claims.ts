/** Claims as rows that expire, by the database's clock, and on which connection each statement runs. */
import { randomBytes } from 'crypto';
import { StillHeld } from '../../engine/claims/lease';
import { SharedQueries } from '../../engine/shared-queries';
import type { Release } from '../../engine/store';
import { asideOf } from './aside';
import { ClaimRows, type Claim, type Rows } from './claim-rows';
import { dialectOf, type Knex } from './knex';
import { KEEP_ALIVE } from './traffic';

export const CLAIM_TABLE = 'request_validator_claims';

/** A database that is down must not keep a process from ending. */
const LONGEST_SHUTDOWN = 2000;

export interface Transaction extends Knex {
  /** Settles once the database has answered its commit or rollback. */
  executionPromise: PromiseLike<unknown>;
  commit: (value?: unknown) => Promise<unknown>;
}

const rowsOf = (claims: readonly Claim[]): Rows => ({
  keys: claims.flatMap(({ keys }) => keys),
  holders: claims.map(({ holder }) => holder),
});

export class ClaimTable {
  private prepared: Promise<void> | undefined = undefined;
  /** Those of our claims that have rows. */
  private readonly held = new Set<Claim>();
  /** By key, our holder whose release is on its way. It may be waiting for the connection that its successor has. */
  private readonly ended = new Map<string, string>();
  private readonly keptAlive = new WeakSet<Transaction>();
  private readonly renewals = new SharedQueries<Claim, boolean>();
  private releasesOnDestroy = false;

  /** `table` has its schema in front, if any. */
  constructor(
    private readonly knex: Knex,
    private readonly table = CLAIM_TABLE,
  ) {}

  /** Creates the table if it is missing, and removes what killed processes have left in it. */
  prepare(): Promise<void> {
    return (this.prepared ??= this.on(this.knex)
      .sweep()
      .catch(() => this.on(this.knex).create())
      .catch((error: Error) => {
        this.prepared = undefined;
        throw new Error(`"claims": "database" needs the table ${this.table}, and could not make it: ${error.message}`);
      }));
  }

  /** As `Store.claim`. `transaction` is the one that the caller is in. */
  async claim(keys: readonly string[], ms: number, transaction?: Transaction): Promise<Release | undefined> {
    await this.prepare();
    const inside = dialectOf(this.knex).claimsAside ? undefined : transaction;
    const knex = inside ?? (transaction ? asideOf(this.knex) : this.knex);
    const claim = { keys, ms, holder: randomBytes(16).toString('hex') };
    const ended = keys.flatMap((key) => this.ended.get(key) ?? []);
    if (!(await this.on(knex).insert(claim, ended, inside !== undefined))) return undefined;

    if (inside) {
      this.keepAlive(inside, ms);
      return async () => undefined;
    }
    this.held.add(claim);
    this.releaseOnDestroy();
    const renew = async (): Promise<boolean> =>
      (await this.renewals.answer(String(ms), [claim], (claims) => this.renew(claims, ms)))[0] === true;
    return Object.assign(() => this.release(claim, knex), { renew });
  }

  private on(knex: Knex): ClaimRows {
    return new ClaimRows(knex, this.table);
  }

  private async release(claim: Claim, knex: Knex): Promise<void> {
    if (!this.held.has(claim)) return;
    for (const key of claim.keys) this.ended.set(key, claim.holder);
    if (!(await this.on(knex).remove(rowsOf([claim])))) throw new StillHeld();
    this.held.delete(claim);
    for (const key of claim.keys) if (this.ended.get(key) === claim.holder) this.ended.delete(key);
  }

  /** The pool may be busy for longer than a lease. A second connection to SQLite would block the thread on the first's lock. */
  private async renew(claims: readonly Claim[], ms: number): Promise<boolean[]> {
    const knex = this.knex.client.dialect === 'sqlite3' ? this.knex : asideOf(this.knex);
    const counts = await this.on(knex).renew(rowsOf(claims), ms);
    return claims.map(({ holder, keys }) => counts.get(holder) === keys.length);
  }

  /** PostgreSQL ends a transaction with claims that is idle for a whole lease, so a process that is alive says so. */
  private keepAlive(transaction: Transaction, ms: number): void {
    if (this.knex.client.dialect !== 'postgresql' || this.keptAlive.has(transaction)) return;
    this.keptAlive.add(transaction);
    const timer = setInterval(() => transaction.raw(KEEP_ALIVE, []).then(undefined, () => undefined), ms / 3).unref();
    const stop = (): void => clearInterval(timer);
    transaction.executionPromise.then(stop, stop);
  }

  /** Once the app has closed its pool, nothing that it has claimed can be written any more. */
  private releaseOnDestroy(): void {
    if (this.releasesOnDestroy) return;
    this.releasesOnDestroy = true;
    const client = this.knex.client as Knex['client'] & { destroy(...args: unknown[]): Promise<unknown> };
    const destroy = client.destroy.bind(client);
    client.destroy = async (...args) => {
      await destroy(...args);
      const left = [...this.held];
      this.held.clear();
      if (left.length === 0) return;
      await new Promise((done) => {
        setTimeout(done, LONGEST_SHUTDOWN).unref();
        this.on(asideOf(this.knex)).remove(rowsOf(left)).then(done, done);
      });
    };
  }
}
