/** The clone form, the Duplicate dialog, the publishing dialogs and the relation modal. */
import { screenshot } from './browser';
import { addArticle, addEntry, ARTICLE, AUTHOR, countOf, GUIDE, paragraph } from './edit-view';
import { ODD_TEXT } from './example';

export function otherScreenTests(context, isOld) {
  let app, page, view, dialog;
  const list = (uid, search) => page.goto(`/admin/content-manager/collection-types/${uid}?_q=${search}`);

  beforeAll(() => {
    ({ app, page, view } = context());
    dialog = page.getByRole('dialog');
  });

  test('the clone form says that an item comes back from the original, and not that it may be published', async () => {
    const sections = [
      { __component: 'sections.quote', text: 'Said once' },
      { __component: 'sections.hero', heading: 'Seen once' },
    ];
    await view.open(ARTICLE, `clone/${await addArticle(app, { sections })}`);
    await view.checks.getByText('Ready to save').waitFor();
    await page
      .getByRole('heading', { name: /^Quote/ })
      .getByRole('button', { name: /^Delete/ })
      .click();
    const said = 'An article has one hero at most. Strapi adds the original’s last items to a copy';
    await view.checks.getByText(said).waitFor();
    await view.button('Save').click();
    await view.notified(said);
    expect(await view.checks.getByText('Ready').count()).toBe(0);
    await screenshot(page, 'clone');
  });

  test('the Duplicate dialog names the fields to change, as text', async () => {
    await addEntry(app, 'api::memo.memo', { subject: 'Unfinished' });
    await list('api::memo.memo', 'Unfinished');
    await page.getByRole('button', { name: 'Row actions' }).click();
    await page.getByRole('menuitem', { name: 'Duplicate' }).click();
    await dialog.getByText(`Message ${ODD_TEXT}`).waitFor();
    expect(await dialog.getByRole('listitem').allInnerTexts()).toEqual(['text']);
    await screenshot(page, 'duplicate');
  });

  test('the bulk dialog names those that stop it beforehand, and until they are corrected', async () => {
    await addArticle(app, { title: 'Batch, a sound one' });
    const documentId = await addArticle(app, { title: 'Batch, a faulty one', links: [{ text: 'Here', url: 'here' }] });
    await list(ARTICLE, 'Batch');
    await page.getByText('Batch, a faulty one').waitFor();
    await page.getByRole('checkbox', { name: 'Select all entries' }).check();
    await view.button('Publish').click();
    const FAULTY = /^Batch, a faulty one\s+links 1: URL must be a valid URL$/;
    expect(await dialog.getByRole('list', { name: 'Fix before publishing' }).innerText()).toMatch(FAULTY);
    await dialog.getByText('even if the list below calls them ready').waitFor();
    await screenshot(page, 'bulk');

    async function publish() {
      await view.button('Publish', dialog).click();
      await view.button('Publish', page.getByRole('alertdialog')).click();
    }
    await publish();
    await view.notified('Nothing was published. “Batch, a faulty one” – links 1: URL must be a valid URL.');
    const refused = dialog.getByRole('list', { name: 'Nothing was published.' });
    expect(await refused.innerText()).toMatch(FAULTY);
    expect(await refused.getByRole('link').getAttribute('href')).toBe(
      `/admin/content-manager/collection-types/${ARTICLE}/${documentId}`,
    );

    await addEntry(app, ARTICLE, { links: [] }, { documentId });
    await view.button('Refresh', dialog).click();
    await dialog
      .getByRole('status')
      .getByText(/Checking|cannot be published/)
      .waitFor({ state: 'detached' });
    await publish();
    await view.notified('Published document');
  });

  test('the dialog for several locales names the locale that stops it', async () => {
    const documentId = await addEntry(app, GUIDE, { title: 'In two languages', text: 'One two three four five' });
    await addEntry(app, GUIDE, { title: 'En deux langues', text: 'Un deux' }, { documentId, locale: 'fr' });
    await view.open(GUIDE, documentId);
    await view.checks.getByText('Ready to publish').waitFor();
    await view.button('More document actions').click();
    await page.getByRole('menuitem', { name: /^Publish multiple locales/i }).click();
    const refused = dialog.getByRole('list', { name: 'Fix before publishing' });
    expect(await refused.innerText()).toMatch(/^En deux langues \(fr\)\s+Text must have at least 5 words$/);
    expect(await refused.getByRole('link').getAttribute('href')).toMatch(/\[locale\]=fr$/);
    await screenshot(page, 'locales');

    // This dialog shows a tick only after a pause, which `check` does not wait for.
    await dialog.getByRole('checkbox', { name: 'Select all entries' }).click();
    await view.button('Publish', dialog).click();
    await dialog.getByRole('list', { name: 'Nothing was published.' }).getByText('En deux langues').waitFor();
  });

  // Strapi 5.20 links it to the stored entry, and does not send the form behind the modal.
  if (!isOld)
    test('an entry that is created in the modal is said to be saved, and is stored once', async () => {
      await view.open(ARTICLE, await addArticle(app, { body: paragraph('Some words') }));
      await view.input('title').fill('Short');
      await page.getByRole('combobox', { name: /^author/ }).click();
      await page.getByRole('option', { name: 'Create a relation' }).click();
      await view.input('bio', dialog).fill('First words');
      await view.input('name', dialog).fill('New writer');
      await view.button('Save', dialog).click();
      await view.notified('The new entry was saved, but not linked');
      await view.notified('Title must have at least 10 characters');
      expect(await view.notifications()).not.toContain('Not saved');
      await dialog.getByText('Edit a relation').waitFor();
      await dialog.getByRole('heading', { name: 'New writer' }).waitFor();
      await screenshot(page, 'not-linked');

      await view.input('bio', dialog).fill('Second words');
      expect(await view.write(() => view.button('Save', dialog).click())).toBe(200);
      expect(await countOf(app, AUTHOR, { name: 'New writer' })).toBe(1);
      expect(await countOf(app, AUTHOR, { bio: 'Second words' })).toBe(1);
      expect(await view.input('title').inputValue()).toBe('Short');
    });
}
