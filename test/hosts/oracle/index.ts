/**
 * Strapi is the oracle. Each write is made on a guarded content type and on its unvalidated twin. The guarded write must
 * be refused for exactly the fields that the twin's result breaks and the write answers for, or else store the same.
 */
import { runHistory } from './history';

const MOST_FAULTS = Number(process.env.FAULTS ?? 10);

const count = (counts, name) => (counts[name] = (counts[name] ?? 0) + 1);

function reportOf({ seed, type, calls, results }) {
  const { fault, wasInvalid: _, ...difference } = results.at(-1);
  const lines = calls.map(({ action, channel, locale, publishes, isUnchecked, data }, index) => {
    const how = [
      action,
      `by ${channel}`,
      locale && `in ${locale}`,
      publishes && 'publishing',
      isUnchecked && 'unchecked',
    ];
    return `  ${index + 1}. ${how.filter(Boolean).join(' ')} (${results[index].verdict ?? 'this one'}) ${JSON.stringify(data)}`;
  });
  return [`SEED=${seed} WRITES=1 on ${type}: ${fault ?? 'Left out'}`, `  ${JSON.stringify(difference)}`, ...lines].join(
    '\n',
  );
}

/**
 * Runs histories from the seed `first` on, until `writes` writes are judged. The tally counts each of those under its
 * verdict, under the exception that left it out, or as a fault, and each history under the way in which it ended.
 */
export async function consult(app, first, writes) {
  const tally = {
    writes: 0,
    verdicts: {},
    leftOut: {},
    faults: 0,
    onInvalid: {},
    unchecked: 0,
    histories: 0,
    ends: {},
  };
  const reports = [];
  while (tally.writes < writes && tally.faults < MOST_FAULTS) {
    const seed = first + tally.histories++;
    const history = await runHistory(app, seed).catch((error) => {
      throw new Error([...reports, `SEED=${seed} WRITES=1 could not be run: ${error.stack}`].join('\n\n'));
    });
    count(tally.ends, history.end);
    for (const { verdict, exception, fault, wasInvalid } of history.results) {
      count(tally, verdict === 'unchecked' ? 'unchecked' : 'writes');
      if (verdict === 'unchecked') continue;
      if (fault) tally.faults++;
      else if (exception) count(tally.leftOut, exception);
      else count(tally.verdicts, verdict);
      if (verdict && wasInvalid) count(tally.onInvalid, verdict);
    }
    if (history.end === 'fault' || (process.env.LEFT_OUT && history.results.at(-1).exception))
      reports.push(reportOf(history));
  }
  return { tally, reports };
}
