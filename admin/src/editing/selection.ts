/** Which of the drafts in an open publishing dialog would be refused. Strapi remounts a dialog's content, so it is kept here. */
import type { RefusedEntry, Selection } from '../contract.js';
import { ask } from './ask.js';
import { Store } from './store.js';

interface Verdict {
  /** `refused` is what a real attempt was told, which can include a value that two of the entries share. */
  status: 'checking' | 'done' | 'refused' | 'failed';
  entries: RefusedEntry[];
}

const IDS_PER_REQUEST = 20;

export const verdict = new Store<Verdict>({ status: 'checking', entries: [] });

/** The latest question. The answer to any other is dropped. */
let asked: string | undefined;

export function forgetSelection(): void {
  asked = undefined;
  verdict.set({ status: 'checking', entries: [] });
}

export const showRefused = (entries: RefusedEntry[]): void => verdict.set({ status: 'refused', entries });

/** Asks once for each `revision`. */
export async function checkSelection(selection: Selection, revision: number): Promise<void> {
  const question = JSON.stringify([selection, revision]);
  if (question === asked) return;
  asked = question;
  const waiting: Verdict = { status: 'checking', entries: verdict.get().entries };
  verdict.set(waiting);
  const answer: Verdict = { status: 'done', entries: [] };
  try {
    for (let from = 0; from < selection.documentIds.length; from += IDS_PER_REQUEST) {
      const documentIds = selection.documentIds.slice(from, from + IDS_PER_REQUEST);
      answer.entries.push(...(await ask<RefusedEntry[]>('checks/selection', { ...selection, documentIds })));
    }
  } catch {
    answer.status = 'failed';
  }
  if (verdict.get() === waiting) verdict.set(answer);
}
