/**
 * The statements on the table of claims. None waits for a rival, and none keeps anything in its session, so they work
 * behind a pooler in transaction mode and leave the pool to the writes. Keys and holders are hexadecimal digits.
 */
import { dialectOf, quote, select, type Knex } from './knex';

/** Some keys, and whose rows are meant. */
export interface Rows {
  keys: readonly string[];
  holders: readonly string[];
}

export interface Claim {
  keys: readonly string[];
  holder: string;
  ms: number;
}

const isContention = (error: unknown): boolean =>
  /^(?:ER_DUP_ENTRY|ER_LOCK_DEADLOCK|SQLITE_CONSTRAINT)/.test(String((error as { code?: unknown }).code));

function list(names: readonly string[]): string {
  if (!names.every((name) => /^[\da-f]{32}$/.test(name))) throw new TypeError('A claim is 32 hexadecimal digits.');
  return `'${[...new Set(names)].join("', '")}'`;
}

/**
 * PostgreSQL makes an insert wait for a row that an open transaction has written. This block gives up in its place, and
 * leaves the caller's transaction as it was.
 */
const withoutWaiting = (statements: readonly string[]): string => `
  do $$ declare patience text := current_setting('lock_timeout'); begin
    perform set_config('lock_timeout', '1', true);
    ${statements.join('; ')};
    perform set_config('lock_timeout', patience, true), set_config('request_validator.taken', 'yes', true);
  exception when lock_not_available or unique_violation or query_canceled then
    perform set_config('request_validator.taken', 'no', true);
  end $$;
  select current_setting('request_validator.taken') as taken`;

/** Has PostgreSQL end a transaction whose process has stalled, unless the app has a limit of its own for that. */
const endIfIdle = (ms: number): string =>
  `perform set_config('idle_in_transaction_session_timeout', '${Math.min(Math.ceil(ms), 2 ** 31 - 1)}', true)
    where current_setting('idle_in_transaction_session_timeout') = '0'`;

export class ClaimRows {
  private readonly name: string;
  private readonly now: string;

  constructor(
    private readonly knex: Knex,
    table: string,
  ) {
    this.name = quote(knex, table);
    this.now = dialectOf(knex).now;
  }

  private get isPostgres(): boolean {
    return this.knex.client.dialect === 'postgresql';
  }

  async create(): Promise<void> {
    const columns = 'claim varchar(32) not null primary key, holder varchar(32) not null, expires bigint not null';
    const sql = `create ${dialectOf(this.knex).transientTable} if not exists ${this.name} (${columns})`;
    // PostgreSQL fails the second of two that create it at once.
    await this.run(sql).catch(() => this.run(sql));
  }

  /** Removes what killed processes have left. */
  async sweep(): Promise<void> {
    await this.run(`delete from ${this.name} where ${this.unlocked(`expires < ${this.now}`)}`);
  }

  /**
   * Whether it took every key. The rows of the `ended` holders are free. `inside` a transaction it removes its own rows
   * again: until that ends, however it does, the database keeps others from a key that it has written.
   */
  async insert({ keys, holder, ms }: Claim, ended: readonly string[], inside: boolean): Promise<boolean> {
    const rows = keys.map((key) => `(${list([key])}, '${holder}', ${this.now} + ${ms})`);
    const insert = `insert into ${this.name} (claim, holder, expires) values ${rows.join(', ')}`;
    const free = `(${this.of({ keys, holders: [holder, ...ended] })} or claim in (${list(keys)}) and expires < ${this.now})`;
    const clear = `delete from ${this.name} where ${free}`;
    if (this.isPostgres) {
      const results = await this.run(withoutWaiting([clear, insert, ...(inside ? [clear, endIfIdle(ms)] : [])]));
      return (results as { rows: { taken: string }[] }[])[1]?.rows[0]?.taken === 'yes';
    }
    const isTaken = await this.knex.raw(insert, []).then(
      () => true,
      (error: unknown) => (isContention(error) ? false : Promise.reject(error)),
    );
    if (!isTaken || inside) await this.run(clear);
    return isTaken;
  }

  /** Whether they are all gone. One stays while a transaction that has taken its place is open. */
  async remove(rows: Rows): Promise<boolean> {
    const result = await this.run(`delete from ${this.name} where ${this.unlocked(this.of(rows))}`);
    if (!this.isPostgres || (result as { rowCount: number }).rowCount === rows.keys.length) return true;
    return (await this.count(rows)).size === 0;
  }

  /** Gives how many rows each holder still has. */
  async renew(rows: Rows, ms: number): Promise<Map<string, number>> {
    await this.run(`update ${this.name} set expires = ${this.now} + ${ms} where ${this.unlocked(this.of(rows))}`);
    return this.count(rows);
  }

  private async count(rows: Rows): Promise<Map<string, number>> {
    const where = `${this.of(rows)} and expires >= ${this.now}`;
    const sql = `select holder, count(*) as n from ${this.name} where ${where} group by holder`;
    return new Map((await select(this.knex, sql, [])).map(({ holder, n }) => [String(holder), Number(n)]));
  }

  private of({ keys, holders }: Rows): string {
    return `claim in (${list(keys)}) and holder in (${list(holders)})`;
  }

  private unlocked(where: string): string {
    return this.isPostgres ? `claim in (select claim from ${this.name} where ${where} for update skip locked)` : where;
  }

  private async run(sql: string, tries = 5): Promise<unknown> {
    return this.knex
      .raw(sql, [])
      .then(undefined, (error: unknown) =>
        isContention(error) && tries > 1 ? this.run(sql, tries - 1) : Promise.reject(error),
      );
  }
}
