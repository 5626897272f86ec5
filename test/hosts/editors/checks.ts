import request from 'supertest';
import { adminOf, banner, POST, post, POSTS, shownOf, SITE, TAG } from './app';

const explorer = (action, more = {}) => ({
  action: `plugin::content-manager.explorer.${action}`,
  subject: POST,
  ...more,
});

/** Publishing in one round, and the route of the Checks panel, on Strapi 5. */
export function checksSuite(host) {
  const send = (...args) => host().send(...args);
  const create = async (data, as = send) => (await as('post', POSTS, data).expect(201)).body.data.documentId;
  const fields = (problems) => problems?.map(({ field, validation }) => `${field}:${validation}`);
  async function check(form, as = send) {
    const { body } = await as('post', '/validator/checks', { uid: POST, ...form }).expect(200);
    return { save: fields(body.save), publish: fields(body.publish), warnings: fields(body.warnings) };
  }

  describe('Publish', () => {
    const broken = { title: 'Tiny', contact: null, code: null, lead: 'Short', zone: [banner('/', null)] };
    const ALL = [
      'title: Headline must have at least 5 characters',
      'contact: Say who answers questions.',
      'lead: lead must have at least 10 characters',
      'code: code is required',
      'zone.0.heading: heading is required',
    ];

    test('reports the draft’s rules, those of publishing and Strapi’s own in one round', async () => {
      const id = await create(post());
      for (const path of [`${POSTS}/actions/publish`, `${POSTS}/${id}/actions/publish`]) {
        const answer = await send('post', path, post(broken)).expect(400);
        expect(shownOf(answer).sort()).toEqual([...ALL].sort());
        expect(answer.body.error.message).toMatch(/^Not published\. Headline must/);
      }
    });

    test('counts the stored fields that were not sent, and a value that Strapi wants unique', async () => {
      const taken = post();
      await send('post', `${POSTS}/actions/publish`, taken).expect(200);
      const id = await create(post({ code: taken.code }));
      const answer = await send('post', `${POSTS}/${id}/actions/publish`, { title: 'Tiny' });
      expect(shownOf(answer)).toEqual([ALL[0], 'code: code is already taken']);
    });

    test('adds the rules to a refusal of Strapi’s own', async () => {
      const answer = await send('post', `${POSTS}/actions/publish`, post({ lead: 'x'.repeat(41), contact: null }));
      expect(shownOf(answer)).toEqual(['lead: lead must have at most 40 characters', ALL[1]]);
    });

    test('names the field that a rule reads by its own name too', async () => {
      const answer = await send(
        'post',
        `${POSTS}/actions/publish`,
        post({ seo: { canonical: 'https://example.com' } }),
      );
      expect(shownOf(answer)).toEqual(['note: note is required when canonical is given']);
    });
  });

  describe('the live check', () => {
    test('tells what would refuse a save from what would refuse publishing, and from advice', async () => {
      expect(await check({ data: { title: 'Tiny', zone: [banner('/'), banner('/'), banner('/')] } })).toEqual({
        save: ['title:min', 'zone:max'],
        publish: ['contact:required', 'code:required'],
        warnings: ['lead:required'],
      });
      expect(await check({ data: post() })).toEqual({ save: [], publish: [], warnings: [] });
    });

    test.each([
      [{}],
      [{ title: ' Tiny ' }],
      [{ contact: null }],
      [{ code: null }],
      [{ lead: 'x'.repeat(41) }],
      [{ lead: 'Short' }],
      [{ lead: null }],
      [{ meta: '{"color":"red"}' }],
      [{ zone: [banner('x')] }],
      [{ zone: [banner('/', null)] }],
    ])('foretells the answers of Save and Publish to %j', async (changes) => {
      const data = post();
      const documentId = await create(data);
      await send('post', `${POSTS}/${documentId}/actions/publish`, data).expect(200);
      const { save, publish } = await check({ documentId, data: { ...data, ...changes } });
      const refusalOf = async (...args) =>
        fields((await send(...args, { ...data, ...changes })).body.error?.details.errors ?? []);
      expect(await refusalOf('put', `${POSTS}/${documentId}`)).toEqual(save);
      expect(await refusalOf('post', `${POSTS}/${documentId}/actions/publish`)).toEqual([...save, ...publish]);
    });

    test('judges a copy, a new locale and a single type as what they are', async () => {
      const data = post();
      const documentId = (await send('post', `${POSTS}/actions/publish`, data).expect(200)).body.data.documentId;
      expect((await check({ documentId, data })).save).toEqual([]);
      expect(await check({ documentId, clone: true, data })).toMatchObject({
        save: ['title:available'],
        publish: ['code:available'],
      });

      await host().app.run((strapi) =>
        strapi.plugin('i18n').service('locales').create({ code: 'it', name: 'Italian' }),
      );
      expect((await check({ documentId, locale: 'it', data: { code: 'it' } })).publish).toEqual(['contact:required']);
      expect(await check({ uid: SITE, data: { name: 'x' } })).toEqual({ save: ['name:min'], warnings: [] });
    });

    test('shows an old fault of a type without drafts as a warning, since it refuses nothing', async () => {
      const { documentId } = await host().app.run(
        (strapi, uid) =>
          strapi.db.query(uid).create({ data: { name: 'x', documentId: 'old', publishedAt: new Date() } }),
        TAG,
      );
      expect(await check({ uid: TAG, documentId, data: { name: 'x', colour: 'red' } })).toEqual({
        save: ['colour:hexColor'],
        warnings: ['name:min'],
      });
    });

    test('writes nothing', async () => {
      const documentId = await create(post());
      await host().app.run((strapi) => {
        strapi.statements = [];
        strapi.db.connection.on('query', (strapi.noteStatement = ({ sql }) => strapi.statements.push(sql)));
      });
      await check({ documentId, data: post({ zone: [banner('/')] }) });
      const statements = await host().app.run(
        (strapi) => (strapi.db.connection.off('query', strapi.noteStatement), strapi.statements),
      );
      expect(statements.filter((sql) => sql.includes('posts')).length).toBeGreaterThan(0);
      expect(statements.filter((sql) => !/^(select|with|begin|commit)/i.test(sql))).toEqual([]);
    });

    test('needs the permission to update that entry, or to create one', async () => {
      const { app } = host();
      const properties = { fields: ['title', 'code', 'contact', 'lead'], locales: ['en'] };
      const mine = { properties, conditions: ['admin::is-creator'] };
      const author = await adminOf(app, 'author', [
        explorer('create', { properties }),
        explorer('read', mine),
        explorer('update', mine),
      ]);
      const reviser = await adminOf(app, 'reviser', [explorer('update', { properties })]);
      const reader = await adminOf(app, 'reader', [explorer('read', { properties })]);
      const [own, other] = [await create(post(), author), await create(post())];
      const statuses = async (as) => {
        const ask = (documentId) => as('post', '/validator/checks', { uid: POST, documentId, data: {} });
        return [(await ask(undefined)).status, (await ask(own)).status, (await ask(other)).status];
      };
      expect(await statuses(author)).toEqual([200, 200, 403]);
      expect(await statuses(reviser)).toEqual([403, 200, 200]);
      expect(await statuses(reader)).toEqual([403, 403, 403]);
      await request(app.url).post('/validator/checks').send({ uid: POST, data: {} }).expect(401);
      // Save would drop a field that the role may not write.
      expect((await check({ documentId: own, data: { meta: { color: 'red' } } }, author)).save).toEqual([]);
    });

    test('refuses what is no form of a type with rules', async () => {
      const statusOf = async (form) => (await send('post', '/validator/checks', form)).status;
      for (const form of [
        {},
        { uid: POST },
        { uid: POST, data: [] },
        { uid: POST, data: {}, documentId: { $ne: '' } },
        { uid: POST, data: {}, locale: ['en'] },
        { uid: POST, data: {}, locale: '*' },
        { uid: POST, data: { zone: [null] } },
        { uid: POST, data: { zone: [7] } },
        { uid: POST, data: { seo: 'x' } },
      ]) {
        expect([form, await statusOf(form)]).toEqual([form, 400]);
      }
      expect(await statusOf({ uid: 'api::plain.plain', data: {} })).toBe(404);
      expect(await statusOf({ uid: POST, data: { zone: [{ __component: 'nope' }, {}] } })).toBeLessThan(500);
      expect((await send('get', '/validator/setup')).body.types.sort()).toEqual([POST, SITE, TAG]);
    });
  });
}
