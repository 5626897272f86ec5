/** Runs the rules on the entry that a write leaves, and then their lookups. */
import type { Filter, RequestContext } from '../../engine/context';
import type { FieldRule } from '../../engine/field-rule';
import type { Finding } from '../../engine/finding';
import { lookupOf } from '../../engine/models';
import type { Program } from '../../engine/program';
import { untilStopped, type Pending, type Run } from '../../engine/run';
import { judgesChange, requiresField } from '../../language/rule';
import type { Fields } from '../../language/values';
import type { MergedEntry } from '../merge';
import type { PassedRoute } from '../passed-route';
import { heldIn } from '../schema/components';
import type { EntryModel } from '../setup/entry-model';
import { Effects } from './effects';
import { emptiedFields, type Emptiable } from './emptied';
import { unclearLinks } from './unclear-links';

/** Which failures a write answers for. */
export interface Passes {
  onEntry: Filter;
  /** For the rules that only the data, as it was sent, can answer. */
  onData?: Filter;
}

/** What `enforce` and a route each decide about the check. */
export interface Checking {
  program: Program;
  emptiable: Emptiable;
  passesOf(effects: Effects): Passes;
}

export async function check(
  validator: EntryModel & Checking,
  merged: MergedEntry,
  request: RequestContext,
  { data: sent, passedRoute }: { data?: Fields; passedRoute?: PassedRoute },
): Promise<Run> {
  const { program } = validator;
  const context = { ...request, history: merged.history };
  const effects = new Effects(validator, merged, program, context);
  const { onEntry, onData } = validator.passesOf(effects);
  const only = (filter: Filter): RequestContext => ({
    ...context,
    ruleFilter: (field, rule, source) =>
      context.ruleFilter?.(field, rule, source) !== false && (source !== undefined || filter(field, rule)),
  });
  const checkNext = (run: Run, body: Fields, filter: Filter): Run =>
    run.stopped ? run : program.checkBody(run.followedBy(body, only(filter)));

  let run = program.check(program.open(merged.entry, only(onEntry)));
  if (merged.draft) run = checkNext(run, merged.draft, onDraft(merged, run, onEntry));
  if (onData) run = checkNext(run, merged.data, onData);
  const failures = [...emptiedFields(validator.emptiable, effects, sent), ...unclearLinks(validator, merged)];
  run = withFailures(run, failures, context);

  run = run.revised({ finding: (one) => explained(one, merged), pending: (one) => withKnownFailure(one, merged, run) });
  run = passedRoute?.withoutAnswered(run, merged.write) ?? run;
  if (run.waits) await program.settle(run);
  run.conclude();
  return run;
}

/** Adds each failure, unless its field has one already. */
function withFailures(run: Run, failures: readonly [FieldRule, string][], context: RequestContext): Run {
  const fresh = failures.filter(([, field]) => !run.errors?.some((error) => error.field === field));
  if (fresh.length === 0 || run.stopped) return run;
  const next = run.followedBy(run.body, context);
  untilStopped(() => fresh.forEach(([rule, field]) => next.fail(rule, field)));
  return next;
}

/** A list may be short enough once publishing has dropped some links, and too long in the draft that stays. */
function onDraft({ changes }: MergedEntry, { errors = [] }: Run, onEntry: Filter): Filter {
  const isReported = (field: string, rule: FieldRule): boolean =>
    errors.some((error) => error.field === field && error.rule.check === rule.check);
  return (field, rule) =>
    !rule.tier &&
    rule.check?.rule.kind === 'check' &&
    !judgesChange(rule.check) &&
    changes.of(field).linked?.drops === true &&
    !isReported(field, rule) &&
    onEntry(field, rule);
}

/** To the editor a field whose links will be dropped is filled, so "is required" would make no sense. */
function explained(finding: Finding, { changes }: MergedEntry): Finding {
  const { rule, field, source } = finding;
  const isDropped =
    !source &&
    !rule.field?.belowLink &&
    rule.check &&
    requiresField(rule.check.rule) &&
    changes.of(field).linked?.unpublished.length;
  return isDropped ? finding.saying('unpublished') : finding;
}

const setOf = (list: unknown): Set<unknown> => new Set(list as unknown[] | undefined);

/** The store knows of a link only its document, and would find it published though that is in another locale. */
function withKnownFailure(pending: Pending, { changes }: MergedEntry, run: Run): Pending {
  const { check, source, field, value } = pending;
  if (source || check.rule.lookup !== 'found' || !lookupOf(check).published) return pending;
  const unpublished = run.once(setOf, changes.of(field).linked?.unpublished);
  return { ...pending, fails: heldIn(value).some((name) => unpublished.has(name)) };
}
