/**
 * What has been typed and picked for one validator. It is kept after the `#` of the address, which the browser sends to no
 * server: a body may be longer than a server takes in an address, and may hold a password.
 */
import { useAuth } from '@strapi/strapi/admin';
import { useEffect, useRef, useState } from 'react';
import { useLocation, useNavigate } from 'react-router-dom';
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
  const [{ hash, pathname, search }, navigate, [{ tab }]] = [useLocation(), useNavigate(), usePlace()];
  const [draft, setDraft] = useState(() => draftIn(hash) ?? drafts.get(key) ?? {});
  const written = useRef({ hash, at: 0 });
  const timer = useRef<number>();

  // The back button, or an address that was pasted.
  useEffect(() => {
    const named = hash !== written.current.hash && draftIn(hash);
    written.current.hash = hash;
    if (named) setDraft(named);
  }, [hash]);

  function flush(): void {
    window.clearTimeout(timer.current);
    const { location } = window;
    const wanted = `#${queryOf(draft)}`.replace(/^#$/, '');
    const hasLeft = location.search !== search || !location.pathname.endsWith(pathname);
    if (tab !== 'playground' || hasLeft || location.hash === wanted) return;
    written.current = { hash: wanted, at: Date.now() };
    navigate({ search, hash: wanted }, { replace: true });
  }

  useEffect(() => {
    drafts.set(key, draft);
    timer.current = window.setTimeout(flush, written.current.at + PAUSE - Date.now());
    return () => window.clearTimeout(timer.current);
  });

  return { draft, change: (values) => setDraft((old) => ({ ...old, ...values })), flush };
}
