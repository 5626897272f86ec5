/** What is asked of an entry as it is stored, before it is changed or removed: `allow`, and whose it is. */
import type { RequestContext } from '../../engine/context';
import { FieldRule } from '../../engine/field-rule';
import { Finding } from '../../engine/finding';
import { Run } from '../../engine/run';
import { readInTime } from '../../engine/time-limit';
import type { Action } from '../../language/definition';
import { merge, type MergedEntry } from '../merge';
import type { Presentation } from '../merge/presentation';
import { publishing } from '../read/document-writes';
import { readRows, readTargets } from '../read/rows';
import { isShared } from '../schema';
import type { EntryModel } from '../setup/entry-model';
import type { Write } from '../write';
import { check, type Checking } from '.';

export type RowCheck = EntryModel & Checking & { presentation: Presentation };

export interface Permits {
  /** `never` is set for an action whose condition is `false`. Its check then has no rules. */
  allow: Partial<Record<Action, RowCheck & { never: boolean }>>;
  owner?: RowCheck;
}

export interface Denial {
  write: Write;
  run: Run;
}

type ContextOf = (write: Write) => RequestContext;

/** Well within the values that SQLite takes in one statement, with the rows of their components. */
const ROWS_PER_QUERY = 500;

/** The first of the rows whose run `fails`. */
async function firstFailing(
  rowCheck: RowCheck,
  where: object,
  contextOf: ContextOf,
  fails: (run: Run) => boolean,
): Promise<Denial | undefined> {
  const { setup } = rowCheck.program;
  const rows = await readInTime(setup, readRows(rowCheck, { where, orderBy: 'id' }));
  const writes = rows.map((row): Write => {
    const { ids, locale } = publishing(row);
    return { stored: row, ids: ids.filter((id) => id !== undefined), draft: true, whole: true, locale };
  });
  const targets = await readInTime(setup, readTargets(rowCheck, writes));
  for (const write of writes) {
    const merged = await readInTime(setup, merge(rowCheck, {}, write, { targets }));
    const run = await check(rowCheck, merged, { ...contextOf(write), hold: undefined, ruleFilter: undefined }, {});
    if (fails(run)) return { write, run };
  }
  return undefined;
}

async function disallowed(
  { allow }: Permits,
  action: Action,
  where: object,
  contextOf: ContextOf,
): Promise<Denial | undefined> {
  const condition = allow[action];
  const denial =
    condition &&
    (await firstFailing(condition, where, contextOf, ({ errors }) => condition.never || errors !== undefined));
  if (!denial) return undefined;
  const { setup, body, context, errors, writer } = denial.run;
  const run = new Run(setup, body, context);
  // What the entry fails of the condition tells what it holds.
  const causes = writer.kind === 'public' ? undefined : errors;
  run.add(new Finding(new FieldRule('allow', { wording: action }), '', body, undefined, undefined, causes));
  return { ...denial, run };
}

const foreign = async ({ owner }: Permits, where: object, contextOf: ContextOf): Promise<Denial | undefined> =>
  owner && firstFailing(owner, where, contextOf, ({ errors }) => errors !== undefined);

/** Why one of the rows with these ids may not be deleted, unpublished or replaced, if one may not. */
export async function denialOf(
  permits: Permits,
  action: Action,
  ids: readonly unknown[],
  contextOf: ContextOf,
): Promise<Denial | undefined> {
  for (let from = 0; from < ids.length; from += ROWS_PER_QUERY) {
    const where = { id: { $in: ids.slice(from, from + ROWS_PER_QUERY) } };
    const denial = (await foreign(permits, where, contextOf)) ?? (await disallowed(permits, action, where, contextOf));
    if (denial) return denial;
  }
  return undefined;
}

/** The run of a write, with what stops it in the stored entry and in its other locales. */
export async function withPermits(
  { permits, schema }: EntryModel & { permits?: Permits },
  { write, changed }: MergedEntry,
  run: Run,
  contextOf: ContextOf,
): Promise<Run> {
  if (!permits || run.stopped || write.isAudit) return run;
  const own = !write.creates && { id: write.stored?.id };
  const others = write.otherLocales;
  const changesOthers = others && changed.some((key) => isShared(schema, key));

  // A new locale is a part of its document, and so needs the owner's leave even if it shares nothing.
  const ofAnother = others && (changesOthers || write.creates) && (await foreign(permits, others, contextOf));
  if (ofAnother) return ofAnother.run;

  const asked: [Action, object | false | undefined][] = [
    ['update', changed.length > 0 && own],
    ['update', changesOthers && others],
    ['unpublish', write.action === 'unpublish' && own],
  ];
  for (const [action, where] of asked) {
    const denial = where && (await disallowed(permits, action, where, contextOf));
    if (!denial) continue;
    const denied = run.revised({});
    denied.errors = [...(denial.run.errors ?? []), ...(run.errors ?? [])];
    return denied;
  }
  return run;
}
