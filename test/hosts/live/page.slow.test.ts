/** The Koa example's sign-up page, in Chromium. */
/* global document */
import { spawn } from 'child_process';
import request from 'supertest';
import { launch, screenshot } from '../admin-page/browser';
import { serve } from '../support/command';
import { installKoaExample } from '../support/koa-example';
import { BOOT_TIMEOUT } from '../support/strapi';

let example, browser;
beforeAll(async () => {
  const cwd = installKoaExample();
  const start = (env) => spawn(process.execPath, ['server.js'], { cwd, env: { ...env, MONGODB_URI: undefined } });
  example = await serve(start, 'Listening');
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
