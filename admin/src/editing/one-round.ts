import { useForm } from '@strapi/strapi/admin';
import { useEffect, useRef } from 'react';
import { attempts, type Attempt } from './attempts.js';
import { withError } from './form-errors.js';
import { askForChecks, type Target } from './form.js';
import { notify } from './notices.js';
import { ownMessages, problemsFor } from './use-live-errors.js';
import { lineOf } from './entry-list.js';

/**
 * A form that breaks a constraint of its schema, such as `required`, is never sent, so the rules would be heard of only
 * in a second round. This asks for them, and adds them to the errors that Strapi has found.
 */
export function useOneRound(target: Target, isEnforced: boolean): void {
  const errors = useForm('OneRound', (form) => form.errors);
  const values = useForm('OneRound', (form) => form.values);
  const setErrors = useForm('OneRound', (form) => form.setErrors);
  const latest = useRef({ target, isEnforced, values });
  latest.current = { target, isEnforced, values };
  const answered = useRef<Attempt>(undefined);

  useEffect(() => {
    const attempt = attempts.last();
    const { target, isEnforced, values } = latest.current;
    const isNew = attempt && !attempt.isSent && attempt !== answered.current;
    if (!isEnforced || !isNew || Object.keys(errors).length === 0) return;
    answered.current = attempt;

    const asking = new AbortController();
    askForChecks(target, values, asking.signal).then(
      (checks) => {
        const problems = problemsFor(attempt, checks);
        const placed = problems.filter(({ path }) => path.length > 0);
        placed.forEach(({ message }) => ownMessages.add(message));
        // An answer about values that have changed since would put old errors back.
        if (latest.current.values === values)
          setErrors(placed.reduceRight((all, { path, message }) => withError(all, path, message), errors));
        // Neither a zone nor the entry as a whole has a place for a message.
        const others = problems.filter(({ path, zone }) => path.length === 0 || zone !== undefined);
        if (others.length > 0) notify({ type: 'danger', message: others.map(lineOf).join(' · ') });
      },
      // Strapi's own errors are on screen, and the next attempt gets the rest.
      () => undefined,
    );
    return () => asking.abort();
  }, [errors, setErrors]);
}
