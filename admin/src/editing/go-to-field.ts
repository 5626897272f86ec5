import { useForm } from '@strapi/strapi/admin';
import type { Problem } from '../contract.js';
import { attempts } from './attempts.js';
import { formHasSettled, keepingFocus, nextFrame, reveal } from './focus.js';
import { asFormErrors, listErrors, withError } from './form-errors.js';

/** In order of preference: a field's root also holds its label's buttons and a toolbar. */
const CONTROLS = [
  '[contenteditable=true], textarea',
  'input:not([type=hidden], [type=file], [aria-hidden=true]), [role=combobox]',
  'button:not(:disabled, [aria-disabled=true])',
];

const MOST_FRAMES = 60;

/** The clicks so far, on any item, and the form's own errors, which it lacks while a passing one is shown. */
let seeking: { done: Promise<void>; errors: object } | undefined;
let isPassing = false;

/** The form's errors are set aside for the moment. */
export const isSeeking = (): boolean => isPassing;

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
      // The Markdown editor has a hidden `textarea` before the one that is typed in.
      const control = allIn(root, selector).find((one) => one.getClientRects().length > 0);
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

/**
 * Few inputs carry their name in the DOM, and a closed component has none at all. But the form opens the components
 * around an error and shows it in its field, so a passing error finds any field.
 */
export function useGoToField(): (problem: Problem) => Promise<void> {
  const setErrors = useForm('GoToField', (form) => form.setErrors);
  const errors = useForm('GoToField', (form) => form.errors);
  const values = useForm('GoToField', (form) => form.values);

  async function seek({ path, message, field, zone }: Problem, own: object): Promise<void> {
    if (zone !== undefined) return reveal(controlOfZone(zone, field.split('.')[path.length]));
    if (path.length === 0) return;

    attempts.end();
    isPassing = true;
    // An item opens when its errors change, and of several with errors a list opens the first.
    setErrors({});
    await nextFrame();
    setErrors(withError({}, path, message));
    const control = await waitFor(() => controlShowing(message));
    // An item that is opening is still on the move.
    await formHasSettled();
    isPassing = false;
    await keepingFocus(() => setErrors(asFormErrors(listErrors(own), values)));
    reveal(control);
  }

  return async (problem) => {
    const own = seeking?.errors ?? errors;
    const done = Promise.resolve(seeking?.done).then(() => seek(problem, own));
    seeking = { done, errors: own };
    await done;
    if (seeking?.done === done) seeking = undefined;
  };
}
