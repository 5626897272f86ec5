import { isFetchError, useForm } from '@strapi/strapi/admin';
import { useEffect, useMemo, useRef, useState } from 'react';
import type { Checks } from '../contract.js';
import { askForChecks, type Target } from './form.js';
import { revision } from './revision.js';
import { useStore } from './store.js';

/** Milliseconds without a change before the server is asked. */
const PAUSE = 500;

export interface LiveChecks {
  /** The last answer, which stays on screen while the next is awaited. It is about this form only if that is `done`. */
  checks?: Checks;
  status: 'checking' | 'done' | 'failed' | 'forbidden';
}

export function useChecks(target: Target, isWanted = true): LiveChecks {
  const values = useForm('Checks', (form) => form.values);
  const stored = useStore(revision);
  const question = useMemo(() => ({ target, values, stored }), [target, values, stored]);
  const [answer, setAnswer] = useState<LiveChecks & { question?: object }>({ status: 'checking' });
  const pause = useRef(0);

  useEffect(() => {
    if (!isWanted) return undefined;
    const asking = new AbortController();
    const timer = setTimeout(async () => {
      pause.current = PAUSE;
      const next = await askForChecks(question.target, question.values, asking.signal).then(
        (checks): LiveChecks => ({ checks, status: 'done' }),
        (error: unknown): LiveChecks => ({
          status: isFetchError(error) && error.status === 403 ? 'forbidden' : 'failed',
        }),
      );
      if (!asking.signal.aborted) setAnswer({ ...next, question });
    }, pause.current);
    return () => {
      clearTimeout(timer);
      asking.abort();
    };
  }, [question, isWanted]);

  return { checks: answer.checks, status: answer.question === question ? answer.status : 'checking' };
}
