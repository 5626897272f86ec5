import request from 'supertest';
import { adminOf, banner, POST, post, POSTS, TAG } from './app';

/** The routes of the page's Audit tab. */
export function auditTabSuite(host) {
  describe('the audit tab', () => {
    const AUDIT = `/validator/audit/${POST}`;
    const answerFor = async (as, path = AUDIT) => (await as('get', path).expect(200)).body;
    const read = { action: 'plugin::content-manager.explorer.read', subject: POST };
    const properties = { fields: ['title', 'code', 'contact', 'lead'], locales: ['en'] };
    const brief = ({ title, severity, errors, warnings }) => [
      `${title}: ${severity}`,
      ...[...errors, ...warnings].map(({ field, rule, version }) => `${field} ${rule} ${version}`),
    ];

    /** Calls the Document Service, without the rules. */
    const unchecked = (action, params, uid = POST) =>
      host().app.run(
        (strapi, uid, action, params) =>
          strapi
            .plugin('validator')
            .service('validator')
            .withoutValidation(() => strapi.documents(uid)[action](params)),
        uid,
        action,
        params,
      );

    beforeEach(async () => {
      for (const uid of [POST, TAG]) await host().app.run((strapi, uid) => strapi.db.query(uid).deleteMany({}), uid);
    });

    test('lists, counts and checks again only the types, entries and fields that the viewer may read', async () => {
      const { app, send } = host();
      const mine = { ...read, properties, conditions: ['admin::is-creator'] };
      const create = { ...read, action: 'plugin::content-manager.explorer.create', properties };
      const writer = await adminOf(app, 'writer', ['plugin::validator.read', create, mine]);
      const blind = await adminOf(app, 'blind', ['plugin::validator.read']);
      const untitled = await adminOf(app, 'untitled', [
        'plugin::validator.read',
        { ...read, properties: { ...properties, fields: ['code'] } },
      ]);
      const own = (await writer('post', POSTS, post({ title: 'By the writer', contact: null })).expect(201)).body.data;
      await unchecked('create', { data: post({ lead: null }) });
      const data = post({ title: 'By a script', meta: { color: 'red' }, zone: [banner('a')] });
      const { documentId } = await unchecked('create', { data });

      const seenBy = async (as) => {
        const { checked, entries } = await answerFor(as);
        const types = await answerFor(as, '/validator/audit');
        const again = await answerFor(as, `${AUDIT}/${documentId}?locale=en`);
        return {
          totals: as === send ? types.filter(({ uid }) => uid === POST) : types,
          checked: [checked, again.checked],
          entries: entries.map(brief),
        };
      };
      const totals = (total) => [{ uid: POST, name: 'post', single: false, hasDrafts: true, total }];
      const ofWriter = ['By the writer: error', 'contact required draft'];
      expect(await seenBy(send)).toEqual({
        totals: totals(3),
        checked: [3, 1],
        entries: [
          ofWriter,
          [expect.stringMatching(/^Post number \d+: warning$/), 'lead required draft'],
          ['By a script: error', 'meta.color hex_color draft', 'zone.0.CTAs.0.URL regex draft'],
        ],
      });
      expect(await seenBy(writer)).toEqual({ totals: totals(1), checked: [1, 0], entries: [ofWriter] });
      expect(await seenBy(blind)).toEqual({ totals: [], checked: [0, 0], entries: [] });
      expect(await seenBy(untitled)).toEqual({
        totals: totals(3),
        checked: [3, 1],
        entries: [own.documentId, documentId].map((id) => [`${id}: error`, ' restricted draft']),
      });

      const { entries, next } = await answerFor(send);
      expect(entries[2].errors[1].message).toBe('zone 1 (Banner) › CTAs 1: URL must be in the expected format');
      expect(await answerFor(send, `${AUDIT}?after=${next}`)).toEqual({ checked: 0, entries: [] });
      // Not even where a slice ends tells of another entry.
      expect((await answerFor(writer)).next).toBe(own.id);
    });

    test('leaves out the locales that the viewer may not read', async () => {
      const { app, send } = host();
      const english = await adminOf(app, 'english', ['plugin::validator.read', { ...read, properties }]);
      const { documentId } = await unchecked('create', { data: post({ contact: null }) });
      const french = { ...post({ contact: null }), documentId, locale: 'fr', publishedAt: null };
      await app.run((strapi, uid, data) => strapi.db.query(uid).create({ data }), POST, french);
      const localesFor = async (as, path?) => (await answerFor(as, path)).entries.map(({ locale }) => locale);
      expect([await localesFor(send), await localesFor(english)]).toEqual([['en', 'fr'], ['en']]);
      const again = `${AUDIT}/${documentId}?locale=fr`;
      expect([await localesFor(send, again), await localesFor(english, again)]).toEqual([['fr'], []]);
    });

    test('says of each problem whether the draft has it, the live version or both', async () => {
      const data = post({ title: 'Half mended', contact: 'nobody', lead: 'Short' });
      const { documentId } = await unchecked('create', { data, status: 'published' });
      await unchecked('update', { documentId, data: { contact: 'desk@example.com', code: null } });
      expect((await answerFor(host().send)).entries.map(brief)).toEqual([
        ['Half mended: live', 'lead min both', 'code required draft', 'contact email live'],
      ]);

      await unchecked('create', { data: { name: 'No' } }, TAG);
      expect((await answerFor(host().send, `/validator/audit/${TAG}`)).entries.map(brief)).toEqual([
        ['No: live', 'name min live'],
      ]);
    });

    test('needs the permission for the page, a type with rules and a place that a slice gave', async () => {
      const { app, send } = host();
      const outsider = await adminOf(app, 'outsider', [{ ...read, properties }]);
      for (const path of ['/validator/audit', AUDIT, `${AUDIT}/abc`]) {
        await request(app.url).get(path).expect(401);
        await outsider('get', path).expect(403);
      }
      await send('get', '/validator/audit/api::plain.plain').expect(404);
      for (const query of ['?after[$ne]=1', '?after=-1', '?after=99999999999', '/abc?locale[$ne]=en'])
        await send('get', AUDIT + query).expect(400);
    });
  });
}
