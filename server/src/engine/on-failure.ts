/** Tells the app of what has failed, through the option `onFailure` or else the log. */
import { inspect } from 'util';
import { outsideRequests } from './claims/alarm';
import type { Setup } from './options';
import type { Program } from './program';
import type { FailureEvent } from './result';
import type { Run } from './run';
import { withoutValues } from './without-values';

/** The event of a run whose result has been made. `undefined` if no rule has failed, or nobody would hear of it. */
export function eventOf(run: Run, reports: boolean, validator?: string): FailureEvent | undefined {
  const { errors, warnings, setup } = run;
  const outcome = !errors ? 'warned' : reports ? 'reported' : 'refused';
  const findings = errors ?? warnings;
  if (findings.length === 0 || !(setup.onFailure || outcome === 'reported')) return undefined;
  const worded = findings.map((finding) => withoutValues(finding, setup.messages, run.locale));
  return { outcome, validator, errors: worded, writer: writerOf(run) };
}

/** Reading the writer calls the `toJSON` of the app's own user, which may throw. */
function writerOf(run: Run): FailureEvent['writer'] {
  try {
    const { writer } = run;
    return { ...writer, roles: [...writer.roles] };
  } catch {
    return undefined;
  }
}

export const eventOfProgram = ({ plan }: Program, run: Run): FailureEvent | undefined =>
  eventOf(run, plan.mode === 'report', plan.id);

function lineOf({ validator = 'A validator', route, action, uid, documentId, errors }: FailureEvent): string {
  const call = [route, action, uid, documentId].filter(Boolean).join(' ') || 'a value';
  const failures = errors.map(({ source, field, validation }) =>
    `${[source, field].filter(Boolean).join('.')} (${validation})`.trim(),
  );
  // An unknown key is the client's text, and must not start a line of its own.
  return `${validator} would have refused ${call}: ${failures.join(', ')}`.replace(/[\p{Cc}\u2028\u2029]/gu, ' ');
}

/** It never throws, and waits for nothing. */
export function tell({ onFailure, warn }: Setup, event: FailureEvent): void {
  if (!onFailure) return event.outcome === 'reported' ? warn(lineOf(event)) : undefined;
  const known = Object.fromEntries(Object.entries(event).filter(([, value]) => value !== undefined));
  // In the caller's async context, a query of the listener's would join the caller's transaction, and could abort it.
  outsideRequests.runInAsyncScope(() => {
    new Promise((resolve) => resolve(onFailure(known as unknown as FailureEvent))).catch((error: unknown) =>
      warn(`onFailure failed: ${error instanceof Error ? error.message : inspect(error)}`),
    );
  });
}
