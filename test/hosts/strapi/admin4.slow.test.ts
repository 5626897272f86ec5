import { readFileSync } from 'fs';
import { join } from 'path';
import { launch, screenshot, signIn } from '../admin-page/browser';
import { adminOf, banner, FILES, POST, post, POSTS } from '../editors/app';
import { wordingSuite } from '../editors/wording';
import { buildAdmin } from '../support/command';
import { PACKAGE, startStrapi, writeApp } from '../support/strapi';

let app, send, browser;

beforeAll(async () => {
  const dir = writeApp({ version: 4, files: FILES });
  buildAdmin(dir);
  app = await startStrapi({ version: 4, dir, env: { SERVE_ADMIN: 'true' } });
  send = await adminOf(app, 'owner');
  browser = await launch();
}, 900_000);

afterAll(() => Promise.all([browser?.close(), app?.stop()]));

test("Strapi 4's admin panel builds with the package installed", () => {
  expect(readFileSync(join(app.dir, '.strapi/client/app.js'), 'utf8')).toContain(`${PACKAGE}/strapi-admin`);
});

test('its edit view keeps the edits through a refusal, with no code of ours', async () => {
  const { body: entry } = await send('post', POSTS, post({ meta: { color: '#111' }, zone: [banner('/')] }));
  const { page } = await signIn(browser, app, 'owner@example.com');
  const input = (name) => page.locator(`input[name="${name}"]`);
  const save = () => page.getByRole('button', { name: 'Save' }).click();
  await page.goto(`/admin${POSTS}/${entry.id}`);
  await input('title').fill('Tiny');
  await page.locator('.cm-content').fill('{"color":"#222"}');
  await input('zone.0.heading').fill('New heading');
  await save();

  await page.locator('[data-strapi-field-error]').getByText('Headline must have at least 5 characters').waitFor();
  await screenshot(page, 'strapi4');
  expect([await input('title').inputValue(), await input('zone.0.heading').inputValue()]).toEqual([
    'Tiny',
    'New heading',
  ]);

  await input('title').fill('Long enough');
  await Promise.all([page.waitForResponse((answer) => answer.request().method() === 'PUT' && answer.ok()), save()]);
  const stored = await app.run(
    (strapi, uid, id) => strapi.entityService.findOne(uid, id, { populate: 'zone' }),
    POST,
    entry.id,
  );
  expect(stored).toMatchObject({ title: 'Long enough', meta: { color: '#222' }, zone: [{ heading: 'New heading' }] });
}, 180_000);

describe('a refusal in its admin panel', () => wordingSuite(4, () => ({ app, send })));
