/** The Checks panel against the buttons beside it, which have checks of their own in the browser. */
import { addAdmin } from './admins';
import { screenshot, signIn } from './browser';
import { addArticle, addEntry, ARTICLE, AUTHOR, editView, GUIDE, PROFILE } from './edit-view';

const RESTRICTED = 'Someone with more rights must finish this entry.';

export function forecastTests(context) {
  let app, browser, page, view, guide;
  const link = { text: 'Home', url: 'https://example.com' };
  const addProfile = (changes = {}) => addEntry(app, PROFILE, { name: 'Sound', links: [link], guide, ...changes });

  beforeAll(async () => {
    ({ app, browser, page, view } = context());
    guide = await addEntry(
      app,
      GUIDE,
      { title: 'A live guide', text: 'One two three four five' },
      { status: 'published' },
    );
  });

  /** Presses a button, and tells whether the entry was written. */
  async function press(name) {
    const outcomes = page.getByText(/(Saved|Published) document|validation errors|Not saved|Not published/);
    await outcomes.evaluateAll((earlier) => earlier.forEach((one) => (one.dataset.seen = '')));
    await view.button(name).click();
    return /document$/.test(await outcomes.and(page.locator(':not([data-seen])')).first().textContent());
  }

  test('foresees the schema’s constraints that stop a draft in the browser', async () => {
    await view.open(PROFILE, await addProfile());
    for (const [name, typed, message, sound] of [
      ['mail', 'ann@', 'mail must be a valid e-mail address', 'ann@example.com'],
      ['code', 'abc', 'code must be in the expected format', 'ABC'],
      // The form counts before `trim` does its work.
      ['name', '  Twelve chars', 'name must have at most 12 characters', 'Twelve chars'],
      ['age', '100', 'age must be less than or equal to 99', '99'],
    ]) {
      await view.input(name).fill(typed);
      await view.checks.getByText(message).waitFor();
      expect(await view.listed('Fix before saving')).toEqual([message]);
      expect([name, await press('Save')]).toEqual([name, false]);
      await view.input(name).fill(sound);
    }
    await view.checks.getByText('Ready to publish').waitFor();
    expect(await press('Publish')).toBe(true);
    await view.checks.getByText('Nothing to fix').waitFor();
  });

  test('and those that wait for Publish, such as the `min` of an empty list', async () => {
    await view.open(PROFILE, await addProfile({ links: [] }));
    await view.input('age').fill('17');
    await view.checks.getByText('age must be greater than or equal to 18').waitFor();
    await view.checks.getByText('Ready to save').waitFor();
    expect(await press('Save')).toBe(true);
    await view.input('age').fill('18');
    await view.checks.getByText('age must be').waitFor({ state: 'detached' });
    expect(await view.listed('Fix before publishing')).toEqual(['links must have at least 1 item']);
    expect(await press('Publish')).toBe(false);
  });

  test('finds a picked entry that was deleted meanwhile, on coming back to the tab', async () => {
    const author = await addEntry(app, AUTHOR, { name: 'Passing writer' });
    await view.open(ARTICLE, await addArticle(app, { author: null }));
    await page.getByRole('combobox', { name: /^author/ }).click();
    await page.getByRole('option', { name: 'Passing writer' }).click();
    await view.checks.getByText('Ready to publish').waitFor();
    await app.run((strapi, uid, documentId) => strapi.documents(uid).delete({ documentId }), AUTHOR, author);
    await page.evaluate(() => globalThis.dispatchEvent(new Event('focus')));
    const gone = 'Author must refer to something that exists';
    await view.checks.getByText(gone).waitFor();

    await view.input('title').fill('Short');
    expect(await press('Save')).toBe(false);
    expect(await view.errors(gone)).toEqual(['Title must have at least 10 characters', gone]);
  });

  test('drops a blocker once the linked draft is published in the modal', async () => {
    const draft = await addEntry(app, GUIDE, { title: 'A drafted guide', text: 'One two three four five' });
    await view.open(PROFILE, await addProfile({ guide: draft }));
    await view.checks.getByText('Publish that one first').waitFor();
    await view.button('A drafted guide').click();
    await view.button('Publish', page.getByRole('dialog')).click();
    await view.notified('Published document');
    await page.getByText('Ready to publish').waitFor();
  });

  test('is not "Ready" while a request stalls, and offers to load its set-up again', async () => {
    await page.route('**/validator/setup', (route) => route.abort());
    await view.open(ARTICLE, await addArticle(app));
    await page.getByText('The checks could not be loaded.').waitFor();
    await page.unroute('**/validator/setup');
    await view.button('Try again').click();
    await view.checks.getByText('Ready to publish').waitFor();

    await page.route('**/validator/checks', () => undefined);
    await view.input('title').fill('Short');
    await view.checks.getByText('Checking…').waitFor();
    expect(await view.checks.getByText('Ready').count()).toBe(0);
    if (!context().isOld) await page.getByText('The entry could not be checked.').waitFor();
    await page.unroute('**/validator/checks');
  });

  test('tells a role only what it may read, and of the buttons that it may press', async () => {
    const explorer = (action, subject, fields) => ({
      action: `plugin::content-manager.explorer.${action}`,
      subject,
      properties: { fields },
    });
    const email = await addAdmin(app, 'junior', [
      ...['read', 'update'].map((action) => explorer(action, PROFILE, ['name', 'links.text', 'links.url', 'guide'])),
      ...['read', 'update', 'publish'].map((action) =>
        explorer(action, ARTICLE, action === 'publish' ? undefined : ['title']),
      ),
      ...['read', 'update', 'publish'].map((action) =>
        explorer(action, 'api::event.event', action === 'publish' ? undefined : ['title']),
      ),
    ]);
    const { page: own } = await signIn(browser, app, email);
    const junior = await editView(own);

    await junior.open(PROFILE, await addProfile());
    await junior.checks.getByText('Ready to save').waitFor();
    expect(await junior.button('Publish').isDisabled()).toBe(true);

    await junior.open(ARTICLE, await addArticle(app, { body: null, summary: null, theme: { color: 'red' } }));
    await junior.checked();
    expect(await junior.listed('Fix before publishing')).toEqual([RESTRICTED]);
    expect(await junior.checks.getByRole('button').count()).toBe(0);
    expect(await junior.checks.innerText()).not.toMatch(/body|summary|colo/i);
    await screenshot(own, 'restricted');

    await junior.open('api::event.event', await addEntry(app, 'api::event.event', { title: 'A meeting' }));
    await junior.checked();
    await junior.button('Publish').click();
    await junior.notified(`Please check the event. ${RESTRICTED}`);
    await own.context().close();
  });

  test('says in French what the example itself has to say', async () => {
    await page.evaluate(() => localStorage.setItem('strapi-admin-language', 'fr'));
    try {
      await page.goto(`/admin/content-manager/collection-types/${ARTICLE}/${await addArticle(app, { summary: null })}`);
      await page.getByText('Sans résumé, les listes n’affichent que le titre.').waitFor();
      expect(await page.getByRole('group', { name: 'Vérifications' }).innerText()).toContain('Prêt à être publié');
    } finally {
      await page.evaluate(() => localStorage.setItem('strapi-admin-language', 'en'));
    }
  });
}
