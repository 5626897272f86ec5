/** The Routes, Validators and Playground tabs in Chromium, held against what the app really does. */
import { uidOf } from '../verdicts/schemas';
import { cellsOf, screenshot } from './browser';
import { id } from './shop';

export function tabTests(shop, page) {
  const open = (search) => page().goto(`/admin/plugins/validator?${search}`);
  /** Loading the panel takes seconds, so it stays open from one test to the next. */
  async function tab(name) {
    if (!page().url().includes('/plugins/validator')) await open('');
    await page().getByRole('tab', { name }).click();
  }
  const panel = () => page().getByRole('tabpanel').filter({ visible: true });
  const shown = (text) => panel().getByText(text).first().waitFor();
  const textOf = async (locator) => (await locator.innerText()).replace(/\s+/g, ' ');

  describe('Routes', () => {
    let rows;
    const at = (route) =>
      rows.filter(([name]) => `${name} `.startsWith(`${route} `)).map(([, ...cells]) => cells.join(' '));
    const statusOf = async (path, body) => (await shop().http('post', path, body)).status;
    beforeAll(async () => {
      await open('tab=routes');
      rows = [...(await cellsOf(page(), 'Routes')), ...(await cellsOf(page(), 'Routes without a body'))];
      await screenshot(page(), 'shop-routes');
    });

    test.each([
      ['/api/orders/submit', '/api/orders/submit', '/api/orders/:id'],
      ['/api/files/:name/:part?', '/api/files/a/b', '/api/files/(.*)'],
      ['/api/late', '/api/late', '/api/late'],
    ])('%s is never reached, as start-up has warned', async (pattern, path, earlier) => {
      expect(await statusOf(path, {})).toBe(200);
      expect(at(`POST ${pattern}`)).toEqual([
        expect.stringMatching(/^NEVER REACHED .* answers first, so this validator never runs/),
      ]);
      expect(at(`POST ${pattern}`)[0]).toContain(`POST ${earlier}`);
      expect(shop().output()).toContain(`route POST ${pattern}: POST ${earlier} `);
    });

    test('a route that an earlier one takes only some paths of is validated, and no more is warned of', async () => {
      expect(await statusOf('/api/digits/abc', {})).toBe(400);
      expect(at('POST /api/digits/:slug')).toEqual([`VALIDATED ${id('order')}`]);
      expect(
        shop()
          .output()
          .match(/answers first/g),
      ).toHaveLength(4);
    });

    test('of two routes at one path the first counts, be the second validated or Strapi’s own', async () => {
      expect([await statusOf('/api/twice', { first: 1 }), await statusOf('/api/fans', { data: {} })]).toEqual([
        200, 400,
      ]);
      for (const route of ['POST /api/twice', 'POST /api/fans'])
        expect(at(route)).toEqual([expect.stringMatching(/^NEVER REACHED/), 'VALIDATED Inline']);
    });

    test('rules for the query do not guard the body', async () => {
      expect(await statusOf('/api/filters', { any: 'thing' })).toBe(200);
      expect(at('POST /api/filters')).toEqual([`UNGUARDED ${id('filter')} Its validator has no rules for the body.`]);
    });

    test.each(['raw', 'lazy'])('the %s type’s own controller or service is not called enforced', async (name) => {
      expect(await statusOf(`/api/${name}s`, { data: { title: 'x' } })).toBeLessThan(300);
      expect(at(`POST /api/${name}s`)).toEqual([expect.stringMatching(/^NOT KNOWN .*database queries/)]);
      expect(at(`PUT /api/${name}s/:id`)).toEqual([`ENFORCED ${id(name)} enforce`]);
    });

    test('an enforced user type guards sign-up, and a component only a part of its type', async () => {
      expect(
        await statusOf('/api/auth/local/register', {
          username: 'abc',
          email: 'a@example.com',
          password: 'Long-enough-1',
        }),
      ).toBe(400);
      for (const route of ['POST /api/auth/local/register', 'PUT /api/users/:id'])
        expect(at(route)).toEqual([`ENFORCED ${id('user')} enforce`]);
      expect(at('POST /api/auth/local')).toEqual(['UNGUARDED ']);
      expect(at('POST /api/leaflets')).toEqual([`PARTLY GUARDED ${id('seo')} enforce Only its components have rules.`]);
    });

    test('it has the deletes, the server’s own routes and every flag, and says what it lacks', async () => {
      expect(at('DELETE /api/tickets/:id')).toEqual([`ENFORCED ${id('ticket')} enforce`]);
      expect(at('DELETE /api/drafts/:id')).toEqual(['UNGUARDED ']);
      expect(at('DELETE /api/rooms/:id')).toEqual([
        expect.stringMatching(/^PARTLY GUARDED api::ticket.ticket protect/),
      ]);
      expect(at('DELETE /api/memos/:id')).toEqual([`VALIDATED ${id('removal')}`]);
      expect(at('POST /hooks/in')).toEqual(['UNGUARDED ']);
      expect(at('POST /api/rooted')[0]).toContain('validate_ignore_required validate_root: data');
      expect(at('POST /api/wrapped')[0]).toContain('validate_envelope: order');
      await shown(/added straight to the Koa router/);
    });

    test('it is searched by a status, a flag or a remark', async () => {
      const search = panel().getByPlaceholder('Search');
      for (const words of ['never reached', 'validate_envelope', 'components have']) {
        await search.fill(words);
        const expected = rows.filter((row) => row.join(' ').toLowerCase().includes(words));
        await shown(new RegExp(`^${expected.length} routes?,`));
        expect(await cellsOf(page(), 'Routes')).toEqual(expected);
      }
      await search.fill('unguarded');
      await shown(/^(\d+) routes, \1 unguarded$/);
      await search.fill('no such thing');
      await shown('No route matches.');
    });
  });

  describe('Validators', () => {
    const list = () => page().getByRole('navigation', { name: 'Validators' });
    async function detailsOf(name) {
      const details = page().getByRole('region', { name: 'Chosen validator' });
      await list().locator(`a[href$=".${name}"]`).click();
      await details.getByRole('heading', { name, exact: true }).waitFor();
      return textOf(details);
    }
    beforeAll(() => tab('Validators'));

    test('an enforced validator has the status and the policy that a write gets, and all its keys', async () => {
      const text = await detailsOf('ticket');
      expect(text).not.toMatch(/422|removed/);
      for (const part of [
        ...[
          'Refuses a write with 400',
          'a change to an attribute without rules is refused',
          'strict.',
          'blank: null',
          'protect.',
        ],
        ...[
          'When code is not blank',
          'When room.name: in:embargoed',
          'Allow delete Never.',
          'POST /api/tickets enforce',
        ],
      ])
        expect(text).toContain(part);
      expect(await cellsOf(page(), 'Allow update')).toEqual([['title', 'not_in:Closed']]);
      await screenshot(page(), 'shop-validators');
    });

    test('a route’s has its own status, and its uses say where it does not run', async () => {
      expect(await detailsOf('product')).toContain('Refuses a request with 422');
      expect(await detailsOf('order')).toContain(
        'POST /api/orders/submit POST /api/orders/:id (order.take) answers first',
      );
    });

    test('a component’s is used by the types that hold it, and by their routes', async () => {
      expect(await detailsOf('seo')).toMatch(/Writes of api::leaflet.leaflet.* PUT \/api\/leaflets\/:id enforce/);
    });

    test.each([
      ['/api/tickets/:id', ['ticket']],
      ['validate_envelope', ['order']],
      ['not_in:Closed', ['ticket']],
      ['second', ['POST /api/twice (2)']],
    ])('a search for %s finds %j', async (words, names) => {
      await list().getByPlaceholder('Search').fill(words);
      await shown('1 validator');
      expect((await list().getByRole('link').allInnerTexts()).map((text) => text.split('\n')[0])).toEqual(names);
    });

    test('an address with an unknown validator opens no other', async () => {
      await open('validator=gone');
      await shown('There is no validator “gone”');
      expect(await page().getByRole('region', { name: 'Chosen validator' }).count()).toBe(0);
      await tab('Playground');
      await shown('There is no validator “gone”');
      expect(await page().getByRole('textbox', { name: 'Body' }).count()).toBe(0);
    });
  });

  describe('Playground', () => {
    const body = () => page().getByRole('textbox', { name: 'Body' });
    const field = (name) => page().getByRole('combobox', { name, exact: true });
    const press = () => page().getByRole('button', { name: 'Validate', exact: true }).click();
    const validate = (data) => body().fill(JSON.stringify(data)).then(press);
    async function pick(name, option) {
      await field(name).click();
      await page().getByRole('option', { name: option, exact: true }).click();
    }

    beforeAll(() => tab('Playground'));

    test('tries a partial route on a picked entry and locale, and its address reopens all of that', async () => {
      await shop().store('product', { name: 'Teapot', files: [shop().file.id] });
      await pick('Validator', id('product'));
      await pick('Try as', 'PUT /api/products/:id');
      await page().getByRole('textbox', { name: 'Find by title or id' }).fill('teap');
      await shown('1 in the list');
      await pick('Stored entry', 'Teapot');
      await validate({ stock: 6 });
      await shown(/^Valid$/);
      expect(await textOf(page().getByRole('list', { name: 'Not covered here' }))).toMatch(
        /signed in.*Strapi’s own checks/,
      );

      await pick('Locale', 'fr');
      await shown('Validate a body to see');
      await press();
      const errors = await cellsOf(page(), 'Errors');
      expect(errors.map(([name]) => name)).toEqual(['name', 'files']);
      await screenshot(page(), 'shop-playground');

      await page().reload();
      await field('Stored entry').getByText('Teapot').waitFor();
      expect(await body().inputValue()).toBe('{"stock":6}');
      await press();
      expect(await cellsOf(page(), 'Errors')).toEqual(errors);
    });

    test('names a rule as it is written, and drops a verdict once the body is edited', async () => {
      await pick('Validator', id('seo'));
      await pick('Try as', `A write of ${uidOf('leaflet')}`);
      await validate({ seo: { title: 'Far too long' } });
      expect(await cellsOf(page(), 'Errors')).toEqual([['seo.title', 'max_chars', expect.any(String)]]);
      await body().press('Space');
      await shown('Validate a body to see');
    });

    test('keeps the body for the way back, by the button or by the menu', async () => {
      await body().fill('{"kept":1}');
      await page().getByRole('link', { name: 'Media Library' }).first().click();
      await page().getByRole('heading', { name: 'Media Library' }).first().waitFor();
      await page().goBack();
      expect(await body().inputValue()).toBe('{"kept":1}');
      expect(decodeURIComponent(page().url())).toContain('{"kept":1}');

      await page().goForward();
      await page().getByRole('heading', { name: 'Media Library' }).first().waitFor();
      await page().getByRole('link', { name: 'Request validator' }).click();
      await page().getByRole('tab', { name: 'Playground' }).click();
      await pick('Validator', id('seo'));
      await page().waitForURL(/kept/);
      expect(await body().inputValue()).toBe('{"kept":1}');
    });

    test('reopens a body that is longer than a server takes in an address, and speaks the panel’s language', async () => {
      const long = '{"files":1}'.padEnd(40_000);
      await pick('Validator', id('product'));
      await body().fill(long);
      await page().waitForURL(/files/);
      // The browser's own language stays English.
      await page().evaluate(() => localStorage.setItem('strapi-admin-language', 'fr'));
      await page().reload();
      expect(await body().inputValue()).toBe(long);
      await press();
      const errors = await cellsOf(page(), 'Errors');
      await page().evaluate(() => localStorage.setItem('strapi-admin-language', 'en'));
      expect(errors).toEqual([['name', 'required', 'Nom est obligatoire']]);
    });
  });

  test('at 390 px nothing is wider than the window, and no cell is narrow', async () => {
    await page().setViewportSize({ width: 390, height: 800 });
    await tab('Validators');
    await page().locator(`nav a[href$=".ticket"]`).click();
    for (const name of ['Validators', 'Routes', 'Playground']) {
      await tab(name);
      if (name === 'Playground') {
        await page().getByRole('textbox', { name: 'Body' }).fill('{}');
        await page().getByRole('button', { name: 'Validate', exact: true }).click();
      }
      await panel().locator('td').first().waitFor();
      const { right, narrowest } = await page().evaluate(() => {
        const boxes = (selector) =>
          [...document.querySelectorAll(selector)]
            .map((one) => one.getBoundingClientRect())
            .filter(({ width }) => width > 0);
        return {
          right: Math.max(
            ...boxes('[role=tab], [role=tabpanel] :is(td, a, code, p, input, textarea, button, [role=combobox])').map(
              (box) => box.right,
            ),
          ),
          narrowest: Math.min(...boxes('[role=tabpanel] td').map((box) => box.width)),
        };
      });
      await screenshot(page(), `narrow-${name.toLowerCase()}`);
      expect([name, right <= 390, narrowest > 200]).toEqual([name, true, true]);
    }
  });
}
