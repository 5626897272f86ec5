import { getFetchClient } from '@strapi/strapi/admin';
import { useEffect, useState } from 'react';
import type { EditorSetup, Phrases } from '../contract.js';
import { inLanguage, language } from '../language.js';
import { PLUGIN_ID } from '../plugin.js';

/** By language. The types change only when the server restarts. */
const asked = new Map<string, Promise<EditorSetup | undefined>>();

function setupIn(tag: string): Promise<EditorSetup | undefined> {
  const setup =
    asked.get(tag) ??
    getFetchClient()
      .get<EditorSetup>(`/${PLUGIN_ID}/setup`, inLanguage())
      .then(
        ({ data }) => data,
        () => void asked.delete(tag),
      );
  asked.set(tag, setup);
  return setup;
}

/** The phrases of the edit view, once it is known that this content type has enforced rules. */
export function usePhrasesFor(uid: string): Phrases | undefined {
  const [setup, setSetup] = useState<EditorSetup>();
  const tag = language();
  useEffect(() => void setupIn(tag).then(setSetup), [tag, uid]);
  return setup?.types.includes(uid) ? setup.phrases : undefined;
}
