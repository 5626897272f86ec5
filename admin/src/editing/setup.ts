import { useEffect } from 'react';
import type { EditorSetup, Phrases } from '../contract.js';
import { language } from '../language.js';
import { ask } from './ask.js';
import { Store, useStore } from './store.js';

const current = new Store<EditorSetup | 'failed' | undefined>(undefined);

/** By language. The types change only when the server restarts. */
const asked = new Map<string, Promise<EditorSetup | undefined>>();

/** `undefined` if it fails. The next call then asks again. */
export async function loadSetup(): Promise<EditorSetup | undefined> {
  const tag = language();
  const asking = asked.get(tag) ?? ask<EditorSetup>('setup').catch(() => void asked.delete(tag));
  asked.set(tag, asking);
  const setup = await asking;
  current.set(setup ?? 'failed');
  return setup;
}

/** The phrases of the edit view, once it is known that this content type has enforced rules. */
export function usePhrasesFor(uid: string): Phrases | 'failed' | undefined {
  const [setup, tag] = [useStore(current), language()];
  useEffect(() => void loadSetup(), [tag, uid]);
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
