/* global document */
import { client } from 'laravel-precognition';

const form = document.querySelector('form');
const button = form.querySelector('button');
const status = document.querySelector('[role=status]');
const inputs = [...form.querySelectorAll('input')];
const values = () => Object.fromEntries(new FormData(form));

/** The fields that may show an error: those that were typed in, and all of them once the form was sent. */
const touched = new Set();
/** Rises with each edit and each submit. An answer to an earlier number is about a form that is gone. */
let version = 0;
let timer;

/** Shows a list of messages by field, and gives the first input that has one. */
function show(errors) {
  for (const input of inputs) {
    const [message = ''] = errors[input.name] ?? [];
    document.getElementById(`${input.name}-error`).textContent = message;
    input.ariaInvalid = String(message !== '');
  }
  const first = inputs.find((input) => input.ariaInvalid === 'true');
  if (!first) status.textContent = '';
  return first;
}

/** Asks what the form would be told. The controller does not run. */
async function check() {
  const asked = version;
  const errors = await client.post(form.action, values(), { only: [...touched] }).then(
    () => ({}),
    // A check that fails says nothing of the fields, and the real request is judged anyway.
    ({ response }) => (response?.status === 422 ? response.data.errors : undefined),
  );
  if (errors && asked === version) show(errors);
}

/** The answer's body, with `ok`; `undefined` if the server gave no verdict. */
async function send(fields) {
  try {
    const response = await fetch(form.action, { method: 'POST', body: new URLSearchParams(fields) });
    return response.ok || response.status === 400 ? { ...(await response.json()), ok: response.ok } : undefined;
  } catch {
    return undefined;
  }
}

function setBusy(isBusy) {
  // A disabled button takes no second click, and keeps Enter from submitting too.
  button.disabled = isBusy;
  button.ariaBusy = String(isBusy);
  button.textContent = isBusy ? 'Signing up…' : 'Sign up';
}

form.addEventListener('input', ({ target }) => {
  touched.add(target.name);
  version++;
  clearTimeout(timer);
  // While the account is being made, a check could find its own address taken.
  if (!button.disabled) timer = setTimeout(check, 300);
});

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  if (button.disabled) return;
  clearTimeout(timer);
  for (const { name } of inputs) touched.add(name);
  const [asked, sent] = [++version, values()];

  setBusy(true);
  const answer = await send(sent);
  setBusy(false);

  if (answer?.ok) {
    form.hidden = true;
    status.textContent = `Welcome, ${answer.name}.`;
    return status.focus();
  }
  if (!answer) {
    status.textContent = 'That did not work. Please try again.';
    return asked === version && button.focus();
  }

  // The real request is answered in the app's own format, which lists the errors under `data`.
  const current = answer.data.filter(({ field }) => values()[field] === sent[field]);
  status.textContent = answer.message;
  const first = show(Object.fromEntries(current.toReversed().map(({ field, message }) => [field, [message]])));
  // Someone who has typed on meanwhile keeps their place.
  return asked === version ? (first ?? button).focus() : check();
});
