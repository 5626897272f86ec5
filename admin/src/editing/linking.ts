/**
 * The relation modal stores a new entry, and then saves the entry behind it with the link. If that save fails, the modal
 * stays as if nothing were stored, and a second Save would make a duplicate. So the failure is kept from it, and said.
 */
import { attempts, type Attempt } from './attempts.js';
import { notify } from './notices.js';
import type { ApiError } from './outcomes.js';
import { loadSetup } from './setup.js';

/** Milliseconds. The modal goes from the one write to the other without waiting for anything. */
const SAME_STEP = 250;

let created: { attempt: Attempt | undefined; at: number } | undefined;

export function noteCreation(): void {
  created = { attempt: attempts.last(), at: performance.now() };
}

/** Whether an update that is about to be sent is the second write of one press of a button. */
export function isLinking(): boolean {
  const first = created;
  created = undefined;
  return first !== undefined && first.attempt === attempts.last() && performance.now() - first.at < SAME_STEP;
}

export async function sayNotLinked({ message, details }: ApiError): Promise<void> {
  const reasons = details?.errors?.map((error) => error.message).join(' · ') || message;
  const said = (await loadSetup())?.phrases.notLinked ?? 'The new entry was saved, but not linked.';
  notify({ type: 'warning', message: `${said} (${reasons})`, stays: true });
}
