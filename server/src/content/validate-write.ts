/** The whole way of a write, which `enforce`, routes, the Checks panel, the playground and the audit take. */
import type { RequestContext } from '../engine/context';
import type { Finding } from '../engine/finding';
import type { Run } from '../engine/run';
import { readInTime } from '../engine/time-limit';
import type { Fields } from '../language/values';
import { check } from './check';
import { withPermits } from './check/permits';
import { clean, finish } from './clean';
import { historyBefore, merge, type Merging } from './merge';
import type { PassedRoute } from './passed-route';
import { readTargets } from './read/rows';
import type { EntryValidator } from './setup/entry-validator';
import type { Write } from './write';
import { writerContext } from './writer';

/** One call to Strapi, real or imagined. */
export interface WriteCall extends Partial<Merging> {
  /** What it sends. Absent if it writes what is stored, as publishing does. */
  data?: Fields;
  /** Finds the rows that it writes. Most calls write one. */
  read(): Write[] | Promise<Write[]>;
  /** What the rules are told. By default, who makes the current request and which record is written. */
  context?(write: Write): RequestContext;
  /** What a route's validator has already done with the data. */
  passedRoute?: PassedRoute;
}

export interface WriteResult {
  /** The data to store if nothing is wrong. */
  data?: Fields;
  errors: Finding[];
  warnings: Finding[];
  /** Each row with its own findings, and the lookups that can explain a conflict. */
  rows: { write: Write; run: Run }[];
}

/**
 * Says what is wrong with a write. It writes nothing and refuses nothing. It rejects only when there is no verdict: with
 * a `StoreError` if the database fails, and with a `RuleError` if a custom rule throws.
 */
export async function validateWrite(validator: EntryValidator, call: WriteCall): Promise<WriteResult> {
  const { data: sent, admit, passedRoute, context = (write) => writerContext(validator, write) } = call;
  const { setup } = validator.program;

  // Read the stored rows, with as much of their components and links as the rules need.
  const [writes, targets] = await readInTime(setup, readFor(validator, call));
  const [first] = writes;
  if (!first) return { data: sent, errors: [], warnings: [], rows: [] };

  // Clean what is sent. All the rows get the same data.
  const cleaned = sent
    ? clean(
        validator,
        sent,
        first,
        { ...context(first), history: historyBefore(validator, first, targets) },
        passedRoute,
      )
    : {};

  const rows: WriteResult['rows'] = [];
  for (const write of writes) {
    // Merge it with the row, as Strapi will.
    const merged = await readInTime(setup, merge(validator, cleaned, write, { targets, admit }));
    // Check the entry that this leaves.
    const run = await check(validator, merged, context(write), call);
    // Ask whether the stored entry may be changed at all.
    rows.push({ write, run: validator.permits ? await withPermits(validator, merged, run, context) : run });
  }

  // Report.
  const runs = rows.map(({ run }) => run);
  const findings = runs.flatMap(({ errors = [], warnings }) => [...errors, ...warnings]);
  return {
    data: sent && finish(validator, cleaned, first, runs),
    errors: findings.filter(({ level }) => level === 'error'),
    warnings: findings.filter(({ level }) => level === 'warning'),
    rows,
  };
}

async function readFor(validator: EntryValidator, call: WriteCall): Promise<[Write[], Merging['targets']]> {
  const writes = await call.read();
  return [writes, call.targets ?? (await readTargets(validator, writes))];
}
