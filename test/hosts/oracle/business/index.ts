/**
 * The oracle for rules about a change, its writer and other entries. Validators are generated, each write is made on a
 * guarded type and on its twin, and plain code says from the twin's rows which fields and rules must refuse it.
 */
import { runHistory } from './history';
import { RULES } from './rules';
import { definitionOf } from './validators';

const MOST_FAULTS = Number(process.env.FAULTS ?? 10);

const LABELS = [
  ...Object.keys(RULES),
  ...['current_user', 'when if', 'when unless', 'allow update', 'allow unpublish', 'allow delete'],
];

function reportOf(app, seed, { type, steps }) {
  const { call: _, fault, ...difference } = steps.at(-1);
  const lines = steps.map(({ call: { action, writer, locale, publishes, data }, verdict = 'this one' }, index) => {
    const how = [action, `by ${writer.name}`, locale && `in ${locale}`, publishes && 'publishing'];
    return `  ${index + 1}. ${how.filter(Boolean).join(' ')} (${verdict}) ${JSON.stringify(data) ?? ''}`;
  });
  const facts = [difference, definitionOf(app.validators[type.name], type.name)].map(
    (one) => `  ${JSON.stringify(one)}`,
  );
  return [`HISTORY=${seed} WRITES=1 on ${type.name}: ${fault}`, ...facts, ...lines].join('\n');
}

/**
 * Runs histories from the seed `first` on, until `writes` writes are judged. `covered` counts how often each rule, action
 * and writer has passed and failed.
 */
export async function consult(app, first, writes) {
  const actions = ['create', 'update', 'publish', 'unpublish', 'delete', 'clone'];
  const names = [...LABELS, ...actions, ...app.writers.map(({ name }) => `by ${name}`), 'writes'];
  const covered = Object.fromEntries(names.map((name) => [name, { passed: 0, failed: 0 }]));
  const count = (name, isPassed) => covered[name][isPassed ? 'passed' : 'failed']++;

  const reports = [];
  for (let seed = first, made = 0; made < writes && reports.length < MOST_FAULTS; seed++) {
    const history = await runHistory(app, seed);
    made += history.steps.length;
    if (history.steps.at(-1).fault) reports.push(reportOf(app, seed, history));
    for (const { call, verdict, outcomes } of history.steps.filter(({ fault }) => !fault)) {
      for (const name of ['writes', call.action, `by ${call.writer.name}`]) count(name, verdict === 'accepted');
      for (const { label, isPassed } of outcomes) count(label, isPassed);
    }
  }
  return { covered, reports };
}
