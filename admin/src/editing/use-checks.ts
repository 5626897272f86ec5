import { isFetchError, useForm } from '@strapi/strapi/admin';
import { useEffect, useRef, useState } from 'react';
import type { Checks } from '../contract.js';
import { askForChecks, type Target } from './form.js';

/** Milliseconds without a change before the server is asked. */
const PAUSE = 500;

export interface LiveChecks {
  /** The last answer, which stays on screen while the next is awaited. */
  checks?: Checks;
  status: 'checking' | 'done' | 'failed' | 'forbidden';
  retry(): void;
}

/** `savedAt` is when the entry was last saved, since what a save must answer for depends on what is stored. */
export function useChecks(target: Target, savedAt: string | undefined): LiveChecks {
  const values = useForm('Checks', (form) => form.values);
  const [state, setState] = useState<Omit<LiveChecks, 'retry'>>({ status: 'checking' });
  const [round, setRound] = useState(0);
  const pause = useRef(0);

  useEffect(() => {
    const asking = new AbortController();
    setState(({ checks }) => ({ checks, status: 'checking' }));
    const timer = setTimeout(async () => {
      pause.current = PAUSE;
      const next = await askForChecks(target, values, asking.signal).then(
        (checks): typeof state => ({ checks, status: 'done' }),
        (error: unknown): typeof state => ({
          status: isFetchError(error) && error.status === 403 ? 'forbidden' : 'failed',
        }),
      );
      if (!asking.signal.aborted) setState(next);
    }, pause.current);
    return () => {
      clearTimeout(timer);
      asking.abort();
    };
  }, [target, values, savedAt, round]);

  return { ...state, retry: () => setRound(round + 1) };
}
