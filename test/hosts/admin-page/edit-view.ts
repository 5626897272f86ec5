/** The Content Manager's edit view of the example, as an editor works it. */
export const ARTICLE = 'api::article.article';
export const GUIDE = 'api::guide.guide';
export const PROFILE = 'api::profile.profile';
export const AUTHOR = 'api::author.author';

export const paragraph = (text) => [{ type: 'paragraph', children: [{ type: 'text', text }] }];

let serial = 0;

/** Stores a draft that may be published, but for `changes`, which no rule sees. Gives its `documentId`. */
export const addArticle = (app, changes = {}) =>
  app.run(
    async (strapi, data) => {
      const author = await strapi.documents('api::author.author').findFirst({ sort: 'id' });
      const { withoutValidation } = strapi.plugin('validator').service('validator');
      const create = () =>
        strapi.documents('api::article.article').create({ data: { author: author.documentId, ...data } });
      return (await withoutValidation(create)).documentId;
    },
    {
      title: `The article number ${++serial}`,
      summary: 'Old summary',
      body: paragraph('An old text of enough words.'),
      theme: { color: '#111111' },
      links: [{ text: 'Old link', url: 'https://example.com/old' }],
      sections: [{ __component: 'sections.hero', heading: 'Old heading' }],
      ...changes,
    },
  );

/** Stores an entry that no rule sees, and gives its `documentId`. `params` are the Document Service's. */
export const addEntry = (app, uid, data, params = {}) =>
  app.run(
    async (strapi, uid, params) => {
      const write = () => strapi.documents(uid)[params.documentId ? 'update' : 'create'](params);
      return (await strapi.plugin('validator').service('validator').withoutValidation(write)).documentId;
    },
    uid,
    { data, ...params },
  );

export const countOf = (app, uid, where) =>
  app.run((strapi, uid, where) => strapi.db.query(uid).count({ where }), uid, where);

export const storedEntry = (app, uid, documentId?) =>
  app.run(
    (strapi, uid, documentId) =>
      strapi.documents(uid).findFirst({ filters: documentId ? { documentId } : {}, populate: '*' }),
    uid,
    documentId,
  );

/** Puts the example's icon in the media library under this name. */
export const addPicture = (app, name) =>
  app.run(async (strapi, name) => {
    const filepath = require('path').join(strapi.dirs.app.root, 'favicon.png');
    const files = {
      filepath,
      originalFilename: name,
      mimetype: 'image/png',
      size: require('fs').statSync(filepath).size,
    };
    await strapi.plugin('upload').service('upload').upload({ data: {}, files });
  }, name);

/** A notification is gone in seconds, which a slow machine would miss. */
function keepNotifications() {
  const { document, MutationObserver } = globalThis;
  const kept = (globalThis.notifications = new Set());
  const keep = () =>
    document
      .querySelectorAll('[data-sonner-toast], [role=alert], [role=status]')
      .forEach(({ textContent }) => kept.add(textContent));
  new MutationObserver(keep).observe(document, { childList: true, subtree: true });
}

/** Call it before the page is opened. */
export async function editView(page) {
  const input = (name, on = page) => on.locator(`:is(input, textarea)[name="${name}"]`);
  const button = (name, on = page) => on.getByRole('button', { name, exact: true });
  await page.addInitScript(keepNotifications);
  const pending = new Set();
  page.on('request', (request) => pending.add(request));
  for (const event of ['requestfinished', 'requestfailed']) page.on(event, (request) => pending.delete(request));
  page.on('load', () => pending.clear());
  return {
    input,
    button,
    blocks: page.locator('[data-slate-editor]'),
    json: page.locator('.cm-content'),
    checks: page.getByRole('group', { name: 'Checks' }),
    listed: (name) =>
      page
        .getByRole('group', { name: 'Checks' })
        .getByRole('list', { name })
        .locator('> li')
        .allInnerTexts()
        .then((items) => items.map((item) => item.replace(/\s*\n\s*/g, ': '))),
    /** Waits for the answer about the form as it is now. */
    checked: () => page.locator('[role=group][aria-label=Checks][aria-busy=false]').waitFor(),
    notifications: () => page.evaluate(() => [...globalThis.notifications].join('\n')),
    notified: (text) =>
      page.waitForFunction((text) => [...globalThis.notifications].some((shown) => shown.includes(text)), text),

    async open(uid, documentId?) {
      await page.goto(
        `/admin/content-manager/${documentId ? `collection-types/${uid}/${documentId}` : `single-types/${uid}`}`,
      );
      await button('Save').waitFor();
    },

    /** Runs `submit`, and gives the status of the save once the view has done all that it does with the answer. */
    async write(submit) {
      const written = page.waitForResponse((response) => response.request().method() === 'PUT');
      await submit();
      const status = (await written).status();
      do await page.evaluate(() => new Promise((resolve) => requestIdleCallback(resolve, { timeout: 1000 })));
      while ((await Promise.all([...pending].map((request) => request.response()))).length > 0);
      return status;
    },

    /** The messages under the fields, once one of them is `last`. */
    async errors(last, on = page) {
      const shown = on.locator('[data-strapi-field-error]');
      await shown.getByText(last).first().waitFor();
      return shown.allInnerTexts();
    },
  };
}
