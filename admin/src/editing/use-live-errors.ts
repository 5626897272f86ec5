import { useForm } from '@strapi/strapi/admin';
import { useEffect, useRef } from 'react';
import type { Checks, Problem } from '../contract.js';
import { attempts, type Attempt } from './attempts.js';
import { keepingFocus } from './focus.js';
import { asFormErrors, follow, listErrors, valueAt, type FieldError } from './form-errors.js';
import type { Target } from './form.js';
import { isSeeking } from './go-to-field.js';
import { revision } from './revision.js';
import { useStore } from './store.js';
import { useChecks } from './use-checks.js';

/** The messages that the plugin has put under fields. Checks can tell when their causes are gone, and not so a hook's. */
export const ownMessages = new Set<unknown>();

export const problemsFor = ({ intent }: Pick<Attempt, 'intent'>, { save, publish = [] }: Checks): Problem[] =>
  intent === 'save' ? save : [...save, ...publish];

/** Strapi leaves the errors of a refusal where they are until the next. Here each follows its item, and goes with its cause. */
export function useLiveErrors(target: Target, isEnforced: boolean): void {
  const errors = useForm('LiveErrors', (form) => form.errors);
  const values = useForm('LiveErrors', (form) => form.values);
  const setErrors = useForm('LiveErrors', (form) => form.setErrors);
  const stored = useStore(revision);
  const hasErrors = isEnforced && listErrors(errors).length > 0;

  /** The form as it was when the errors of the last attempt came. */
  const refused = useRef<{ attempt?: Attempt; values: object; stored: number }>(undefined);
  const attempt = attempts.last();
  if (!hasErrors && !isSeeking()) refused.current = undefined;
  else if (!refused.current || refused.current.attempt !== attempt) refused.current = { attempt, values, stored };
  const isOutdated = hasErrors && (refused.current?.values !== values || refused.current.stored !== stored);
  const { checks, status } = useChecks(target, isOutdated);
  const earlier = useRef(values);

  useEffect(() => {
    const before = earlier.current;
    earlier.current = values;
    if (!isOutdated || isSeeking()) return;
    const shown = listErrors(errors);
    let kept = shown.flatMap(({ path, message }): FieldError | [] => {
      const moved = follow(path, before, values);
      return moved ? { path: moved, message } : [];
    });
    if (checks && status === 'done') {
      const problems = problemsFor(attempts.last() ?? { intent: 'publish' }, checks);
      kept = kept.flatMap((error) => revised(error, problems, refused.current?.values, values) ?? []);
    }
    if (JSON.stringify(kept) !== JSON.stringify(shown)) void keepingFocus(() => setErrors(asFormErrors(kept, values)));
  }, [errors, values, checks, status, isOutdated, setErrors]);
}

function revised(error: FieldError, problems: Problem[], refused: unknown, values: object): FieldError | undefined {
  const { path, message } = error;
  const here = problems.filter((problem) => problem.path.join('.') === path.join('.'));
  if (here.some((problem) => problem.message === message)) return error;
  if (here[0]) {
    ownMessages.add(here[0].message);
    return { path, message: here[0].message };
  }
  const was = follow(path, values, refused);
  const isEdited = !was || JSON.stringify(valueAt(refused, was)) !== JSON.stringify(valueAt(values, path));
  return isEdited || ownMessages.has(message) ? undefined : error;
}
