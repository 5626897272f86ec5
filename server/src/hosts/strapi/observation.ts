/** Gathers the failures of one call to Strapi, which several guards may judge, and some more than once. */
import { AsyncLocalStorage } from 'async_hooks';
import type { FailureEvent, FieldError } from '../../engine/result';
import { own } from '../../language/values';

/** What is known of a call before it is judged. */
export interface CallFacts extends Pick<FailureEvent, 'action' | 'documentId'> {
  uid: string;
  /** It stands for the calls to the media library that Strapi makes for it. */
  includesFiles?: boolean;
}

interface Observation {
  call: CallFacts;
  event?: FailureEvent;
  isOver?: boolean;
}

const observations = new AsyncLocalStorage<Observation>();

const GRAVITY: FailureEvent['outcome'][] = ['warned', 'reported', 'refused'];

const keyOf = ({ source, field, validation }: FieldError): string => `${source} ${field} ${validation}`;

/** Whether `event` says nothing that `other` does not. */
export const repeats = (event: FailureEvent, other: FailureEvent): boolean =>
  event.outcome === other.outcome && event.errors.every((error) => other.errors.map(keyOf).includes(keyOf(error)));

/** One event for two. The graver outcome stands, and of equal ones the errors are joined. */
export function joinEvents(earlier: FailureEvent | undefined, later: FailureEvent): FailureEvent {
  if (!earlier) return later;
  const { uid = later.uid, action = later.action, documentId = later.documentId } = earlier;
  const graver = GRAVITY.indexOf(later.outcome) - GRAVITY.indexOf(earlier.outcome);
  if (graver !== 0) return { uid, action, ...(graver > 0 ? later : earlier), documentId };
  const known = new Set(earlier.errors.map(keyOf));
  const errors = [...earlier.errors, ...later.errors.filter((error) => !known.has(keyOf(error)))];
  return { ...earlier, uid, action, documentId, errors };
}

/** The call that is being observed. A preview is in none. */
export function observedCall(): CallFacts | undefined {
  const observation = observations.getStore();
  return observation?.isOver ? undefined : observation?.call;
}

/** `describe` is called only within an observed call. */
export function noteEvent(describe: (call: CallFacts) => FailureEvent | undefined): void {
  const observation = observations.getStore();
  const event = observation && !observation.isOver && describe(observation.call);
  if (event) observation.event = joinEvents(observation.event, event);
}

/** Runs a call, and then hands its failures to `tell`, however it has ended. */
export async function observe<T>(
  call: CallFacts,
  run: () => Promise<T>,
  tell: (event: FailureEvent) => void,
): Promise<T> {
  const observation: Observation = { call };
  let written: T | undefined;
  try {
    return (written = await (observations.run(observation, run) as Promise<T>));
  } finally {
    observation.isOver = true;
    const { event } = observation;
    // A new entry has no name until it is written.
    const documentId = [call.documentId, own(written, 'documentId')].find((id) => typeof id === 'string');
    if (event) tell({ ...event, uid: call.uid, action: event.action ?? call.action, documentId });
  }
}
