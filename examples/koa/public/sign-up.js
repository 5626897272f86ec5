/* global document */
import { createValidator } from 'laravel-precognition';

const form = document.querySelector('form');
const status = document.querySelector('[role=status]');
const values = () => Object.fromEntries(new FormData(form));

const validator = createValidator((client) => client.post(form.action, values()), values());
validator.setTimeout(300);

validator.on('errorsChanged', () => {
  for (const input of form.querySelectorAll('input')) {
    const [message = ''] = validator.errors()[input.name] ?? [];
    document.getElementById(`${input.name}-error`).textContent = message;
    input.ariaInvalid = String(message !== '');
  }
});

form.addEventListener('input', ({ target }) => validator.validate(target.name, target.value));

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  const request = { method: 'POST', body: new URLSearchParams(values()) };
  const response = await fetch(form.action, request).catch(() => undefined);
  if (!response || response.status >= 500) {
    status.textContent = 'That did not work. Please try again.';
    return;
  }

  // The real request is answered in the app's own format, which lists the errors under `data`.
  const { name, message, data = [] } = await response.json();
  validator.setErrors(Object.fromEntries(data.toReversed().map((error) => [error.field, error.message])));
  status.textContent = response.ok ? `Welcome, ${name}.` : message;
  form.hidden = response.ok;
});
