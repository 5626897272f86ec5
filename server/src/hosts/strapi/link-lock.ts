/** How a change to what protected entries link to keeps out their writes, and other such changes, until it is stored. */
import { withinTimeLimit } from '../../engine/time-limit';
import { quote, select, type Knex } from '../../stores/sql/knex';
import { transactionOf } from '../../stores/strapi-claims';
import { inSchema, type Database } from '../../stores/strapi-tables';
import { lineIn, UNLOCKED_WRITES } from './entry-turn';
import type { Gate } from './gate';
import type { InLinkTurn, LinkTurn } from './protections';
import type { Transactions } from './transactions';

/** It has one row, which only Strapi's start-up writes. So there is a row to lock without a table of ours. */
const LOCKED_TABLE = 'strapi_database_schema';

/** No entry has such an id. */
const LINKS = '\0links';

/** On Strapi 4, this many writes of protected entries run at once. */
const LANES = [...'01234567'].map((lane) => LINKS + lane);
let lastLane = 0;

const locked = new WeakMap<object, Promise<unknown>>();

const databaseOf = ({ strapi }: Gate): Database & Transactions => strapi.db as unknown as Database & Transactions;

function lockIn(gate: Gate, transaction: Knex, turn: LinkTurn): Promise<unknown> {
  const { dialect } = transaction.client;
  // SQLite has one writer at a time.
  if (dialect === 'sqlite3') return Promise.resolve();
  const clause = turn === 'alone' ? 'for update' : dialect === 'mysql' ? 'lock in share mode' : 'for share';
  const table = quote(transaction, inSchema(databaseOf(gate), LOCKED_TABLE));
  const locking = select(transaction, `select id from ${table} ${clause}`, []);
  return withinTimeLimit(gate.validator.program.setup, locking, () => 'The links were not locked', {
    isQueued: () => gate.table.answers(),
  }).catch((error: unknown) => Promise.reject(gate.errors.outage(error)));
}

/**
 * Strapi 5: takes the turn until the caller's transaction ends. A transaction keeps the first that it takes, since two
 * that shared the lock would wait for each other if both then wanted it alone.
 */
export async function lockLinks(gate: Gate, turn: LinkTurn): Promise<void> {
  const transaction = await transactionOf(databaseOf(gate));
  if (!transaction) return;
  if (!locked.has(transaction)) locked.set(transaction, lockIn(gate, transaction, turn));
  await locked.get(transaction);
}

/** Strapi 5. The calls of one transaction share its lock, so they also take turns among themselves. */
export const inLinkLock: InLinkTurn = async (gate, turn, action) => {
  const db = databaseOf(gate);
  const transaction = await transactionOf(db);
  if (transaction) return gate.inTurn([LINKS], lineIn(transaction), () => lockLinks(gate, turn).then(action));
  // The transaction only holds the lock. Rolling it back would restore the rows of files that their provider has deleted.
  const [result] = await db.transaction(() => Promise.allSettled([lockLinks(gate, turn).then(action)]));
  if (result.status === 'rejected') throw result.reason;
  return result.value;
};

/** Strapi 4, where a transaction of ours would change what the app's hooks can do. */
export const inLinkClaims: InLinkTurn = (gate, turn, action) =>
  gate.inTurn(turn === 'alone' ? LANES : [LANES[lastLane++ % LANES.length]], UNLOCKED_WRITES, action);
