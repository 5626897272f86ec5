/**
 * What has been typed and picked for one validator. It is kept after the `#` of the address, which the browser sends to no
 * server: a body may be longer than a server takes in an address, and may hold a password.
 */
import { useAuth } from '@strapi/strapi/admin';
import { useEffect, useRef, useState } from 'react';
import { useLocation } from 'react-router-dom';
import { queryOf, usePlace } from '../place.js';

const KEYS = ['body', 'query', 'params', 'headers', 'documentId', 'locale', 'status'] as const;

/** A key is absent until it has been changed. */
export type Draft = Partial<Record<(typeof KEYS)[number], string>>;

/** Browsers refuse to change the address as often as a key can repeat. */
const PAUSE = 400;

/** By administrator and validator, for a way back that does not lead through the address. It lasts until a reload. */
const drafts = new Map<string, Draft>();

function draftIn(hash: string): Draft | undefined {
  const values = new URLSearchParams(hash.slice(1));
  const entries = KEYS.flatMap((key) => (values.has(key) ? [[key, values.get(key)]] : []));
  return entries.length > 0 ? (Object.fromEntries(entries) as Draft) : undefined;
}

/** `flush` puts the draft in the address at once. Call it before anything that may leave the page. */
export function useDraft(validator: string): { draft: Draft; change(values: Draft): void; flush(): void } {
  const key = `${useAuth('Playground', ({ user }) => user?.id)} ${validator}`;
  const [routed, [{ tab }]] = [useLocation(), usePlace()];
  const { location, history } = window;
  const [draft, setDraft] = useState(() => draftIn(location.hash) ?? drafts.get(key) ?? {});
  const writtenAt = useRef(0);

  // The back button, or an address that was pasted.
  useEffect(() => setDraft((old) => draftIn(location.hash) ?? old), [routed, location]);

  function flush(): void {
    const hash = `#${queryOf(draft)}`.replace(/^#$/, '');
    const hasLeft = location.search !== routed.search || !location.pathname.endsWith(routed.pathname);
    if (tab !== 'playground' || hasLeft || location.hash === hash) return;
    writtenAt.current = Date.now();
    // Through the router, this would cancel the way to a page that is still loading.
    history.replaceState(history.state, '', location.pathname + location.search + hash);
  }

  useEffect(() => {
    drafts.set(key, draft);
    const timer = setTimeout(flush, Math.max(0, writtenAt.current + PAUSE - Date.now()));
    return () => clearTimeout(timer);
  });

  return { draft, change: (values) => setDraft((old) => ({ ...old, ...values })), flush };
}
