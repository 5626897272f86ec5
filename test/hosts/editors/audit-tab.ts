import request from 'supertest';
import { adminOf, banner, POST, post, POSTS } from './app';

/** The routes of the page's Audit tab. */
export function auditTabSuite(host) {
  describe('the audit tab', () => {
    const sliceFor = async (as, query = '') => (await as('get', `/validator/audit/${POST}${query}`).expect(200)).body;
    const read = { action: 'plugin::content-manager.explorer.read', subject: POST };
    const properties = { fields: ['title', 'code', 'contact', 'lead'], locales: ['en'] };

    test('counts by rule for every viewer, and lists only the entries that each may read', async () => {
      const { app, send } = host();
      const mine = { ...read, properties, conditions: ['admin::is-creator'] };
      const create = { ...read, action: 'plugin::content-manager.explorer.create', properties };
      const writer = await adminOf(app, 'writer', ['plugin::validator.read', create, mine]);
      const blind = await adminOf(app, 'blind', ['plugin::validator.read']);
      const untitled = await adminOf(app, 'untitled', [
        'plugin::validator.read',
        { ...read, properties: { ...properties, fields: ['code'] } },
      ]);
      await app.run((strapi, uid) => strapi.db.query(uid).deleteMany({}), POST);
      const { documentId } = (
        await writer('post', POSTS, post({ title: 'By the writer', contact: null, lead: null })).expect(201)
      ).body.data;
      await app.run(
        (strapi, uid, all) =>
          strapi
            .plugin('validator')
            .service('validator')
            .withoutValidation(async () => {
              for (const data of all) await strapi.documents(uid).create({ data });
            }),
        POST,
        [post(), post({ title: 'By a script', contact: null, zone: [banner('a'), banner('b')] })],
      );

      const counts = {
        checked: 3,
        refused: 2,
        warned: 1,
        rules: [
          { field: 'contact', validation: 'required', warning: false, entries: 2 },
          { field: 'lead', validation: 'required', warning: true, entries: 1 },
          { field: 'zone.*.CTAs.*.URL', validation: 'regex', warning: false, entries: 1 },
        ],
      };
      const titles = [];
      for (const as of [send, writer, blind, untitled]) {
        const slice = await sliceFor(as);
        expect(slice).toMatchObject(counts);
        titles.push(slice.entries.map(({ title }) => title));
      }
      expect(titles).toEqual([
        ['By the writer', 'By a script'],
        ['By the writer'],
        [],
        [documentId, expect.stringMatching(/^\w{24}$/)],
      ]);

      const { entries, next } = await sliceFor(send);
      expect(entries[1].errors[1]).toMatchObject({
        place: 'zone 1 (Banner) › CTAs 1',
        message: 'URL must be in the expected format',
      });
      expect(await sliceFor(send, `?after=${next}`)).toEqual({
        checked: 0,
        refused: 0,
        warned: 0,
        rules: [],
        entries: [],
      });
      expect((await sliceFor(send, '?links=1')).entries).toHaveLength(1);
      expect((await send('get', '/validator/audit')).body).toContainEqual({
        uid: POST,
        name: 'post',
        single: false,
        total: 3,
      });
    });

    test('needs the permission for the page, a type with rules and whole numbers', async () => {
      const { app, send } = host();
      const outsider = await adminOf(app, 'outsider', [{ ...read, properties }]);
      for (const path of ['/validator/audit', `/validator/audit/${POST}`]) {
        await request(app.url).get(path).expect(401);
        await outsider('get', path).expect(403);
      }
      await send('get', '/validator/audit/api::plain.plain').expect(404);
      await send('get', `/validator/audit/${POST}?after[$ne]=1`).expect(400);
    });
  });
}
