import { verdict } from './client';

const TAKEN = [400, 'slug available'];

/** Lookups are made in the locale that Strapi writes, whatever else the request says. */
export function localeTests(t, version) {
  const page = (slug, locale) => ({ data: { slug, locale } });
  beforeAll(() =>
    t.app.run((strapi) => strapi.plugin('i18n').service('locales').create({ code: 'fr', name: 'French' })),
  );

  if (version !== 4) {
    test('a published document in two locales does not collide with itself', async () => {
      const { documentId } = (await t.post('/pages', page('about')).expect(201)).body.data;
      for (const locale of ['fr', 'en', 'fr'])
        await t.put(`/pages/${documentId}?locale=${locale}`, page('about')).expect(200);
      expect(await t.count('api::page.page', { documentId })).toBe(4);
      expect(verdict(await t.post('/pages', page('about')))).toEqual(TAKEN);
      expect(verdict(await t.post('/pages?locale=fr', page('about')))).toEqual(TAKEN);
    });

    test("the locale is the query's, after its transforms, and never that of data", async () => {
      await t.post('/pages', page('english')).expect(201);
      expect(verdict(await t.post('/pages', page('english', 'fr')))).toEqual(TAKEN);
      expect((await t.post('/pages?lang=fr', page('english')).expect(201)).body.data.locale).toBe('fr');
      expect((await t.post('/pages', page('other', 'fr')).expect(201)).body.data.locale).toBe('en');
    });
  } else {
    test('a new entry is in the locale of data, and an updated one stays in its own', async () => {
      await t.post('/pages', page('english')).expect(200);
      expect(verdict(await t.post('/pages?locale=fr', page('english')))).toEqual(TAKEN);
      await t.post('/pages', page('english', 'fr')).expect(200);

      await t.post('/pages', page('french', 'fr')).expect(200);
      const { id } = (await t.post('/pages', page('other', 'fr'))).body.data;
      expect(verdict(await t.put(`/pages/${id}?locale=en`, page('french', 'en')))).toEqual(TAKEN);
      await t.put(`/pages/${id}`, page('other')).expect(200);
    });
  }
}
