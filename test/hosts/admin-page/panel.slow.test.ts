import { existsSync } from 'fs';
import { join } from 'path';
import { ROOT } from '../support/strapi';
import { addAdmin } from './admins';
import { cellsOf, launch, screenshot, signIn } from './browser';
import { BUILD_TIMEOUT, ODD_TEXT, startExample } from './example';
import { addPicture } from './shop';

const EVENT = 'api.event.config.validators.event';
const MEMO = 'api.memo.config.validators.memo';

let app, browser, page, crashes;

beforeAll(async () => {
  app = await startExample();
  browser = await launch();
  ({ page, crashes } = await signIn(browser, app, await addAdmin(app, 'owner')));
}, BUILD_TIMEOUT);

afterAll(() => Promise.all([browser?.close(), app?.stop()]));
afterEach(() => expect(crashes.splice(0)).toEqual([]));
jest.setTimeout(180_000);

const button = (name, on = page) => on.getByRole('button', { name, exact: true });
const shown = (text, on = page) => on.getByText(text, { exact: true }).waitFor();

describe('the Content Manager', () => {
  const input = (name) => page.locator(`input[name="${name}"]`);
  const create = (type) => page.goto(`/admin/content-manager/collection-types/api::${type}.${type}/create`);
  const stored = () =>
    app.run(async (strapi) => {
      const rows = await strapi.db.query('api::event.event').findMany({ orderBy: 'id' });
      return rows.map(({ title, publishedAt }) => `${title} ${publishedAt ? 'published' : 'draft'}`);
    });

  /** The text that describes an input, once that is marked invalid. */
  const errorUnder = (name) =>
    page.locator(`input[name="${name}"][aria-invalid=true]`).evaluate((element) =>
      element
        .getAttribute('aria-describedby')
        .split(' ')
        .map((id) => element.ownerDocument.getElementById(id)?.textContent)
        .join(''),
    );

  test('shows each message under its field, in the right item of a repeatable component', async () => {
    await create('event');
    await input('title').fill('Open day');
    await input('contact').fill('nobody');
    await page.getByRole('button', { name: /No entry yet/ }).click();
    await input('talks.0.topic').fill('Welcome');
    await input('talks.0.minutes').fill('10');
    await button('Add an entry').click();
    await input('talks.1.topic').fill('Keynote');
    await input('talks.1.minutes').fill('240');
    await button('Save').click();

    expect(await errorUnder('contact')).toBe('Contact must be a valid e-mail address');
    expect(await errorUnder('talks.1.minutes')).toBe('A talk lasts 5 to 90 minutes.');
    expect(await page.locator('input[aria-invalid=true]').count()).toBe(2);
    expect(await stored()).toEqual([]);
  });

  test('saves a draft with a blank required field, and publishes it only once that is filled', async () => {
    await create('event');
    await input('title').fill('Launch');
    await button('Save').click();
    await page.getByRole('heading', { name: 'Launch' }).waitFor();
    expect(await stored()).toEqual(['Launch draft']);

    await button('Publish').click();
    expect(await errorUnder('contact')).toBe('Give an address before you publish.');
    expect(await stored()).toEqual(['Launch draft']);

    await input('contact').fill('team@example.com');
    await button('Publish').click();
    await shown('Published document');
    expect(await stored()).toEqual(['Launch draft', 'Launch published']);
  });

  test('shows markup and braces as text, under the fields and in its notification', async () => {
    await create('memo');
    await input('subject').fill(' ');
    await button('Save').click();
    expect(await errorUnder('subject')).toBe(`Label ${ODD_TEXT} is required`);
    expect(await errorUnder('text')).toBe(`Message ${ODD_TEXT}`);
    const notification = await page.getByRole('region', { name: /Notifications/ }).innerText();
    expect(notification).toContain(`Refused ${ODD_TEXT}`);
  });
});

describe('the page', () => {
  const open = (search = '', on = page) => on.goto(`/admin/plugins/validator${search}`);
  const list = () => page.getByRole('navigation', { name: 'Validators' });
  const details = () => page.getByRole('region', { name: 'Chosen validator' });
  const focused = () => page.locator(':focus').innerText();

  async function validate(body, on = page) {
    await on
      .getByRole('textbox', { name: 'Body' })
      .fill(typeof body === 'string' ? body : JSON.stringify(body, null, 2));
    await button('Validate', on).click();
  }

  test('is in the menu, and finds a validator by one of its rules', async () => {
    await page.goto('/admin');
    await page.getByRole('link', { name: 'Request validator' }).click();
    await list()
      .getByRole('link', { name: /^signup/ })
      .waitFor();

    await list().getByPlaceholder('Search').fill('no such thing');
    await shown('No validator matches.');
    await list().getByPlaceholder('Search').fill('exists:code');
    await shown('1 validator');
    await list().getByRole('link').click();
    await details().getByRole('heading', { name: 'subscription' }).waitFor();
    expect(await details().innerText()).toContain('src/api/subscription/config/validators.json:4');
    expect(await cellsOf(page, 'Body')).toContainEqual(['address.city', 'trim required string max:60']);
    expect(await page.getByRole('list', { name: 'Used by' }).innerText()).toMatch(
      /POST \/api\/subscriptions\s+PUT \/api\/subscriptions\/:id\s+validate_partial/,
    );
  });

  test('follows a reference, and comes back by where that is used', async () => {
    await open(`?validator=${EVENT}`);
    await details().getByRole('link', { name: 'api.event.config.validators.talk' }).click();
    await page.getByRole('list', { name: 'Used by' }).getByRole('link', { name: EVENT }).click();
    await shown('api::event.event');
    expect(await details().getByRole('heading', { level: 2 }).innerText()).toBe('event');
    await screenshot(page, 'validators');
  });

  test('lists the routes that take a body, the unguarded ones first', async () => {
    await open();
    await page.getByRole('tab', { name: 'Routes' }).click();
    const rows = await cellsOf(page, 'Routes');
    const statuses = rows.map(([, status]) => status.toLowerCase());
    expect(statuses.filter((status, at) => status !== statuses[at - 1])).toEqual([
      'unguarded',
      'enforced',
      'validated',
    ]);
    expect(rows).toContainEqual(['POST /api/events api::event.event.create', 'ENFORCED', `${EVENT} enforce`]);
    await screenshot(page, 'routes');

    await page.goBack();
    await list().waitFor();
  });

  test('shows the errors of a body, its output once valid, and why a text is not JSON', async () => {
    await open(`?tab=playground&validator=${EVENT}`);
    expect(JSON.parse(await page.getByRole('textbox', { name: 'Body' }).inputValue())).toHaveProperty('contact');
    await validate({ title: 'Open day', contact: 'nobody', talks: [{ minutes: 240 }] });
    expect(await cellsOf(page, 'Errors')).toEqual([
      ['contact', 'email', 'Contact must be a valid e-mail address'],
      ['talks.0.topic', 'required', 'Topic is required'],
      ['talks.0.minutes', 'range', 'A talk lasts 5 to 90 minutes.'],
    ]);
    await screenshot(page, 'playground');

    await validate({ title: ' Open day ', contact: 'team@example.com' });
    await shown('Valid');
    expect(JSON.parse(await page.locator('pre').innerText())).toEqual({
      title: 'Open day',
      contact: 'team@example.com',
    });

    await validate('{ title: ');
    await page.getByText(/^This is not JSON/).waitFor();
    expect(await page.locator('pre').count()).toBe(0);
  });

  test('starts each of the example’s validators with a body that passes', async () => {
    await addPicture(app);
    const answered = page.waitForResponse('**/validator/overview');
    await open('?tab=playground');
    const { validators } = await (await answered).json();
    const ofExample = validators.filter(({ file }) => existsSync(join(ROOT, 'examples/strapi', file)));
    expect(ofExample.length).toBeGreaterThan(10);
    expect(ofExample.filter(({ example, exampleLacks }) => !example || exampleLacks)).toEqual([]);

    const publish = (strapi, data) => strapi.documents('api::article.article').create({ data, status: 'published' });
    await app.run(publish, ofExample.find(({ name }) => name === 'article').example);

    // These need a stored plan, a stored author, a draft and a stored file.
    for (const name of ['subscription', 'article', 'post', 'picture']) {
      await page.getByRole('combobox', { name: 'Validator' }).click();
      await page.getByRole('option', { name: new RegExp(`validators.${name}$`) }).click();
      await shown('Validate a body to see its errors or its output here.');
      await button('Validate').click();
      await shown('Valid');
    }
  });

  test('marks the rules of publish and warn, and shows the warnings of a body', async () => {
    await open('?validator=api.article.config.validators.article');
    expect(await cellsOf(page, 'Body')).toContainEqual([
      'cover Cover',
      'alt_text (publish) dimensions:min_width=800 (warn)',
    ]);
    await page.getByRole('link', { name: 'Try it' }).click();
    await validate({});
    expect(await cellsOf(page, 'Warnings')).toEqual([
      ['summary', 'required', 'Without a summary, lists show the title alone.'],
    ]);
  });

  test('works by keyboard alone, and keeps what was typed while another tab is open', async () => {
    async function tabTo(target) {
      await target.waitFor();
      for (let presses = 0; presses < 40; presses++) {
        await page.keyboard.press('Tab');
        if (await target.evaluate((element) => element.matches(':focus'))) return;
      }
      throw new Error(`The Tab key does not reach ${target}.`);
    }
    await open();
    await tabTo(list().getByRole('link', { name: /^talk/ }));
    await page.keyboard.press('Enter');
    await tabTo(page.getByRole('link', { name: 'Try it' }));
    await page.keyboard.press('Enter');
    await page.getByRole('textbox', { name: 'Body' }).waitFor();
    expect(await focused()).toMatch(/playground/i);

    await page.keyboard.press('Home');
    await list().waitFor();
    await page.keyboard.press('End');
    await page.getByRole('button', { name: 'Run the audit' }).waitFor();
    await page.keyboard.press('ArrowLeft');
    await tabTo(page.getByRole('textbox', { name: 'Body' }));
    await page.keyboard.press('Control+a');
    await page.keyboard.type('{"minutes":5}');
    await page.keyboard.press('Control+Enter');
    expect(await cellsOf(page, 'Errors')).toEqual([['topic', 'required', 'Topic is required']]);
    await page.keyboard.press('Tab');
    expect(await focused()).toBe('Validate');

    await page.getByRole('tab', { name: 'Routes' }).click();
    await cellsOf(page, 'Routes');
    await page.getByRole('tab', { name: 'Playground' }).click();
    expect(await page.getByRole('textbox', { name: 'Body' }).inputValue()).toBe('{"minutes":5}');
  });

  test('shows markup and braces as text', async () => {
    await open(`?validator=${MEMO}`);
    await shown(`About ${ODD_TEXT}`);
    expect(await cellsOf(page, 'Body')).toEqual([
      [`subject Label ${ODD_TEXT}`, 'required string'],
      ['text', `required string required says “Message ${ODD_TEXT}”`],
    ]);
    await page.getByRole('link', { name: 'Try it' }).click();
    await validate({});
    await shown(`2 errors: Refused ${ODD_TEXT}`);
    expect((await cellsOf(page, 'Errors')).map(([, , message]) => message)).toEqual([
      `Label ${ODD_TEXT} is required`,
      `Message ${ODD_TEXT}`,
    ]);
  });

  test('says that it is loading, that it failed, and that there is nothing to show', async () => {
    const overview = '**/validator/overview';
    const asked = new Promise((resolve) => page.route(overview, resolve, { times: 1 }));
    await open();
    const held = await asked;
    await page.getByText('Loading the validators.').waitFor({ state: 'attached' });
    await held.fulfill({ status: 500, json: { error: { status: 500, message: 'Down' } } });
    await shown('The validators could not be loaded: Down');
    await screenshot(page, 'failed');

    await page.route(overview, (route) => route.fulfill({ json: { validators: [], routes: [] } }), { times: 1 });
    await button('Try again').click();
    await page
      .getByRole('tabpanel')
      .getByText(/^No validators yet/)
      .filter({ visible: true })
      .waitFor();
    expect(await list().count()).toBe(0);
    await screenshot(page, 'empty');
  });

  test('tells a role without lookups which rules were left out', async () => {
    const { page: own } = await signIn(browser, app, await addAdmin(app, 'reader', ['plugin::validator.read']));
    await open('?tab=playground', own);
    await own.getByRole('combobox', { name: 'Validator' }).click();
    await own.getByRole('option', { name: EVENT }).click();
    await own.getByRole('combobox', { name: 'Try as' }).getByText('A write of api::event.event').waitFor();
    await validate({ title: 'Launch', contact: 'team@example.com' }, own);
    await shown('Valid, with 1 rule left out', own);
    expect(await cellsOf(own, 'Rules left out')).toEqual([
      ['title', 'available:title,event Your role may not run lookups.'],
    ]);
    await screenshot(own, 'left-out');
    await own.context().close();
  });

  test('is closed to a role without the permission', async () => {
    const { page: own } = await signIn(browser, app, await addAdmin(app, 'nobody', []));
    await open('', own);
    await own.getByText(/don't have the permissions/).waitFor();
    expect(await own.getByRole('link', { name: 'Request validator' }).count()).toBe(0);
    await own.context().close();
  });
});
