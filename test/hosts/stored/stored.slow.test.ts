import { failures } from '../enforce/app';
import { BOOT_TIMEOUT } from '../support/strapi';
import { queriesDuring, startStored, uidOf } from './app';

describe.each([5, '5.61', '5.20', 4])('on Strapi %s', (version) => {
  let app;
  beforeAll(async () => (app = await startStored(version)), BOOT_TIMEOUT);
  afterAll(() => app?.stop());

  const idOf = (entry) => entry.documentId ?? entry.id;
  const on5 = (...args) => version !== 4 && test(...args);
  // The REST API of 5.20 itself refuses a component's `id`, and a link with a `locale`.
  const unless520 = (...args) => version !== '5.20' && test(...args);
  const isRecent = version === 5 || version === '5.61';
  const onRecent = (...args) => isRecent && test(...args);
  const untouched = { connect: [], disconnect: [] };

  /** The REST API of one content type. */
  function rest(name) {
    const post = (data, query = '') => app.send('POST', `/api/${name}s${query}`, { data });
    const put = (entry, data, query = '') => app.send('PUT', `/api/${name}s/${idOf(entry)}${query}`, { data });
    const read = (entry, key) =>
      app.run(
        async (strapi, uid, where, key) => (await strapi.db.query(uid).findOne({ where, populate: true }))[key],
        uidOf(name),
        entry.documentId ? { documentId: entry.documentId } : { id: entry.id },
        key,
      );
    async function create(data, query) {
      const { body } = await post(data, query);
      expect(body.error).toBeUndefined();
      return body.data;
    }
    return { post, put, read, create };
  }

  const documents = (name, action, params) =>
    app.run((strapi, uid, action, params) => strapi.documents(uid)[action](params), uidOf(name), action, params);

  describe.each(['routed', 'enforced'])('where it is %s', (side) => {
    const api = (name) => rest(`${name}-${side}`);
    const event = (data) => ({ venue: 'Hall', ...data });

    test('blank text is stored as null', async () => {
      const { create, read } = api('buyer');
      const entry = await create({ age: '', note: ' ', seo: { title: '' } });
      expect([await read(entry, 'age'), await read(entry, 'note'), (await read(entry, 'seo')).title]).toEqual([
        null,
        null,
        null,
      ]);
    });

    test('an exclusion reads the stored entry, and leaves what is stored alone', async () => {
      const { create, put, read } = api('buyer');
      const entry = await create({ kind: 'company', vat: '1234' });
      expect(await failures(put(entry, { vat: 'x' }))).toEqual(['vat:digits']);
      expect(await failures(put(entry, { vat: '4321' }))).toEqual([]);
      expect(await failures(put(entry, { kind: 'person', vat: 'x' }))).toEqual([]);
      expect(await failures(put(entry, { vat: 'y', seo: { title: 'too long', description: 'kept' } }))).toEqual([]);
      expect(await read(entry, 'vat')).toBe('4321');
      expect(await read(entry, 'seo')).toMatchObject({ title: null, description: 'kept' });
    });

    test('a stored value is judged when a write ends its exclusion', async () => {
      const { create, put } = api('buyer');
      const entry = await create({ kind: 'person' });
      await app.run(
        (strapi, uid, id) => strapi.db.query(uid).update({ where: { id }, data: { vat: 'x', age: 1 } }),
        uidOf(`buyer-${side}`),
        entry.id,
      );
      expect(await failures(put(entry, { note: 'a' }))).toEqual([]);
      expect(await failures(put(entry, { kind: 'company' }))).toEqual(['vat:digits']);
    });

    test('a relation counts by its result', async () => {
      const { post, put, create } = api('link');
      const [a, b, c] = app.seeded.tags.map(idOf);
      const category = idOf(app.seeded.cat);
      const entry = await create({ category: { connect: [category] }, tags: { connect: [a] } });
      expect(await failures(put(entry, { tags: { connect: [b, c] } }))).toEqual(['tags:max']);
      expect(await failures(put(entry, { tags: { connect: [b, c], disconnect: [a] }, category: untouched }))).toEqual(
        [],
      );

      for (const empty of [{ connect: [] }, []]) {
        expect(await failures(post({ category: empty }))).toEqual(['category:required']);
      }
      expect(await failures(put(entry, { category: { disconnect: [category] } }))).toEqual(['category:required']);
      expect(await failures(post({ category: 999 }))).toEqual(['category:exists']);
    });

    unless520(
      'strip keeps the keys by which Strapi knows a component, and default keeps what that has stored',
      async () => {
        const { put, read, create } = api('strip');
        const entry = await create({
          seo: { description: 'Kept' },
          blocks: [{ __component: 'parts.quote', text: 'ok' }],
        });
        const { id } = await read(entry, 'seo');
        expect(await failures(put(entry, { seo: { id, title: 'New' } }))).toEqual([]);
        expect(await read(entry, 'seo')).toEqual({ id, title: 'New', description: 'Kept' });
      },
    );

    on5('an update that creates a locale is not partial', async () => {
      const { put, create } = api('locale');
      const entry = await create({ title: 'Home' });
      expect(await failures(put(entry, { body: 'Bonjour' }, '?locale=fr'))).toEqual(['title:required']);
      expect(await failures(put(entry, { title: 'Accueil' }, '?locale=fr'))).toEqual([]);
      expect(await failures(put(entry, { body: 'Bonjour' }, '?locale=fr'))).toEqual([]);
    });

    test('an update that creates a single type is not partial', async () => {
      const put = (data) => failures(app.send('PUT', `/api/single-${side}`, { data }));
      expect(await put({ body: 'a' })).toEqual(['title:required']);
      expect(await put({ title: 'a' })).toEqual([]);
      expect(await put({ body: 'a' })).toEqual([]);
    });

    test('a rule reads the stored value of a field that is not sent', async () => {
      const { put, create } = api('event');
      const entry = await create(event({ starts: '2030-01-02T00:00:00Z', ends: '2030-01-03T00:00:00Z' }));
      expect(await failures(put(entry, { ends: '2030-01-01T00:00:00Z' }))).toEqual(['ends:after']);
      expect(await failures(put(entry, { starts: '2030-01-04T00:00:00Z' }))).toEqual(['ends:after']);
      expect(await failures(put(entry, { featured: true }))).toEqual(['banner:requiredWhen']);
    });

    test('a stored value picks the case, for its transforms too', async () => {
      const { put, read, create } = api('event');
      const entry = await create(event({ kind: 'call' }));
      expect(await failures(put(entry, { phone: '1-2' }))).toEqual(['phone:digits']);
      expect(await failures(put(entry, { phone: '12-34' }))).toEqual([]);
      expect([await read(entry, 'phone'), await read(entry, 'kind')]).toEqual(['1234', 'call']);
    });

    test.each([
      [{ featured: 1 }, ['banner:requiredWhen']],
      [{ starts: '2030-01-01T10:00:00Z', ends: '2030-01-01T12:00' }, ['ends:after']],
      [{ seats: 3 }, []],
      [{ seats: '10' }, ['seats:max']],
      [{ seats: 'many' }, ['seats:max']],
      // Strapi 4 stores the text as text.
      [{ meta: '{"color":" #fff "}' }, version === 4 ? ['meta:object'] : []],
      [{ meta: '{"color":"red"}' }, [version === 4 ? 'meta:object' : 'meta.color:hexColor']],
    ])('%j is judged as it is stored', async (data, expected) => {
      expect(await failures(api('event').post(event(data)))).toEqual(expected);
    });

    on5('a field that is hidden is not required', async () => {
      const { post, put, create } = api('event');
      expect(await failures(post({ kind: 'live' }))).toEqual(['venue:required']);
      expect(await failures(put(await create({ kind: 'online' }), { kind: 'live' }))).toEqual(['venue:required']);
    });

    test('operations that link nothing erase a file', async () => {
      const { put, post, create } = api('cover');
      const { id } = app.seeded.png;
      expect(await failures(put(await create({ cover: id }), { cover: untouched }))).toEqual(['cover:required']);
      expect(await failures(post({ cover: { connect: [id] } }))).toEqual(['cover:required']);
    });

    on5('a target must be published in the locale that is linked', async () => {
      const { post } = api('live');
      for (const status of ['draft', 'published']) {
        expect(await failures(post({ section: 'english' }, `?status=${status}`))).toEqual([]);
        expect(await failures(post({ section: 'english' }, `?status=${status}&locale=fr`))).toEqual(['section:exists']);
      }
    });

    on5('a link to a draft is not published, and the message says so', async () => {
      const { post } = api('filed');
      const { body } = await post({ section: 'draft' });
      expect(body.error.details.errors).toMatchObject([
        { field: 'section', validation: 'required', message: expect.stringContaining('not published') },
      ]);
      expect(await failures(post({ section: 'draft' }, '?status=draft'))).toEqual([]);
      // The draft is stored too, with both.
      expect(await failures(post({ section: 'english', others: ['english', 'draft'] }))).toEqual(['others:max']);
    });

    onRecent('disconnect unlinks in one locale', async () => {
      const { put, create } = api('word');
      const entry = await create({ words: [{ documentId: 'first', locale: 'fr' }] });
      const swap = (first) => failures(put(entry, { words: { disconnect: [first], connect: ['second'] } }));
      expect(await swap('first')).toEqual(['words:max']);
      expect(await swap({ documentId: 'first', locale: 'fr' })).toEqual([]);
    });

    on5('a new locale has the shared components and media where Strapi copies them', async () => {
      const { put, create } = api('shared');
      const entry = await create({ seo: { title: 'a' }, cover: app.seeded.png.id });
      const expected = isRecent ? [] : ['seo:required', 'cover:required'];
      expect(await failures(put(entry, { title: 'Accueil' }, '?locale=fr'))).toEqual(expected);
    });

    on5('operations on shared media take the place of that copy, and link nothing in a new locale', async () => {
      const { put, create } = api('shared');
      const cover = app.seeded.png.id;
      const entry = await create({ seo: { title: 'a' }, cover });
      const sending = (cover) => failures(put(entry, { seo: { title: 'a' }, cover }, '?locale=fr'));
      expect(await sending({ connect: [cover] })).toEqual(['cover:required']);
      expect(await sending(cover)).toEqual([]);
    });
  });

  describe('a route', () => {
    test('keeps its rules on the form in which a link is sent', async () => {
      const { post, put, create } = rest('spelt-routed');
      const [a, b] = app.seeded.tags.map(({ id }) => id);
      const category = { id: app.seeded.cat.id };
      const entry = await create({ category, tags: { connect: [a] }, others: [a, b] });
      expect(await failures(post({ category: category.id }))).toEqual(['category:object']);
      expect(await failures(post({ category, tags: { connect: ['x'] } }))).toEqual(['tags.connect.0:integer']);
      expect(await failures(put(entry, { tags: { connect: [b] } }))).toEqual(['tags:max']);
    });

    test('refuses an empty list that a rule wants items in, and reports nothing that is only stored', async () => {
      const { post, put } = rest('least-routed');
      expect(await failures(post({ tags: [] }))).toEqual(['tags:min']);
      const entry = await app.run(
        (strapi, uid) => strapi.db.query(uid).create({ data: { slug: 'a', publishedAt: new Date() } }),
        uidOf('least-routed'),
      );
      expect(await failures(put(entry, { tags: { connect: [app.seeded.tags[0].id] } }))).toEqual([]);
      expect(await failures(put(entry, { slug: 'a' }))).toEqual(['slug:prohibited']);
    });

    test('does not rely on a value that it strips', async () => {
      const { put, create } = rest('strip-routed');
      const entry = await create({ banner: 'a' });
      await app.run(
        (strapi, uid, id) => strapi.db.query(uid).update({ where: { id }, data: { featured: true } }),
        uidOf('strip-routed'),
        entry.id,
      );
      expect(await failures(put(entry, { featured: false, banner: null }))).toEqual(['banner:requiredWhen']);
    });

    test('does not count a link that the caller may not make', async () => {
      const { body } = await rest('secret-routed').post({ vault: app.seeded.vault.id });
      // Strapi 5 refuses it, and Strapi 4 would drop it.
      const refusal =
        version === 4 ? { details: { errors: [{ validation: 'required' }] } } : { message: 'Invalid key vault' };
      expect(body.error).toMatchObject(refusal);
    });

    test('lets an alias replace the stored value that picks a case', async () => {
      const { put, read, create } = rest('event-routed');
      const entry = await create({ kind: 'call', venue: 'Hall' });
      expect(await failures(put(entry, { type: 'mail', phone: '1' }))).toEqual([]);
      expect(await read(entry, 'kind')).toBe('mail');
    });

    test('that creates may be partial', async () => {
      expect(await failures(rest('whole-routed').post({ body: 'b' }))).toEqual([]);
    });

    test('that is not partial wants a required field to be sent', async () => {
      const { put, create } = rest('whole-routed');
      expect(await failures(put(await create({ title: 'a' }), { body: 'b' }))).toEqual(['title:required']);
    });
  });

  describe('enforce', () => {
    test('gives the service a validator with the types of the attributes', async () => {
      const [example, { valid }] = await app.run((strapi) => {
        const { get } = strapi.plugin('validator').service('validator');
        const { example, validateSync } = get('api.cat.config.validators.typedEnforced');
        return [example(), validateSync({ seats: 3, open: true, day: '2030-01-01', tags: [1], seo: {} })];
      });
      expect([example, valid]).toEqual([
        {
          seats: expect.any(Number),
          open: expect.any(Boolean),
          day: expect.stringMatching(/^\d{4}-/),
          tags: expect.any(Array),
          seo: expect.any(Object),
        },
        true,
      ]);
    });

    test('keeps the stored key of a JSON attribute that is excluded, and blank text that is sent back', async () => {
      const { create, put, read } = rest('buyer-enforced');
      const entry = await create({ meta: { code: '12' } });
      await app.run(
        (strapi, uid, id) => strapi.db.query(uid).update({ where: { id }, data: { note: '' } }),
        uidOf('buyer-enforced'),
        entry.id,
      );
      expect(await failures(put(entry, { kind: 'person', note: '', meta: { code: 'x', a: 1 } }))).toEqual([]);
      expect([await read(entry, 'meta'), await read(entry, 'note')]).toEqual([{ code: '12', a: 1 }, '']);
    });

    on5('leaves a copy what its source has', async () => {
      const { create, read } = rest('strip-enforced');
      const { documentId } = await create({ seo: { description: 'Kept' } });
      const copy = await documents('strip-enforced', 'clone', { documentId, data: { seo: { title: 'Copy' } } });
      expect(await read(copy, 'seo')).toMatchObject({ title: 'Copy', description: 'Kept' });
    });

    on5('lets a middleware of the app query once a publish is over', async () => {
      const { documentId } = await documents('lean-enforced', 'create', { data: { title: 'a' } });
      const outcome = await app.run(
        async (strapi, uid, documentId) => {
          await strapi.db.transaction(() => strapi.documents(uid).publish({ documentId }));
          strapi.release();
          return strapi.later;
        },
        uidOf('lean-enforced'),
        documentId,
      );
      expect(outcome).toBe('counted');
    });

    test('guards every way in which users-permissions writes a user, with the field errors', async () => {
      const good = { username: 'careful', email: 'careful@example.com', password: 'long-enough-1' };
      const bad = { ...good, username: 'abc' };
      expect(await failures(app.send('POST', '/api/auth/local/register', bad))).toEqual(['username:min']);
      expect(await failures(app.send('POST', '/api/users', { ...bad, role: 1 }))).toEqual(['username:min']);

      const { jwt, user } = (await app.send('POST', '/api/auth/local/register', good)).body;
      expect(await failures(app.send('PUT', `/api/users/${user.id}`, { username: 'abc' }))).toEqual(['username:min']);
      const change = (password) => {
        const body = { currentPassword: good.password, password, passwordConfirmation: password };
        return failures(app.send('POST', '/api/auth/change-password', body, { authorization: `Bearer ${jwt}` }));
      };
      expect(await change('short-1')).toEqual(['password:min']);
      expect(await change('long-enough-2')).toEqual([]);
    });
  });

  describe('queries beyond those of an unvalidated twin', () => {
    const full = () => ({
      title: 'a',
      seo: { title: 'a' },
      cover: app.seeded.png.id,
    });

    async function extra(name, side, data, query = '') {
      const counts = [];
      for (const { create, put } of [rest(`${name}-twin`), rest(`${name}-${side}`)]) {
        const entry = await create(full());
        counts.push([
          await queriesDuring(app, () => create(full())),
          await queriesDuring(app, () => put(entry, data, query)),
        ]);
      }
      return { create: counts[1][0] - counts[0][0], update: counts[1][1] - counts[0][1] };
    }

    test.each([
      // On Strapi 5 this update publishes the whole draft, which has to be locked.
      ['lean', 'enforced', { title: 'b' }, version === 4 ? 1 : 2],
      ['lean', 'routed', { title: 'b' }, 0],
      ['lean', 'routed', { seo: { title: 'b' } }, 0],
      ['locale', 'enforced', { title: 'b' }, 1],
      ['locale', 'routed', { title: 'b' }, 0],
      ['locale', 'routed', { body: 'b' }, 1],
    ])('%s, %s, updating %j: none on a create and at most %i on the update', async (name, side, data, most) => {
      const { create, update } = await extra(name, side, data);
      expect(create).toBeLessThanOrEqual(0);
      expect(update).toBeLessThanOrEqual(most);
    });

    on5('an update of a column of a draft makes none', async () => {
      expect((await extra('lean', 'enforced', { title: 'b' }, '?status=draft')).update).toBe(0);
    });
  });
});
