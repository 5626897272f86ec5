import { useForm } from '@strapi/strapi/admin';
import { useEffect, useRef } from 'react';
import { attempts, type Attempt } from './attempts.js';
import { withError } from './form-errors.js';
import { askForChecks, useTarget, type DocumentProps } from './form.js';
import { usePhrasesFor } from './setup.js';

/**
 * A form that breaks a constraint of its schema, such as `required`, is never sent, so the rules would be heard of only
 * in a second round. This asks for them, and adds them to the errors that Strapi has found.
 */
export function useOneRound(props: DocumentProps): void {
  const target = useTarget(props);
  const enforced = usePhrasesFor(props.model) !== undefined;
  const errors = useForm('OneRound', (form) => form.errors);
  const values = useForm('OneRound', (form) => form.values);
  const setErrors = useForm('OneRound', (form) => form.setErrors);
  const latest = useRef({ target, enforced, values });
  latest.current = { target, enforced, values };
  const answered = useRef<Attempt>(undefined);

  useEffect(() => {
    const attempt = attempts.unsent();
    const { target, enforced, values } = latest.current;
    if (!enforced || !attempt || attempt === answered.current || Object.keys(errors).length === 0) return;
    answered.current = attempt;

    const asking = new AbortController();
    askForChecks(target, values, asking.signal).then(
      ({ save, publish = [] }) => {
        const problems = (attempt.intent === 'save' ? save : [...save, ...publish]).filter(({ path }) => path.length);
        setErrors(problems.reduceRight((all, { path, message }) => withError(all, path, message), errors));
      },
      // Strapi's own errors are on screen, and the next attempt gets the rest.
      () => undefined,
    );
    return () => asking.abort();
  }, [errors, setErrors]);
}
