/** The Koa example's sign-up page, and a form of laravel-precognition-react, in Chromium. */
/* global document */
import { spawn } from 'child_process';
import { buildSync } from 'esbuild';
import { koaBody } from 'koa-body';
import request from 'supertest';
import { createValidate } from '../../../server/src/koa';
import { launch, screenshot } from '../admin-page/browser';
import { start } from '../koa/support';
import { serve } from '../support/command';
import { installKoaExample } from '../support/koa-example';
import { BOOT_TIMEOUT } from '../support/strapi';

let example, browser;
beforeAll(async () => {
  const cwd = installKoaExample();
  const run = (env) => spawn(process.execPath, ['server.js'], { cwd, env: { ...env, MONGODB_URI: undefined } });
  example = await serve(run, 'Listening');
  browser = await launch();
}, BOOT_TIMEOUT);
afterAll(() => Promise.all([example?.stop(), browser?.close()]));

test('errors come and go while the user types, and only the button signs them up', async () => {
  const signUp = (email) => request(example.url).post('/users').send({ name: 'Ann', email, password: 'long-enough' });
  await signUp('ann@example.com').expect(201);

  const page = await browser.newPage({ viewport: { width: 600, height: 520 } });
  const crashes = [];
  page.on('pageerror', (error) => crashes.push(error.message));
  await page.goto(example.url);
  const shows = (texts) =>
    page.waitForFunction(
      (wanted) => [...document.querySelectorAll('.error')].every(({ textContent }, at) => textContent === wanted[at]),
      texts,
    );

  await page.getByLabel('E-mail').pressSequentially('Ann@example.com');
  await shows(['', 'E-mail is already taken', '']);
  await page.getByLabel('Password').pressSequentially('short');
  await shows(['', 'E-mail is already taken', 'Use 8 characters or more.']);
  await screenshot(page, 'sign-up');

  await page.getByLabel('E-mail').fill('bob@example.com');
  await page.getByLabel('Password').fill('long-enough');
  await shows(['', '', '']);
  await page.getByRole('button').click();
  await shows(['Name is required', '', '']);

  // All is valid now, and a live check that ran the handler would take the address.
  await page.getByLabel('Name').fill('<b>Bob</b>');
  await shows(['', '', '']);
  await page.getByRole('button').click();
  await page.getByText('Welcome, <b>Bob</b>.').waitFor();
  await signUp('bob@example.com').expect(400);
  expect(crashes).toEqual([]);
});

/** The page. The answer to each of its requests waits until the test gives it, or `fail`s it. */
async function openHeld() {
  const page = await browser.newPage();
  const held = { check: [], submit: [] };
  await page.route('**/users', async (route) => {
    const answer = route.fetch().catch(() => undefined);
    held[route.request().headers().precognition ? 'check' : 'submit'].push({
      body: route.request().postData(),
      // The client may have given the request up by then.
      give: async () => route.fulfill({ response: await answer }).catch(() => undefined),
      fail: () => route.abort(),
    });
  });
  await page.goto(example.url);
  const frame = () => page.evaluate('new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))');
  async function asked(kind, text = '') {
    while (!held[kind].some(({ body }) => body.includes(text))) await frame();
    return held[kind].findLast(({ body }) => body.includes(text));
  }
  async function fill(fields) {
    for (const [name, value] of Object.entries(fields)) await page.fill(`#${name}`, value);
  }
  const seen = () =>
    page.evaluate(() => ({
      errors: [...document.querySelectorAll('.error')].map(({ textContent }) => textContent).filter(Boolean),
      status: document.querySelector('[role=status]').textContent,
      focus: document.activeElement.id || document.activeElement.tagName,
    }));
  return { page, held, asked, fill, frame, seen, button: page.locator('button') };
}

const valid = (name) => ({ name, email: `${name}@example.com`, password: 'long-enough' });

test('a double click and Enter send one request, while the button says that it is busy', async () => {
  const { page, held, asked, fill, seen, button } = await openHeld();
  await fill(valid('cat'));
  await button.dblclick();
  await page.press('#password', 'Enter');
  const submit = await asked('submit');
  expect([await button.isDisabled(), await button.getAttribute('aria-busy')]).toEqual([true, 'true']);
  await submit.give();
  await page.getByText('Welcome, cat.').waitFor();
  expect(held.submit).toHaveLength(1);
  expect(await seen()).toEqual({ errors: [], status: 'Welcome, cat.', focus: 'P' });
});

test.each(['before', 'after'])(
  'the answer about a typo is dropped when it comes %s that about its correction',
  async (order) => {
    const { page, asked, fill, frame, seen } = await openHeld();
    await fill({ email: 'dan@@' });
    const stale = await asked('check', 'dan@@');
    await fill({ email: 'dan@example.com', password: 'short' });
    if (order === 'before') {
      await stale.give();
      await frame();
      expect((await seen()).errors).toEqual([]);
    }
    await (await asked('check', 'short')).give();
    await page.getByText('Use 8 characters').waitFor();
    if (order === 'after') await stale.give();
    await frame();
    expect((await seen()).errors).toEqual(['Use 8 characters or more.']);
  },
);

test('a refusal moves the focus to the first error, and its message goes with the last one', async () => {
  const { page, asked, fill, seen, button } = await openHeld();
  await fill({ name: 'Eve' });
  await button.click();
  await (await asked('submit')).give();
  await page.getByText('Please check the form.').waitFor();
  expect(await seen()).toMatchObject({ errors: ['E-mail is required', 'Choose a password.'], focus: 'email' });

  await fill(valid('eve'));
  await (await asked('check', 'long-enough')).give();
  await page.getByText('Please check the form.').waitFor({ state: 'hidden' });
  expect(await seen()).toMatchObject({ errors: [], status: '' });
});

test('a slow refusal spares a field that was corrected meanwhile, and leaves the focus there', async () => {
  const { page, asked, fill, seen, button } = await openHeld();
  await fill({ email: 'fay@example.com', password: 'short' });
  await button.click();
  const submit = await asked('submit');
  await fill({ password: 'long-enough' });
  await submit.give();
  await page.getByText('Name is required').waitFor();
  expect(await seen()).toMatchObject({ errors: ['Name is required'], focus: 'password' });
});

test('after a request that fails, the form can be sent again', async () => {
  const { page, asked, fill, seen, button } = await openHeld();
  await fill(valid('gil'));
  await button.click();
  await (await asked('submit')).fail();
  await page.getByText('That did not work.').waitFor();
  expect([await button.isEnabled(), (await seen()).focus]).toEqual([true, 'BUTTON']);
});

const REACT_FORM = `
import { useForm } from 'laravel-precognition-react';
import { createRoot } from 'react-dom/client';

function Form() {
  const form = useForm('post', '/users', { email: 'x', name: '' });
  return (
    <>
      <button onClick={() => form.submit().catch(() => undefined)}>Send</button>
      <button onClick={() => form.validate({ only: ['email'] })}>Check</button>
      <ul>{Object.entries(form.errors).map(([name, message]) => <li key={name}>{name}: {message}</li>)}</ul>
    </>
  );
}
createRoot(document.querySelector('main')).render(<Form />);`;

test('laravel-precognition-react shows field errors, live and on submit', async () => {
  const stdin = { contents: REACT_FORM, loader: 'jsx', resolveDir: __dirname };
  const [script] = buildSync({ stdin, bundle: true, jsx: 'automatic', write: false }).outputFiles;
  const rules = { email: { email: 'No address.' }, name: { required: 'No name.' } };
  const validate = createValidate({ errorFormat: 'laravel' });
  const { url, handler } = await start((router, handler) => {
    router.get('/', (ctx) => (ctx.body = '<main></main><script src="/form.js"></script>'));
    router.get('/form.js', (ctx) => Object.assign(ctx, { type: 'js', body: script.text }));
    router.post('/users', koaBody(), validate({ rules }, { live: true }), handler);
  });

  const page = await browser.newPage();
  await page.goto(url);
  await page.getByText('Check').click();
  await page.getByText('email: No address.').waitFor();
  await page.getByText('Send').click();
  await page.getByText('name: No name.').waitFor();
  expect(await page.locator('li').allTextContents()).toEqual(['email: No address.', 'name: No name.']);
  expect(handler).not.toHaveBeenCalled();
  await page.close();
});
