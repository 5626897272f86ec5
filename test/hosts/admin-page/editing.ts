import { addAdmin } from './admins';
import { launch, screenshot, signIn } from './browser';
import { addArticle, addPicture, ARTICLE, AUTHOR, editView, paragraph, storedEntry } from './edit-view';
import { BUILD_TIMEOUT, startExample } from './example';
import { fieldErrorTests } from './field-errors';
import { forecastTests } from './forecast';
import { inUseTests } from './in-use';
import { otherScreenTests } from './other-screens';

const HOMEPAGE = 'api::homepage.homepage';
const TOO_SHORT = 'Title must have at least 10 characters';

/** An editor's work in the Content Manager of one version of Strapi 5, in Chromium. */
export function editingSuite(version) {
  /** It has no shortcut to publish, and leaves a new component closed. */
  const isOld = version === '5.20';
  let app, browser, page, crashes, view;

  beforeAll(async () => {
    app = await startExample(version);
    // Strapi covers the pages with a guided tour, for the first super admin alone.
    await addAdmin(app, 'founder');
    browser = await launch();
    ({ page, crashes } = await signIn(browser, app, await addAdmin(app, 'owner')));
    view = await editView(page);
  }, BUILD_TIMEOUT);

  afterAll(() => Promise.all([browser?.close(), app?.stop()]));
  afterEach(() => expect(crashes.splice(0)).toEqual([]));

  const save = (on = page) => view.write(() => view.button('Save', on).click());

  describe('a refused save', () => {
    test('keeps the edits of every kind of field, and saves them all once one field is corrected', async () => {
      const { input, button, blocks, json } = view;
      await addPicture(app, 'picture.png');
      await app.run((strapi, uid) => strapi.documents(uid).create({ data: { name: 'Guest writer' } }), AUTHOR);
      const id = await addArticle(app);
      await view.open(ARTICLE, id);

      await input('title').fill('Short');
      await input('summary').fill('New summary');
      await blocks.click();
      await page.keyboard.press('End');
      await page.keyboard.type(' And more.');
      await json.fill('{"color":"#222222"}');
      await page.getByRole('combobox', { name: /^author/ }).click();
      await page.getByRole('option', { name: 'Guest writer' }).click();
      await page.getByRole('button', { name: /Click to add an asset/ }).click();
      await page.getByRole('dialog').getByRole('checkbox').last().check();
      await button('Finish').click();
      await button('Add an entry').click();
      await input('links.1.text').fill('New link');
      await input('links.1.url').fill('https://example.com/new');
      await page.getByRole('button', { name: /^Hero/ }).click();
      await input('sections.0.heading').fill('New heading');
      await button('Add a component to sections').click();
      await button('Quote').click();
      if (isOld)
        await page
          .locator('ol')
          .getByRole('button', { name: /^Quote/ })
          .click();
      await input('sections.1.text').fill('New quote');

      const onScreen = async () => ({
        texts: await Promise.all(
          ['title', 'summary', 'links.1.text', 'links.1.url', 'sections.0.heading', 'sections.1.text'].map((name) =>
            input(name).inputValue(),
          ),
        ),
        body: await blocks.innerText(),
        theme: JSON.parse(await json.innerText()),
        authors: await page.getByRole('button', { name: /^\w+ writer$/ }).allInnerTexts(),
        covers: await page.getByText('picture.png', { exact: true }).count(),
      });
      const edits = {
        texts: ['Short', 'New summary', 'New link', 'https://example.com/new', 'New heading', 'New quote'],
        body: 'An old text of enough words. And more.',
        theme: { color: '#222222' },
        authors: ['Guest writer'],
        covers: 1,
      };
      const before = await storedEntry(app, ARTICLE, id);

      for (const submit of [() => button('Save').click(), () => page.keyboard.press('Control+Enter')]) {
        expect(await view.write(submit)).toBe(400);
        expect(await view.errors(TOO_SHORT)).toEqual([TOO_SHORT]);
        await view.notified(`Not saved. ${TOO_SHORT}.`);
        expect(await onScreen()).toEqual(edits);
      }
      await screenshot(page, 'refused');
      await button('Publish').click();
      await view.notified('Not published.');
      expect(await onScreen()).toEqual(edits);
      expect(await storedEntry(app, ARTICLE, id)).toEqual(before);

      await input('title').fill('Long enough now');
      expect(await save()).toBe(200);
      expect(await storedEntry(app, ARTICLE, id)).toMatchObject({
        title: 'Long enough now',
        summary: 'New summary',
        body: paragraph(edits.body),
        theme: edits.theme,
        author: { name: 'Guest writer' },
        cover: { name: 'picture.png' },
        links: [{ text: 'Old link' }, { text: 'New link', url: 'https://example.com/new' }],
        sections: [{ heading: 'New heading' }, { text: 'New quote' }],
      });
      expect([await input('title').inputValue(), await blocks.innerText()]).toEqual(['Long enough now', edits.body]);
      await page.getByRole('button', { name: 'Save', disabled: true }).waitFor();
    });

    test('keeps them when the answer is a 503, and still asks before the page is left', async () => {
      await view.open(ARTICLE, await addArticle(app));
      await view.input('summary').fill('New summary');
      const error = { status: 503, name: 'ServiceUnavailableError', message: 'Try again later.', details: {} };
      await page.route('**/collection-types/**', (route) =>
        route.request().method() === 'PUT' ? route.fulfill({ status: 503, json: { error } }) : route.fallback(),
      );
      expect(await save()).toBe(503);
      await page.unroute('**/collection-types/**');
      await view.notified('Try again later.');
      expect(await view.input('summary').inputValue()).toBe('New summary');

      await page.getByRole('link', { name: 'Author', exact: true }).click();
      await view.button('Cancel').click();
      expect(await save()).toBe(200);
    });

    test('keeps them in a single type, before and after its first save', async () => {
      await view.open(HOMEPAGE);
      for (const intro of ['First', 'Second']) {
        await view.input('headline').fill('One two three four five six seven');
        await view.input('intro').fill(intro);
        expect(await save()).toBe(400);
        await view.errors('headline must have at most 6 words');
        expect(await view.input('intro').inputValue()).toBe(intro);
        await view.input('headline').fill('Welcome');
        expect(await save()).toBe(200);
        expect(await storedEntry(app, HOMEPAGE)).toMatchObject({ headline: 'Welcome', intro });
      }
    });

    test('keeps them in the relation modal, and those of the entry behind it', async () => {
      const id = await addArticle(app);
      await view.open(ARTICLE, id);
      await view.input('summary').fill('New summary');
      await view.button('Staff writer').click();
      const modal = page.getByRole('dialog');
      await view.input('name', modal).fill('X');
      await view.input('bio', modal).fill('New bio');
      expect(await save(modal)).toBe(400);
      await view.errors('name must have at least 3 characters', modal);
      expect([await view.input('name', modal).inputValue(), await view.input('bio', modal).inputValue()]).toEqual([
        'X',
        'New bio',
      ]);
      await screenshot(page, 'modal');

      await view.input('name', modal).fill('Staff writer');
      expect(await save(modal)).toBe(200);
      expect((await storedEntry(app, ARTICLE, id)).author.bio).toBe('New bio');
      expect(await view.input('summary').inputValue()).toBe('New summary');
    });
  });

  describe('Publish', () => {
    test('shows Strapi’s own errors and the rules’ in one round, by button and by keyboard', async () => {
      const id = await addArticle(app, { body: paragraph(' '), theme: { color: 'red' } });
      const shortcuts = isOld ? [] : [() => page.keyboard.press('Control+Shift+Enter')];
      for (const submit of [() => view.button('Publish').click(), ...shortcuts]) {
        await view.open(ARTICLE, id);
        await view.input('title').fill('');
        await page.getByRole('button', { name: 'Publish', disabled: false }).waitFor();
        await view.checks.getByText('Title is required').waitFor();
        await submit();
        expect(await view.errors('Body is required')).toEqual([
          'Title is required',
          'Body is required',
          'color must be a hex colour',
        ]);
      }
    });
  });

  describe('the Checks panel', () => {
    const hero = (more = {}) => ({ __component: 'sections.hero', heading: 'Spring', ...more });

    test('lists what stops a save, what stops publishing and the warnings while the editor types', async () => {
      const id = await addArticle(app, {
        title: 'Notes for spring',
        summary: null,
        body: paragraph('To do.'),
        sections: [hero({ button: { text: 'Join', url: 'join' } })],
      });
      await view.open(ARTICLE, id);
      await view.checks.getByText('Ready to save').waitFor();
      const asked = [];
      const note = (request) => request.method() !== 'GET' && asked.push(new URL(request.url()).pathname);
      page.on('request', note);
      await view.input('title').fill('');
      await view.input('title').pressSequentially('Spring');
      await view.checks.getByText(TOO_SHORT).waitFor();
      page.off('request', note);
      expect(new Set(asked)).toEqual(new Set(['/validator/checks']));
      expect(asked.length).toBeLessThan('Spring'.length);

      expect(await view.listed('Fix before saving')).toEqual([TOO_SHORT]);
      expect((await view.listed('Fix before publishing')).sort()).toEqual([
        'Body must have at least 5 words',
        'sections 1 (Hero) › button: URL must be a valid URL',
      ]);
      expect(await view.listed('Warnings')).toEqual(['Summary: Without a summary, lists show the title alone.']);
      await screenshot(page, 'checks');
    });

    test('leads to each item’s field, into closed components and to a zone itself', async () => {
      const good = { text: 'Good', url: 'https://example.com' };
      const id = await addArticle(app, {
        author: null,
        summary: null,
        body: null,
        theme: { color: 'red' },
        cover: await app.run(
          async (strapi) =>
            (
              await strapi.db.query('plugin::upload.file').create({
                data: {
                  name: 'bare.png',
                  hash: 'bare',
                  ext: '.png',
                  mime: 'image/png',
                  size: 1,
                  url: '/favicon.ico',
                  provider: 'local',
                  folderPath: '/',
                  width: 900,
                  height: 600,
                },
              })
            ).id,
        ),
        links: [{ ...good, url: 'a' }, good, { ...good, url: 'b' }],
        sections: [hero(), hero({ button: { ...good, url: 'c' } })],
      });
      await view.open(ARTICLE, id);
      for (const [item, control] of [
        [/^sections 2 \(Hero\) › button/, view.input('sections.1.button.url')],
        [/^links 3/, view.input('links.2.url')],
        [/^links 1/, view.input('links.0.url')],
        [/An article has one hero at most/, view.button('Add a component to sections')],
        [/^Summary/, view.input('summary')],
        [/^Body/, view.blocks],
        [/color must be/, view.json],
        [/^Author/, page.getByRole('combobox', { name: /^author/ })],
        [/^Cover/, page.getByRole('region', { name: /^cover/ }).getByRole('button')],
      ]) {
        await view.checks.getByRole('button', { name: item }).click();
        await control.and(page.locator(':focus')).waitFor();
      }
      await page.locator('[data-strapi-field-error]').waitFor({ state: 'detached' });
      await page.getByRole('button', { name: 'Save', disabled: true }).waitFor();
    });

    test('says when all is well, when it could not ask, and nothing on a type without rules', async () => {
      await page.route('**/validator/checks', (route) => route.abort(), { times: 1 });
      await view.open(ARTICLE, await addArticle(app));
      await page.getByText('The entry could not be checked.').waitFor();
      await view.button('Try again').click();
      await view.checks.getByText('Ready to publish').waitFor();

      const setup = page.waitForResponse('**/validator/setup');
      await view.open('api::plan.plan', 'create');
      await setup;
      await view.input('code').fill('x');
      await page.getByRole('button', { name: 'Save', disabled: false }).waitFor();
      expect(await page.getByRole('heading', { name: 'Checks' }).count()).toBe(0);
    });

    test('speaks the language of the interface, as the refusal does', async () => {
      const { page: own } = await signIn(browser, app, await addAdmin(app, 'german'));
      const german = await editView(own);
      await own.evaluate(() => localStorage.setItem('strapi-admin-language', 'de'));
      await own.goto(`/admin/content-manager/collection-types/${ARTICLE}/${await addArticle(app)}`);
      await german.input('title').fill('Kurz');
      await own
        .getByRole('list', { name: 'Vor dem Speichern beheben' })
        .getByText('Titel muss mindestens 10 Zeichen haben')
        .waitFor();
      await german.button('Speichern').click();
      await german.notified('Nicht gespeichert. Titel muss mindestens 10 Zeichen haben.');
      await screenshot(own, 'german');
      await own.context().close();
    });
  });

  const context = () => ({ app, browser, page, view, crashes, isOld });
  describe('what Checks says of the buttons', () => forecastTests(context));
  describe('the errors under the fields', () => fieldErrorTests(context));
  describe('a refusal outside the edit view', () => otherScreenTests(context, isOld));
  describe('what a published article needs', () => inUseTests(context));
}
