/** The three screens from which an editor removes what a published article needs. */
import { screenshot } from './browser';
import { addArticle, addPicture, ARTICLE, AUTHOR, storedEntry } from './edit-view';

const IN_USE = 'It is in use, so nothing was changed. These entries would no longer be valid:';

/** `context` gives the `app`, its `page`, their `view` and the page's `crashes`. */
export function inUseTests(context) {
  let app, page, view, author, article;

  beforeAll(async () => {
    ({ app, page, view } = context());
    await addPicture(app, 'harbour.png');
    const cover = await app.run(async (strapi) => {
      const { id } = await strapi.db.query('plugin::upload.file').findOne({ where: { name: 'harbour.png' } });
      return (await strapi.plugin('upload').service('upload').updateFileInfo(id, { alternativeText: 'Boats' })).id;
    });
    await app.run((strapi, data) => strapi.documents('api::slide.slide').create({ data }), {
      title: 'At the quay',
      photo: cover,
    });
    const create = (strapi, uid) => strapi.documents(uid).create({ data: { name: 'Needed writer' } });
    author = (await app.run(create, AUTHOR)).documentId;
    article = await addArticle(app, { title: 'Boats <b>at</b> {dawn}', author, cover });
    await app.run((strapi, uid, documentId) => strapi.documents(uid).publish({ documentId }), ARTICLE, article);
  });

  const NEEDED = `${IN_USE} “Boats <b>at</b> {dawn}” (Article) – Author is required.`;
  const linkInNotice = (name) =>
    page
      .getByRole('list', { name: 'These entries would no longer be valid:' })
      .getByRole('link', { name })
      .getAttribute('href');
  const confirm = () => view.button('Confirm', page.getByRole('alertdialog')).click();

  test('the edit view names the entries, and keeps the entry and its edits', async () => {
    await view.open(AUTHOR, author);
    await view.input('bio').fill('Not saved yet');
    await view.button('More actions').click();
    await page.getByRole('menuitem', { name: /^Delete entry/ }).click();
    await confirm();
    await view.notified(NEEDED);
    expect(await linkInNotice('Boats <b>at</b> {dawn}')).toBe(
      `/admin/content-manager/collection-types/${ARTICLE}/${article}`,
    );
    await screenshot(page, 'in-use-edit');
    expect(await view.input('bio').inputValue()).toBe('Not saved yet');
    expect(await storedEntry(app, AUTHOR, author)).toMatchObject({ name: 'Needed writer' });
  });

  test('the list names them, and deletes none of the selection', async () => {
    const count = () => app.run((strapi, uid) => strapi.db.query(uid).count(), AUTHOR);
    await app.run((strapi, uid) => strapi.documents(uid).create({ data: { name: 'Needless writer' } }), AUTHOR);
    const before = await count();
    await page.goto(`/admin/content-manager/collection-types/${AUTHOR}?_q=Need`);
    await page.getByText('Needless writer').waitFor();
    await page.getByRole('checkbox', { name: 'Select all entries' }).check();
    await view.button('Delete').click();
    await confirm();
    await view.notified(NEEDED);
    expect(await linkInNotice('Boats <b>at</b> {dawn}')).toContain(article);
    await screenshot(page, 'in-use-list');
    expect(await count()).toBe(before);
  });

  const UNDESCRIBED = `${IN_USE} “Boats <b>at</b> {dawn}” (Article) – Cover must have alternative text.`;

  test('the media library names them when a file’s details change', async () => {
    await page.goto('/admin/plugins/upload?_q=harbour');
    await page.getByText('harbour.png').first().click();
    await page.getByLabel('Alternative text').fill('');
    await page.getByRole('button', { name: /^(Finish|Save changes)$/ }).click();
    await page.getByText(UNDESCRIBED).first().waitFor();
    await screenshot(page, 'in-use-media');
  });

  test('and when a selection is deleted', async () => {
    await page.goto('/admin/plugins/upload?_q=harbour');
    await page.getByText('harbour.png').first().hover();
    await page
      .getByRole('checkbox', { name: /^Select (all|harbour)/ })
      .first()
      .check();
    await view.button('Delete').click();
    await confirm();
    const message = `${IN_USE} “At the quay” (slide) – photo is required.`;
    const { isOld, crashes } = context();
    if (isOld) await view.notified(message);
    else expect(await linkInNotice('At the quay')).toContain('api::slide.slide/');
    await screenshot(page, 'in-use-selection');
    const count = (strapi) => strapi.db.query('plugin::upload.file').count({ where: { name: 'harbour.png' } });
    expect(await app.run(count)).toBe(1);
    // The BulkDeleteButton of 5.20 shows any failure, and then leaves its promise rejected.
    for (let waited = 0; isOld && crashes.length === 0 && waited < 10_000; waited += 100)
      await page.waitForTimeout(100);
    expect(crashes.splice(0)).toEqual(isOld ? [message] : []);
  });
}
