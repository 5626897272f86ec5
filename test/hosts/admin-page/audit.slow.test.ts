import { readFileSync } from 'fs';
import { addAdmin, PASSWORD } from './admins';
import { live, product, PRODUCT, SECRET, startAuditApp, store, STORY, story } from './audit-app';
import { cellsOf, launch, screenshot, signIn } from './browser';
import { BUILD_TIMEOUT } from './example';

const ADDRESS = '/admin/plugins/validator?tab=audit';

const STORIES = [
  story('notes', { title: 'Notes for a spring issue', summary: null }),
  story('walk', { title: 'A walk along the coast' }),
  story('walk', { title: 'Une promenade en mer', locale: 'fr', summary: 'Trois jours à pied entre deux phares.' }),
  story('news', { title: 'Old news, made longer' }),
  live(story('news', { title: 'Old news' })),
  story('harbour', { title: 'Behind the harbour', desk: null }),
];
const PRODUCTS = [product('pen', 'Pen'), product('ox', 'Ox')];
const SUMMARY = '7 entries checked: 4 with errors, 1 with warnings only.';
const IN_ORDER = ['Ox', 'Old news, made longer', 'Une promenade en mer', 'Behind the harbour', STORIES[0].title];

let app, browser, page, crashes;

beforeAll(async () => {
  app = await startAuditApp();
  // Strapi covers the pages with a guided tour, for the first super admin alone.
  await addAdmin(app, 'founder');
  browser = await launch();
  ({ page, crashes } = await signIn(browser, app, await addAdmin(app, 'owner')));
  await page.goto(ADDRESS);
}, BUILD_TIMEOUT);

afterAll(() => Promise.all([browser?.close(), app?.stop()]));

afterEach(async () => {
  await page.unrouteAll({ behavior: 'ignoreErrors' });
  if (await button('Clear the filters').isVisible()) await button('Clear the filters').click();
  expect(crashes.splice(0)).toEqual([]);
});

const button = (name, on = page) => on.getByRole('button', { name, exact: true });
const items = () => page.getByRole('list', { name: 'Entries', exact: true }).getByRole('listitem');
const item = (title) => items().filter({ has: page.getByRole('link', { name: title, exact: true }) });
const textOf = async (locator) => (await locator.innerText()).replace(/\s+/g, ' ');
const shown = (text, on = page) => on.getByText(text).first().waitFor();
const search = (words) => page.getByPlaceholder('Search the entries').fill(words);

/** Waits for the list to have these titles, since it follows the filters a moment later. */
async function expectTitles(titles) {
  const read = () => items().getByRole('link').allInnerTexts();
  for (let tries = 0; tries < 300 && String(await read()) !== String(titles); tries++) await page.waitForTimeout(100);
  expect(await read()).toEqual(titles);
}

async function choose(filter, option) {
  await page.getByRole('combobox', { name: filter, exact: true }).click();
  await page.getByRole('option', { name: option, exact: true }).click();
}

async function run(stories = STORIES, products = PRODUCTS, summary: string | RegExp = SUMMARY) {
  await store(app, stories, products);
  await Promise.all([page.waitForResponse('**/validator/audit'), button('Run the audit').click()]);
  await shown(summary);
}

async function exported() {
  const [download] = await Promise.all([page.waitForEvent('download'), button('Export as CSV').click()]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') };
}

test('it counts by type and rule, lists errors first, and tells a live version from a draft', async () => {
  await run();
  expect(await cellsOf(page, 'Content types')).toEqual([
    ['Product', '2', '1', '1', '0'],
    ['Story', '5', '3', '1', '1'],
  ]);
  await expectTitles(IN_ORDER);
  expect(await textOf(item('Old news, made longer'))).toContain(
    'Story · en · Published · news Title must have at least 10 characters ERROR Live · title · min The draft has no errors.',
  );
  expect(await textOf(item('Behind the harbour'))).toContain('desk is required ERROR Draft · desk · required');
  await page.setViewportSize({ width: 1280, height: 1240 });
  await screenshot(page, 'audit');
  await page.setViewportSize({ width: 1280, height: 860 });

  await page.getByText('Counts by rule').click();
  expect(await cellsOf(page, 'Rules')).toEqual([
    ['Product', 'name', 'min', 'ERROR', '1'],
    ['Story', 'title', 'min', 'ERROR', '1'],
    ['Story', 'summary', 'max_words', 'ERROR', '1'],
    ['Story', 'desk', 'required', 'ERROR', '1'],
    ['Story', 'summary', 'required', 'WARNING', '1'],
  ]);
});

test('it filters, searches all that it shows, and says when nothing matches', async () => {
  await run();
  const [ox, news, french, harbour, notes] = IN_ORDER;
  for (const [filter, option, titles] of [
    ['Level', 'Warning', [notes]],
    ['Version', 'Live', [ox, news]],
    ['Content type', 'Product', [ox]],
    ['Locale', 'fr', [french]],
    ['Rule', 'required', [harbour, notes]],
  ]) {
    await choose(filter, option);
    await expectTitles(titles);
    await choose(filter, 'All');
  }
  for (const [words, titles] of [
    ['max_words', [french]],
    ['walk', [french]],
    ['DRAFT', [news, french, harbour, notes]],
    ['story published', [news]],
    ['warning draft', [notes]],
    ['at least 3', [ox]],
    ['zebra', []],
  ]) {
    await search(words);
    await expectTitles(titles);
  }
  await shown('No entry matches.');
  await button('Clear the filters').click();
  await expectTitles(IN_ORDER);
});

test('every error of 3,200 entries comes before their warnings, and the last warning can be reached too', async () => {
  const changesOf = (n) => (n % 90 === 89 ? { title: `Bad ${n}` } : n % 2 === 0 ? { summary: null } : {});
  const stories = Array.from({ length: 3200 }, (_, n) => story(`s${n}`, changesOf(n)));
  await run(stories, [], '3,200 entries checked: 35 with errors, 1,600 with warnings only.');
  const bad = stories.map(({ title }) => title).filter((title) => title.startsWith('Bad'));
  expect((await items().getByRole('link').allInnerTexts()).slice(0, 36)).toEqual([...bad, 'The story s0']);
  await button('Last').click();
  await item('The story s3198').waitFor();
  expect((await exported()).text.split('\r\n')).toHaveLength(1 + 1635 + 1);
  await choose('Level', 'Error');
  await expectTitles(bad);
});

test('the export has what the filters let through, and users’ text stays text', async () => {
  const titles = ['=1+1', ' +SUM(A1)', '@a', '\t-2', 'a;=1', 'a\n"=1', 'É "b",\r\nc'];
  const stories = titles.map((title, n) => story(`s${n}`, { title, summary: null }));
  await run(stories, PRODUCTS, /9 entries checked/);
  await choose('Level', 'Warning');
  await shown('7 of 8 entries');
  const { name, text } = await exported();
  const cells = [`'=1+1`, `'+SUM(A1)`, `'@a`, `'-2`, `a;'=1`, `a\n'""=1`, `É ""b"",\r\nc`];
  const recordOf = (title, n) =>
    `"Warning","Draft","Story","${title}","s${n}","en","Draft","summary","required","Summary is required",` +
    `"${app.url}/admin/content-manager/collection-types/${STORY}/s${n}?plugins[i18n][locale]=en"\r\n`;
  expect(name).toMatch(/^audit-\d{4}-\d\d-\d\d\.csv$/);
  expect(text).toBe(
    '\uFEFF"Level","Version","Content type","Title","documentId","Locale","Status","Field","Rule","Message","Link"\r\n' +
      cells.map(recordOf).join(''),
  );
});

test('the results and filters outlast a visit to an entry, which is checked again, and a reload', async () => {
  await run();
  await choose('Content type', 'Story');
  await item('Behind the harbour').getByRole('link').click();
  await page.locator('input[name=desk]').fill('Travel');
  await Promise.all([page.waitForResponse((one) => one.request().method() === 'PUT'), button('Save').click()]);
  await page.locator('button:disabled', { hasText: 'Save' }).waitFor();
  await page.goBack();
  await shown('Fixed', item('Behind the harbour'));
  await expectTitles(IN_ORDER.slice(1));
  await shown('7 entries checked: 3 with errors');
  await shown('Started just now.');
  expect((await exported()).text).not.toContain('harbour');

  await page.evaluate(() => sessionStorage.setItem('ahead', String(125 * 60_000)));
  await page.addInitScript(() => {
    const { now } = Date;
    Date.now = () => now() + Number(sessionStorage.getItem('ahead'));
  });
  await page.reload();
  await shown('Started 2 hours ago.');
  await expectTitles(IN_ORDER.slice(1));
  await page.evaluate(() => sessionStorage.removeItem('ahead'));
});

test('one entry can be checked again, in its own locale', async () => {
  await run();
  const again = (title) => button(`Check again: ${title}`).click();
  await store(app, [story('walk', { title: 'Bad' }), story('walk', { title: 'Court', locale: 'fr' })], PRODUCTS);
  await again('Une promenade en mer');
  await shown('Title must have at least 10 characters', item('Court'));
  await again('Behind the harbour');
  await shown('Deleted', item('Behind the harbour'));

  await page.route('**/validator/audit/*/ox*', (route) => route.abort());
  await again('Ox');
  await shown('It could not be checked again', item('Ox'));
  await shown('name must have at least 3 characters', item('Ox'));
});

test('a double click runs it once, and Stop leaves no type looking clean that was not reached', async () => {
  await store(app, STORIES, PRODUCTS);
  const isOfStories = ({ pathname }) => decodeURIComponent(pathname).endsWith(STORY);
  let runs = 0;
  await page.route('**/validator/audit', (route) => (runs++, route.continue()));
  await page.route(isOfStories, () => {});
  await button('Run the audit').dblclick({ delay: 50 });
  await shown('Checked 2 of 7 entries…');
  await button('Stop').dblclick();
  await shown('Stopped after 2 of 7 entries. So far: 1 with errors');
  expect([runs, await cellsOf(page, 'Content types')]).toEqual([
    1,
    [
      ['Product', '2', '1', '1', '0'],
      ['Story', 'Not checked', '–', '–', '–'],
    ],
  ]);
  expect((await exported()).name).toMatch(/-incomplete\.csv$/);
  await screenshot(page, 'audit-stopped');

  await page.unroute(isOfStories);
  await button('Continue').click();
  await shown(SUMMARY);
  await expectTitles(IN_ORDER);
});

test('a type whose answer is no verdict is said to have failed, and the others are checked', async () => {
  await page.route(
    ({ pathname }) => decodeURIComponent(pathname).endsWith(PRODUCT),
    (route) => route.fulfill({ contentType: 'text/html', body: '<p>Sign in to the proxy</p>' }),
  );
  await run(STORIES, PRODUCTS, 'The audit is incomplete after 5 of 7 entries.');
  expect((await cellsOf(page, 'Content types'))[0].join(' ')).toBe(
    'Product Not checked: The server’s answer could not be read. – – –',
  );
});

test('a title of spaces has a link, markup stays text, and a rule’s exception goes to the log alone', async () => {
  const answers = [];
  const keep = (response) => response.url().includes('/validator/audit') && answers.push(response.text());
  page.on('response', keep);
  const markup = '<img src=x onerror=alert(1)>';
  await run([story('blank', { title: '   ' })], [product('odd', markup, 'throws')], /2 entries checked/);
  page.off('response', keep);
  await expectTitles([markup, 'blank']);
  await shown('A custom rule failed.', item(markup));
  expect((await Promise.all(answers)).join()).not.toContain(SECRET);
  expect(app.output()).toContain(SECRET);
});

test('at 390 px nothing is cut off or squeezed', async () => {
  await page.setViewportSize({ width: 390, height: 1700 });
  try {
    await run([...STORIES, story('long', { title: 'W'.repeat(120), summary: null })], PRODUCTS, /8 entries checked/);
    await screenshot(page, 'audit-narrow');
    const panel = page.getByRole('tabpanel', { name: 'Audit' });
    const boxes = await panel
      .locator('a, button, input, td, p, [role=combobox]')
      .evaluateAll((all) => all.map((one) => one.getBoundingClientRect().right));
    expect(Math.max(...boxes)).toBeLessThanOrEqual(390);
    const message = await item('Ox').getByText('name must have').boundingBox();
    expect(message.width).toBeGreaterThan(180);
    const heading = await panel.getByText('Product', { exact: true }).first().boundingBox();
    expect(heading.height).toBeLessThan(30);
  } finally {
    await page.setViewportSize({ width: 1280, height: 860 });
  }
});

// It comes last, since it ends the session.
test('the next administrator in the same browser tab gets nothing of the results', async () => {
  const read = { action: 'plugin::content-manager.explorer.read', subject: PRODUCT, properties: { fields: ['name'] } };
  const email = await addAdmin(app, 'clerk', ['plugin::validator.read', read]);
  await run();
  // The results are now in the browser's storage too.
  await page.goto('/admin');
  await page.getByRole('button', { name: /owner$/ }).click();
  await page.getByRole('menuitem', { name: /Log ?out/ }).click();
  await page.locator('input[name=email]').fill(email);
  expect(await page.evaluate(() => JSON.stringify({ ...sessionStorage }))).not.toContain('Old news');
  await page.locator('input[name=password]').fill(PASSWORD);
  await button('Login').click();
  await page.getByRole('link', { name: 'Request validator' }).click();
  await page.getByRole('tab', { name: 'Audit' }).click();
  await shown('Which stored entries break a rule?');

  await run(STORIES, PRODUCTS, '2 entries checked: 1 with errors');
  expect(await cellsOf(page, 'Content types')).toEqual([['Product', '2', '1', '1', '0']]);
  await expectTitles(['Ox']);
});
