import { useForm } from '@strapi/strapi/admin';
import { useRef } from 'react';
import type { Problem } from '../contract.js';
import { attempts } from './attempts.js';
import { errorAt, withError } from './form-errors.js';

/** In order of preference: a field's root also holds its label's buttons and a toolbar. */
const CONTROLS = [
  '[contenteditable=true], textarea',
  'input:not([type=hidden], [type=file], [aria-hidden=true]), [role=combobox]',
  'button:not(:disabled, [aria-disabled=true])',
];

const MOST_FRAMES = 60;

const nextFrame = (): Promise<unknown> => new Promise((resolve) => requestAnimationFrame(resolve));

const allIn = (holder: ParentNode, selector: string): HTMLElement[] =>
  Array.from(holder.querySelectorAll<HTMLElement>(selector));

async function waitFor(find: () => HTMLElement | undefined): Promise<HTMLElement | undefined> {
  for (let frame = 0; frame < MOST_FRAMES; frame++) {
    await nextFrame();
    const found = find();
    if (found) return found;
  }
  return undefined;
}

/** The first control of the field that shows `message`. */
function controlShowing(message: string): HTMLElement | undefined {
  const shown = allIn(document, 'form [data-strapi-field-error]').find(({ textContent }) => textContent === message);
  for (let root = shown?.parentElement; root; root = root.parentElement) {
    for (const selector of CONTROLS) {
      const control = root.querySelector<HTMLElement>(selector);
      if (control) return control;
    }
  }
  return undefined;
}

/** A zone has no input. In every language, its "Add a component to…" button has its label. */
function controlOfZone(label: string, index: string | undefined): HTMLElement | undefined {
  const [add] = allIn(document, 'form button:not(aside *, li *, [role=tab])')
    .filter(({ textContent }) => textContent?.includes(label))
    .sort((a, b) => String(a.textContent).length - String(b.textContent).length);
  const item = add?.parentElement?.parentElement?.querySelector('ol')?.children[Number(index)];
  return item?.querySelector('button') ?? add;
}

function focus(control: HTMLElement | undefined): void {
  control?.focus({ preventScroll: true });
  control?.scrollIntoView({ block: 'center' });
}

/**
 * Few inputs carry their name in the DOM, and a closed component has none at all. But the form opens the components
 * around an error and shows it in its field, so a passing error finds any field.
 */
export function useGoToField(): (problem: Problem) => Promise<void> {
  const setErrors = useForm('GoToField', (form) => form.setErrors);
  const errors = useForm('GoToField', (form) => form.errors);
  /** The clicks so far, and the form's own errors, which it lacks while a passing one is shown. */
  const seeking = useRef<{ done: Promise<void>; errors: typeof errors }>(undefined);

  async function seek({ path, message, field, zone }: Problem, own: typeof errors): Promise<void> {
    const [first] = path;
    if (zone !== undefined) return focus(controlOfZone(zone, field.split('.')[path.length]));
    if (first === undefined) return;

    attempts.end();
    // An item opens when its errors change, and of several with errors a list opens the first.
    setErrors({});
    await nextFrame();
    setErrors(withError({}, path, message));
    const control = await waitFor(() => controlShowing(message));
    const { [first]: _near, ...others } = own as Record<string, unknown>;
    setErrors(errorAt(own, path) ? own : others);
    // The form moves the focus to its first error, after a render and a timer. An opening item is still on the move.
    await nextFrame();
    await new Promise((resolve) => setTimeout(resolve, 100));
    await nextFrame();
    focus(control);
  }

  return async (problem) => {
    const own = seeking.current?.errors ?? errors;
    const done = Promise.resolve(seeking.current?.done).then(() => seek(problem, own));
    seeking.current = { done, errors: own };
    await done;
    if (seeking.current?.done === done) seeking.current = undefined;
  };
}
