import { useMemo } from 'react';
import { useLocation, useParams, useSearchParams } from 'react-router-dom';
import type { Checks, Form } from '../contract.js';
import { ask } from './ask.js';

/** What the Content Manager tells a side panel or a document action. */
export interface DocumentProps {
  activeTab: string | null;
  model: string;
  documentId?: string;
  document?: { documentId?: string; locale?: string | null; status?: string };
}

export type Target = Omit<Form, 'data'>;

/** The entry that the form edits. In the relation modal, that is not the one in the address. */
export function useTarget({ model, documentId, document }: DocumentProps): Target {
  const [search] = useSearchParams();
  const { origin, slug } = useParams();
  const locale = document?.locale ?? search.get('plugins[i18n][locale]') ?? undefined;
  // Strapi 5.20 gives the form of a copy no `documentId`.
  const id = documentId || (model === slug ? origin : undefined);
  const clone = useLocation().pathname.includes('/clone/') && origin === id;
  return useMemo(() => ({ uid: model, documentId: id, locale, clone }), [model, id, locale, clone]);
}

/** As Save sends it: a relation that was picked carries what to send beside what to show. */
function asSent(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asSent);
  if (typeof value !== 'object' || value === null) return value;
  if ('apiData' in value) return value.apiData;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, asSent(inner)]));
}

export const askForChecks = (target: Target, values: object, signal?: AbortSignal): Promise<Checks> =>
  ask('checks', { ...target, data: asSent(values) }, signal);
