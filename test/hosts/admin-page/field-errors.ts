/** What becomes of the errors of a refusal while the editor works on them. */
import { screenshot } from './browser';
import { addArticle, addEntry, ARTICLE, AUTHOR, countOf, GUIDE } from './edit-view';

const TOO_SHORT = 'Title must have at least 10 characters';
const BAD_URL = 'URL must be a valid URL';

export function fieldErrorTests(context) {
  let app, page, view, shown;
  const link = (text, url = 'https://example.com') => ({ text, url });
  const hero = (heading) => ({ __component: 'sections.hero', heading });
  const until = (text, state) => shown.getByText(text).waitFor({ state });

  beforeAll(() => {
    ({ app, page, view } = context());
    shown = page.locator('[data-strapi-field-error]');
  });

  test('each goes when its field is corrected, and not before, and the focus stays where it is', async () => {
    await view.open(ARTICLE, await addArticle(app));
    await view.input('title').fill('Short');
    await view.input('summary').fill('word '.repeat(41));
    await view.button('Save').click();
    const both = await view.errors(TOO_SHORT);
    expect(both).toHaveLength(2);

    await view.input('summary').fill('word '.repeat(42));
    await view.checked();
    expect(await shown.allInnerTexts()).toEqual(both);
    await view.input('summary').fill('Now');
    await until('at most 40 words', 'detached');
    await page.waitForTimeout(300);
    await page.keyboard.type(' short');
    expect([await view.input('summary').inputValue(), await shown.allInnerTexts()]).toEqual(['Now short', [TOO_SHORT]]);
  });

  test('one goes with its item, and another moves with its own', async () => {
    const links = [link('First', 'first'), link('Second'), link('Third', 'third')];
    await view.open(ARTICLE, await addArticle(app, { links }));
    await view.checked();
    await view.button('Publish').click();
    await view.errors(BAD_URL);
    const item = (name) => page.getByRole('heading').filter({ has: page.getByRole('button', { name, exact: true }) });
    await view.button('Delete', item('First')).click();
    await item('First').waitFor({ state: 'detached' });
    await view.checked();

    await view.button('Second').click();
    expect(await view.input('links.0.url').getAttribute('aria-invalid')).not.toBe('true');
    await view.button('Third').click();
    await view.input('links.1.url').and(page.locator('[aria-invalid=true]')).waitFor();
    await view.input('links.1.url').fill('https://example.com/third');
    await until(BAD_URL, 'detached');
    expect(await view.input('links.1.url').isVisible()).toBe(true);
  });

  test('they go when the changes are discarded', async () => {
    const documentId = await addArticle(app);
    await app.run((strapi, uid, documentId) => strapi.documents(uid).publish({ documentId }), ARTICLE, documentId);
    await addEntry(app, ARTICLE, { title: 'Short' }, { documentId });
    await view.open(ARTICLE, documentId);
    await view.checked();
    await view.button('Publish').click();
    await view.errors(TOO_SHORT);
    await view.button('More document actions').click();
    await page.getByRole('menuitem', { name: 'Discard changes' }).click();
    await view.button('Confirm').click();
    await until(TOO_SHORT, 'detached');
    expect(await view.input('title').inputValue()).toMatch(/^The article number/);
  });

  test('a zone’s is said even if the form is not sent, and a click in Checks leaves the others', async () => {
    const links = [link('First', 'first'), link('Second', 'second')];
    await view.open(ARTICLE, await addArticle(app, { sections: [hero('One'), hero('Two')], links }));
    await view.input('title').fill('');
    await view.checks.getByText('Title is required').waitFor();
    await view.button('Publish').click();
    await view.notified('An article has one hero at most.');
    expect(await view.errors(BAD_URL)).toEqual(['Title is required', BAD_URL]);

    await view.checks.getByRole('button', { name: /^links 2/ }).click();
    await view.input('links.1.url').and(page.locator(':focus')).waitFor();
    await until('Title is required', 'visible');
    await page.waitForTimeout(500);
    expect(await view.input('links.1.url').and(page.locator(':focus')).count()).toBe(1);
    await view.button('First').click();
    await view.input('links.0.url').and(page.locator('[aria-invalid=true]')).waitFor();
  });

  test('a click in Checks reaches a Markdown field, on a narrow screen too', async () => {
    const id = await addEntry(app, GUIDE, { title: 'A short guide', text: 'Too short' });
    const item = view.checks.getByRole('button', { name: /^Text must/ });
    const editor = page.locator('.CodeMirror :focus');
    await view.open(GUIDE, id);
    await item.click();
    await editor.waitFor();
    // Strapi 5.20 has no layout for narrow screens.
    if (context().isOld) return;

    const wide = page.viewportSize();
    await page.setViewportSize({ width: 390, height: 800 });
    try {
      await view.open(GUIDE, id);
      await view.button('Open more actions').click();
      await item.waitFor();
      await screenshot(page, 'narrow-drawer');
      await item.click();
      await editor.click({ trial: true });
      expect(await view.button('Open more actions').isVisible()).toBe(true);
      await screenshot(page, 'narrow-field');
    } finally {
      await page.setViewportSize(wide);
    }
  });

  test('a double click on Save makes one entry, and no refusal', async () => {
    await view.open(AUTHOR, 'create');
    await view.input('name').fill('Hasty writer');
    await view.checks.getByText('Ready to save').waitFor();
    const posts = [];
    const note = (request) => request.method() === 'POST' && request.url().includes(AUTHOR) && posts.push(request);
    page.on('request', note);
    await view.button('Save').dblclick();
    await page.waitForURL((url) => !url.pathname.endsWith('/create'));
    page.off('request', note);
    expect([posts.length, await countOf(app, AUTHOR, { name: 'Hasty writer' })]).toEqual([1, 1]);
  });
}
