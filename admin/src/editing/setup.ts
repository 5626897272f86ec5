import { useEffect } from 'react';
import type { EditorSetup, Phrases } from '../contract.js';
import { language } from '../language.js';
import { ask } from './ask.js';
import { Store, useStore } from './store.js';

const current = new Store<EditorSetup | 'failed' | undefined>(undefined);

/** By language. It changes only when the server restarts. */
const asked = new Map<string, Promise<EditorSetup | undefined>>();

/** `undefined` if it fails. The next call then asks again. */
export async function loadSetup(): Promise<EditorSetup | undefined> {
  const tag = language();
  const asking = asked.get(tag) ?? ask<EditorSetup>('setup').catch(() => void asked.delete(tag));
  asked.set(tag, asking);
  const setup = await asking;
  current.set(setup ?? 'failed');
  if (setup?.develop) polling ??= setInterval(reload, POLL);
  return setup;
}

/** Milliseconds. `strapi develop` restarts at each change to the project, and the page is not loaded again. */
const POLL = 3000;
let polling: ReturnType<typeof setInterval> | undefined;

async function reload(): Promise<void> {
  // Nothing follows it on the sign-in page.
  if (document.hidden || !current.isWatched) return;
  const setup = await ask<EditorSetup>('setup').catch(() => undefined);
  if (!setup || JSON.stringify(setup) === JSON.stringify(current.get())) return;
  asked.set(language(), Promise.resolve(setup));
  current.set(setup);
}

export function useSetup(uid?: string): EditorSetup | 'failed' | undefined {
  const [setup, tag] = [useStore(current), language()];
  useEffect(() => void loadSetup(), [tag, uid]);
  return setup;
}

/** The phrases of the edit view, once it is known that this content type has enforced rules. */
export function usePhrasesFor(uid: string): Phrases | 'failed' | undefined {
  const setup = useSetup(uid);
  if (setup === 'failed') return setup;
  return setup?.types.includes(uid) ? setup.phrases : undefined;
}

/** Without the set-up there are no phrases, and it is not known which types have rules. */
export const WITHOUT_SETUP = {
  checks: 'Checks',
  checkFailed: 'The checks could not be loaded.',
  selectionFailed: 'The checks could not be loaded, so the list below may wrongly call an entry ready.',
  retry: 'Try again',
} satisfies Partial<Phrases>;
