/** The one async step: it answers the rules that the traversal left pending, and puts their errors in order. */
import type { RuleContext } from '../../language/contexts';
import { runsLast } from '../../language/rule';
import { refuses } from '../../language/tiers';
import { isObject } from '../../language/values';
import { RuleError } from '../../rules/custom';
import type { Hold } from '../claims/hold';
import type { Finding } from '../finding';
import { StoreError } from '../result';
import { STOP, type Pending, type Run } from '../run';
import { withinTimeLimit } from '../time-limit';
import { Budget } from './budget';
import { withoutFailedInputs } from './failed-inputs';
import { Files } from './files';
import { Lookups } from './lookups';
import { repeats } from './repeats';
import { failWith } from './verdict';

const fieldOf = ({ source, field }: Pending | Finding): string => `${source ?? ''}:${field}`;

/**
 * Rejects with a `StoreError` if the database fails or time runs out, and with a `RuleError` if a custom rule throws and
 * nothing else fails. `errors` are those that refuse the request.
 */
export async function settle(run: Run, all: readonly Pending[], errors = run.errors ?? []): Promise<void> {
  const { hold } = run.context;
  const late = (): string => (hold?.waiting ? 'Another write did not free a value' : 'No answer from the lookups');
  try {
    merge(run, all, await withinTimeLimit(run.setup, findFailures(run, all, errors), late, hold));
  } catch (error) {
    if (error !== STOP) throw error instanceof RuleError ? error : new StoreError(error);
  }
}

async function findFailures(run: Run, all: readonly Pending[], errors: readonly Finding[]): Promise<Set<Pending>> {
  const budget = new Budget(run);
  const custom = all.filter(({ check }) => !runsLast(check.rule));
  const thrown = new Map<Pending, RuleError>();
  const failures = new Set(custom.length > 0 ? await askCustom(custom, budget, thrown) : []);

  const failedFields = new Set([...failures, ...thrown.keys()].map(fieldOf));
  const last = withoutFailedInputs(
    all.filter((pending) => runsLast(pending.check.rule) && !failedFields.has(fieldOf(pending))),
    [...errors, ...[...failures].filter(({ check }) => refuses(check))],
  );
  // A request that is refused anyway writes nothing, and need not wait for those that do.
  const hold = run.errors || failedFields.size > 0 ? undefined : run.context.hold;
  for (const pending of await askLast(run, last, budget, hold)) failures.add(pending);

  // A rule often throws because a field that it reads is missing, which another failure then says better.
  const [first] = thrown.values();
  if (first && !run.errors && failures.size === 0) throw first;
  for (const message of new Set([...thrown.values()].map((error) => error.message))) run.setup.warn(message);
  return failures;
}

/** All run at once, except that under `bail` a rule waits for the one before it. Those that throw are put in `thrown`. */
async function askCustom(all: readonly Pending[], budget: Budget, thrown: Map<Pending, RuleError>): Promise<Pending[]> {
  all.forEach(() => budget.spend());
  const failures: Pending[] = [];
  const bailing = new Map<string, Promise<boolean>>();
  const ask = async (pending: Pending, earlier?: Promise<boolean>): Promise<boolean> => {
    if (earlier && !(await earlier)) return false;
    try {
      if (await pending.check.rule.test?.(pending.value, pending.args, pending.context as RuleContext)) return true;
      failures.push(pending);
    } catch (error) {
      if (!(error instanceof RuleError)) throw error;
      thrown.set(pending, error);
    }
    return false;
  };
  const answers = all.map((pending) => {
    const answer = ask(pending, bailing.get(fieldOf(pending)));
    if (pending.rule.details.bail) bailing.set(fieldOf(pending), answer);
    return answer;
  });
  await Promise.all(answers);
  return failures;
}

async function askLast(run: Run, all: readonly Pending[], budget: Budget, hold?: Hold): Promise<Pending[]> {
  const lookups = new Lookups(run, budget);
  const files = new Files(run, budget);
  await lookups.load(all.filter(({ check }) => check.rule.kind === 'lookup'));

  const rightPasswords = new Set<Pending>();
  const verdicts = all.map((pending) => {
    const { kind } = pending.check.rule;
    if (pending.fails) return () => failWith(pending, pending.rule.explained(undefined).details.explanation);
    if (kind === 'password') return () => rightPasswords.has(pending);
    return (kind === 'lookup' ? lookups : files).plan(pending);
  });
  const askPassword = async (pending: Pending): Promise<void> => {
    if (await isPassword(pending.value, run)) rightPasswords.add(pending);
  };

  await Promise.all([
    lookups.ask(hold),
    files.ask(),
    ...all.filter(({ check }) => check.rule.kind === 'password').map(askPassword),
  ]);
  return all.filter((_, index) => !verdicts[index]?.());
}

async function isPassword(value: unknown, { context: { user }, setup }: Run): Promise<boolean> {
  if (typeof value !== 'string' || value.trim() === '' || !isObject(user)) return false;
  return (await setup.verifyPassword(value, user)) === true;
}

/** Puts each late error where its rule stands. */
function merge(run: Run, all: readonly Pending[], failures: ReadonlySet<Pending>): void {
  if (failures.size === 0) return;
  const early = run.errors ?? [];
  const stopped = new Set<string>();
  const add = (error: Finding): void => {
    if (!stopped.has(fieldOf(error))) run.add(error);
  };

  run.errors = [];
  let copied = 0;
  const told = new Map<string, Pending[]>();
  for (const pending of all.filter((one) => failures.has(one))) {
    const ofField = told.get(fieldOf(pending)) ?? [];
    if (ofField.some((earlier) => repeats(pending, earlier))) continue;
    told.set(fieldOf(pending), [...ofField, pending]);
    early.slice(copied, (copied = pending.slot)).forEach(add);
    add(run.failureOf(pending));
    if (pending.rule.details.bail) stopped.add(fieldOf(pending));
  }
  early.slice(copied).forEach(add);
}
