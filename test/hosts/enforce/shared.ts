/** What holds on Strapi 4 and 5 alike. */
import { ARTICLE, failures, lookupsDuring, NOTE, SITE, USER } from './app';

/**
 * `blog()` gives the running app. `service` calls the version's own: each of its functions takes a uid, and options with
 * `published` and `unchecked`. `idOf` gives the id by which the API names an entry.
 */
export function sharedBehaviour(blog, service, idOf) {
  const good = (more = {}) => ({ title: 'A good title', category: idOf(blog().seeded.category), ...more });
  const create = (data, options) => service.create(ARTICLE, data, options);
  const update = (entry, data, options) => service.update(ARTICLE, entry, data, options);
  const legacy = (data) => create(good(data), { published: true, unchecked: true });
  const untouched = { connect: [], disconnect: [] };

  describe('drafts', () => {
    test('may leave required fields blank, at any depth, but not break other rules', async () => {
      expect(await failures(create({ title: '', kind: 'review', links: [{}], seo: {} }))).toEqual([]);
      expect(await failures(create({ title: 'Hi' }))).toEqual(['title:min']);
    });

    test('are judged whole when published, and stay drafts', async () => {
      const draft = await create({ kind: 'review', links: [{ url: 'https://example.com' }] });
      const blank = ['title:required', 'rating:requiredWhen', 'category:required', 'links.0.label:required'];
      expect(await failures(service.publish(ARTICLE, draft))).toEqual(blank);
      expect(await failures(update(draft, { extra: 'x' }, { published: true }))).toEqual(blank);
      expect(await service.isPublished(ARTICLE, draft)).toBe(false);

      await update(draft, good({ rating: 4, links: [] }));
      await service.publish(ARTICLE, draft);
      expect(await service.isPublished(ARTICLE, draft)).toBe(true);
    });

    test('do not exist in a type without draft and publish', async () => {
      expect(await failures(service.create(NOTE, {}))).toEqual(['text:required']);
    });

    test('a bulk publish is refused as a whole, and names the entry', async () => {
      // The last takes the longest to check, so it is still on its way when the second is refused.
      const slow = good({
        slug: 'slow',
        cover: blog().seeded.png.id,
        blocks: [{ __component: 'blog.quote', text: 'Quote' }],
      });
      const entries = [await create(good()), await create({ title: null }), await create(slow)];
      const { status, body } = await service.bulkPublish(ARTICLE, entries);
      expect([status, body.error.details.entry]).toEqual([400, { id: idOf(entries[1]) }]);
      expect(blog().output()).not.toContain('could not be validated');
      for (const entry of entries) expect(await service.isPublished(ARTICLE, entry)).toBe(false);

      expect((await service.bulkPublish(ARTICLE, [entries[0], entries[2]])).status).toBe(200);
      expect(await service.isPublished(ARTICLE, entries[2])).toBe(true);
    });
  });

  describe('updates', () => {
    test('report only what they change, even when everything is sent back', async () => {
      const entry = await legacy({ title: 'Old', links: [{ label: 'x', url: 'nope' }], meta: { 'a.b': 1 } });
      const { title, links, meta } = await service.read(ARTICLE, entry);
      expect(await failures(update(entry, { extra: 'one' }, { published: true }))).toEqual([]);
      expect(await failures(update(entry, { title, links, meta, extra: 'two' }))).toEqual([]);
      expect(await failures(update(entry, { links: [{ label: 'x', url: 'nope' }] }))).toEqual([]);
      expect(await failures(update(entry, { title: 'New', meta: { 'a.b': 2 } }))).toEqual([
        'title:min',
        'meta.a.b:string',
      ]);
    });

    test('report a stored field whose rule depends on the change', async () => {
      const entry = await create(good({ motto: 'Some motto' }), { published: true });
      expect(await failures(update(entry, { kind: 'review' }, { published: true }))).toEqual(['rating:requiredWhen']);
      expect(await failures(update(entry, { title: 'Some motto' }))).toEqual(['motto:unlikeTitle']);
      await update(entry, { rating: 3 }, { published: true });
      expect(await failures(update(entry, { kind: 'review' }, { published: true }))).toEqual([]);
    });

    test('leave alone a custom rule that failed already', async () => {
      const entry = await legacy({ motto: 'A good title' });
      expect(await failures(update(entry, { extra: 'x' }))).toEqual([]);
    });

    test('take the variant from the stored entry, and judge a new one', async () => {
      const note = await service.create(NOTE, { text: 'a' });
      expect(await failures(service.update(NOTE, note, { kind: 'call' }))).toEqual(['phone:required']);
      await service.update(NOTE, note, { kind: 'call', phone: '1' });
      expect(await service.update(NOTE, note, { phone: '(11) 22' })).toMatchObject({ phone: '1122' });
    });

    test('do not collide with their own entry', async () => {
      const entry = await create(good({ slug: 'mine' }), { published: true });
      await update(entry, { slug: 'other' });
      expect(await failures(update(entry, { slug: 'mine' }, { published: true }))).toEqual([]);
      expect(await failures(create({ slug: 'mine' }))).toEqual(['slug:available']);
    });

    test('an entry that breaks a rule can be unpublished and deleted', async () => {
      const entry = await legacy({ title: 'Old', category: null });
      const url = `${ARTICLE}/${idOf(entry)}`;
      expect((await blog().admin('POST', `${url}/actions/unpublish`, {})).status).toBe(200);
      expect(await service.isPublished(ARTICLE, entry)).toBe(false);
      expect((await blog().admin('DELETE', url)).status).toBe(200);
      expect(await service.read(ARTICLE, entry)).toBeNull();
    });

    test('a clone is judged as a new entry', async () => {
      const entry = await create(good({ slug: 'original', summary: 'a', links: [{ label: 'x' }, { label: 'y' }] }));
      expect(await failures(service.clone(ARTICLE, entry, {}))).toEqual(['slug:available']);
      const bad = { slug: 'copy', links: [{}, { url: 'nope' }] };
      expect(await failures(service.clone(ARTICLE, entry, bad))).toEqual(['links.1.url:url']);
      const copy = await service.clone(ARTICLE, entry, { slug: 'copy', summary: 'a!', title: ' The copy ' });
      expect(copy).toMatchObject({ title: 'The copy', summary: 'a!' });
    });
  });

  test('a clone is judged by the relations that it will have', async () => {
    const [a, b, c] = blog().seeded.tags;
    const sponsor = await service.create('api::tag.tag', { name: 'live' }, { published: true });
    const entry = await create({ sponsor: idOf(sponsor), tags: [idOf(a)] });
    expect(await failures(service.clone(ARTICLE, entry, { sponsor: { id: a.id } }))).toEqual(['sponsor:exists']);
    expect(await failures(service.clone(ARTICLE, entry, { tags: { set: [a.id, b.id, c.id] } }))).toEqual(['tags:max']);
    expect(await failures(service.clone(ARTICLE, entry, { sponsor: untouched, tags: untouched }))).toEqual([]);
  });

  describe('a single type', () => {
    const put = (data) => blog().send('PUT', '/api/site', { data });

    test('is created, then updated', async () => {
      expect(await failures(put({}))).toEqual(['name:required']);
      expect(await failures(put({ name: 'Blog', opens: '2030-01-02' }))).toEqual([]);
      expect(await failures(put({ closes: '2030-01-01T00:00:00.000Z' }))).toEqual(['closes:after']);
    });

    test('takes dates and big integers as a service gives them', async () => {
      const { body } = await put({ name: 'Blog' });
      const write = (year, visits) =>
        blog().run(
          async (strapi, uid, id, year, visits) => {
            const data = { opens: new Date(year, 0, 2), closes: new Date(2040, 0, 1), visits: BigInt(visits) };
            await strapi.entityService.update(uid, id, { data });
          },
          SITE,
          body.data.id,
          year,
          visits,
        );
      expect(await failures(write(2010, 9))).toEqual(['opens:after', 'visits:min']);
      expect(await failures(write(2031, 10))).toEqual([]);
    });

    test('counts a polymorphic relation', async () => {
      const site = (await put({ name: 'Blog' })).body.data;
      const { category, tags } = blog().seeded;
      const first = { id: category.id, __type: 'api::category.category' };
      const second = { id: tags[0].id, __type: 'api::tag.tag' };
      expect(await failures(service.update(SITE, site, { featured: [first] }))).toEqual([]);
      expect(await failures(service.update(SITE, site, { featured: [first, second] }))).toEqual(['featured:max']);
      // Strapi 4 takes no operations there, and empties the field.
      const connected = await failures(service.update(SITE, site, { featured: { connect: [second] } }));
      expect(connected).toEqual(site.documentId ? ['featured:max'] : []);
    });
  });

  describe('components', () => {
    test('are judged in lists and dynamic zones', async () => {
      const blocks = [{ __component: 'blog.link' }, { __component: 'blog.quote', text: 'no' }];
      const data = { seo: { title: 'Far too long' }, links: [{}, {}, {}, { url: 'nope' }], blocks };
      expect(await failures(create(data))).toEqual([
        'seo.title:max',
        'links:max',
        'links.3.url:url',
        'blocks.1.text:min',
      ]);
    });

    test('keep their stored fields when they have an id, wherever they move', async () => {
      const entry = await legacy({ seo: { title: 'Kept' }, links: [{ label: 'a', url: 'nope' }, { label: 'b' }] });
      const { seo, links } = await service.read(ARTICLE, entry);
      const moved = { seo: { id: seo.id, description: 'x' }, links: [{ id: links[1].id }, { id: links[0].id }] };
      expect(await failures(update(entry, moved))).toEqual([]);
      const added = { seo: { description: 'x' }, links: [{ id: links[1].id }, { id: links[0].id }, {}] };
      expect(await failures(update(entry, added, { published: true }))).toEqual(
        expect.arrayContaining(['seo.title:required', 'links.2.label:required']),
      );
    });
  });

  describe('relations and media', () => {
    test('an untouched relation fails required on create, and passes on an entry that has one', async () => {
      const { send } = blog();
      const data = good({ category: untouched });
      expect(await failures(send('POST', '/api/articles', { data }))).toEqual(['category:required']);
      const entry = await create(good(), { published: true });
      expect((await send('PUT', `/api/articles/${idOf(entry)}`, { data })).status).toBe(200);
    });

    test.each([
      ['null', () => null],
      ['an empty set', () => ({ set: [] })],
      ['disconnect', (category) => ({ disconnect: [idOf(category)] })],
      ['disconnect by row id', (category) => ({ connect: [], disconnect: [{ id: String(category.id) }] })],
    ])('%s empties a required relation', async (_, input) => {
      const entry = await create(good(), { published: true });
      const data = { category: input(blog().seeded.category) };
      expect(await failures(update(entry, data, { published: true }))).toEqual(['category:required']);
    });

    test('a list counts by its result', async () => {
      const [a, b, c] = blog().seeded.tags;
      const entry = await create({ tags: [idOf(a), a.id, { id: b.id }] });
      expect(await failures(update(entry, { tags: { connect: [idOf(c)] } }))).toEqual(['tags:max']);
      expect(await failures(update(entry, { tags: { connect: [b.id] } }))).toEqual([]);
      expect(await failures(update(entry, { tags: { connect: [idOf(c)], disconnect: [idOf(a)] } }))).toEqual([]);
      expect((await service.read(ARTICLE, entry)).tags.map(({ name }) => name)).toEqual(['b', 'c']);
      expect(await failures(update(entry, { tags: [] }))).toEqual([]);
    });

    test('file rules judge the linked entry', async () => {
      const { png, huge, pdf } = blog().seeded;
      expect(await failures(create({ cover: pdf.id, gallery: [png, pdf] }))).toEqual(['cover:file', 'gallery:mimes']);
      expect(await failures(create({ cover: huge }))).toEqual(['cover:maxSize']);
      expect(await failures(create({ cover: png, gallery: [png.id] }))).toEqual([]);
      const stored = await create(good({ cover: pdf.id }), { unchecked: true });
      expect(await failures(update(stored, { cover: pdf }))).toEqual([]);
      expect(await failures(service.publish(ARTICLE, stored))).toEqual(['cover:file']);
    });
  });

  describe('transforms', () => {
    test('change what is written, and never what is stored', async () => {
      const entry = await create(good({ title: '  Padded  ', summary: 'a', links: [{ label: 'x' }] }));
      expect(entry).toMatchObject({ title: 'Padded', summary: 'a!', tone: 'plain' });

      await update(entry, { tone: 'formal' });
      const { summary, links } = await service.read(ARTICLE, entry);
      await update(entry, { summary, links: [{ label: 'y' }, ...links] });
      await service.publish(ARTICLE, entry);
      expect(await service.read(ARTICLE, entry)).toMatchObject({
        summary: 'a!',
        tone: 'formal',
        links: [{ label: 'y!' }, { label: 'x!' }],
      });
    });

    test('a field with omit is judged when it is sent', async () => {
      expect(await failures(service.create(NOTE, { text: 'a', terms: false }))).toEqual(['terms:accepted']);
      expect(await service.create(NOTE, { text: 'a', terms: true })).not.toHaveProperty('terms');
    });
  });

  describe('after a route has validated', () => {
    const post = (data, headers) => blog().send('POST', '/api/notes', { data: { terms: true, ...data } }, headers);
    const textOf = ({ body: { data } }) => (data.attributes ?? data).text;

    test('nothing is transformed or looked up again', async () => {
      let answer;
      expect(await lookupsDuring(blog(), 'once', async () => (answer = await post({ text: 'a', code: 'once' })))).toBe(
        1,
      );
      expect(textOf(answer)).toBe('a!');

      const put = () => blog().send('PUT', `/api/notes/${idOf(answer.body.data)}`, { data: { text: 'b', code: 'c2' } });
      expect(await lookupsDuring(blog(), 'c2', async () => (answer = await put()))).toBe(1);
      expect(textOf(answer)).toBe('b!');
    });

    test('what the controller changes is', async () => {
      await post({ text: 'a', code: 'taken' });
      const change = (data) => ({ 'x-change': JSON.stringify(data) });
      expect(textOf(await post({ text: 'a' }, change({ text: 'b' })))).toBe('b!');
      expect(await failures(post({ text: 'a', code: 'free' }, change({ code: 'taken' })))).toEqual(['code:available']);
      expect(await failures(post({ text: 'a' }, change({ text: null })))).toEqual(['text:required']);
    });

    test('a second write is looked up', async () => {
      expect(await failures(post({ text: 'a', code: 'twice' }, { 'x-twice': '1' }))).toEqual(['code:available']);
    });
  });

  describe('unknown and prohibited', () => {
    test('pass Strapi’s own keys and an editor’s untouched fields', async () => {
      const { admin } = blog();
      const form = { text: 'a', colour: null, pinned: false, seo: { title: 'x', __temp_key__: 'a0' } };
      expect(await failures(admin('POST', NOTE, form))).toEqual([]);

      const note = await service.create(NOTE, { ...form, colour: 'red', pinned: true }, { unchecked: true });
      const { seo, colour, pinned } = await service.read(NOTE, note);
      const saved = admin('PUT', `${NOTE}/${idOf(note)}`, { text: 'b', seo: { ...seo, title: 'y' }, colour, pinned });
      expect(await failures(saved)).toEqual([]);
      expect(await service.read(NOTE, note)).toMatchObject({ text: 'b!', colour: 'red', seo: { id: seo.id } });
    });

    test('strip drops a key that is no attribute, and refuses to lose one that is', async () => {
      expect(await failures(service.create(NOTE, { text: 'a', stray: 1 }))).toEqual([]);
      const data = { text: 'a', colour: 'red', pinned: true, seo: { description: 'x' } };
      expect(await failures(service.create(NOTE, data))).toEqual([
        'pinned:prohibited',
        'seo.description:unknown',
        'colour:unknown',
      ]);
    });
  });

  describe('users', () => {
    const auth = (action, body) => blog().send('POST', `/api/auth/${action}`, body);

    test('sign-up is validated', async () => {
      const account = { username: 'newcomer', email: 'new@example.com', password: 'short-1' };
      expect(await failures(auth('local/register', account))).toEqual(['password:min']);
      expect((await auth('local/register', { ...account, password: 'long-enough-1' })).status).toBe(200);
      expect((await auth('local', { identifier: 'newcomer', password: 'long-enough-1' })).status).toBe(200);
    });

    test('confirmed applies when the confirmation is sent', async () => {
      const account = { username: 'careful', email: 'careful@example.com', password: 'long-enough-1' };
      const create = (password_confirmation) => service.create(USER, { ...account, password_confirmation });
      expect(await failures(create('other'))).toEqual(['password:confirmed']);
      expect(await failures(create(account.password))).toEqual([]);
    });

    test('one who breaks a rule can be edited in the Content Manager', async () => {
      const { admin } = blog();
      const account = { username: 'eda', email: 'ed@example.com', password: 'weak-1' };
      const url = `${USER}/${idOf(await service.create(USER, account, { unchecked: true }))}`;
      const { body } = await admin('GET', url);
      const form = { ...(body.data ?? body), role: undefined, password: undefined, blocked: true };
      expect(await failures(admin('PUT', url, form))).toEqual([]);
      expect(await failures(admin('PUT', url, { ...form, username: 'eddy', password: 'weak-2' }))).toEqual([
        'password:min',
      ]);
    });

    test('one who breaks a rule can sign in and reset the password, whose hash is not judged', async () => {
      const account = { username: 'old', email: 'old@example.com', password: 'weak-1', provider: 'local' };
      const user = await service.create(USER, { ...account, confirmed: true }, { unchecked: true });
      expect((await auth('local', { identifier: 'old', password: 'weak-1' })).status).toBe(200);
      expect(await failures(service.update(USER, user, { email: 'older@example.com' }))).toEqual([]);

      await blog().run((strapi) => {
        strapi.plugin('email').provider = { send: async ({ text }) => void (strapi.lastMail = text) };
      });
      expect((await auth('forgot-password', { email: 'older@example.com' })).status).toBe(200);
      const [, code] = /code=(\w+)/.exec(await blog().run((strapi) => strapi.lastMail));
      const reset = (password) => auth('reset-password', { code, password, passwordConfirmation: password });
      expect(await failures(reset('weak-2'))).toEqual(['password:min']);
      expect((await reset('long-enough-2')).status).toBe(200);
      expect((await auth('local', { identifier: 'old', password: 'long-enough-2' })).status).toBe(200);
    });
  });

  describe('when there is no verdict', () => {
    const sql = (statement) =>
      blog().run(async (strapi, text) => void (await strapi.db.connection.raw(text)), statement);

    test('a failed lookup is a 503 whose cause is logged and not sent', async () => {
      await sql('alter table articles rename column slug to gone');
      const answer = await blog().send('POST', '/api/articles', { data: good({ slug: 'any' }) });
      await sql('alter table articles rename column gone to slug');
      const message = 'The request could not be checked. Try again later.';
      expect(answer).toEqual({
        status: 503,
        body: { data: null, error: { status: 503, name: 'ServiceUnavailableError', message, details: {} } },
      });
      expect(blog().output()).toMatch(/could not be validated: .*slug/);
    });

    test('a custom rule that throws stops the write', async () => {
      await expect(service.create(NOTE, { text: 'a', probe: 'throw' })).rejects.toMatchObject({ name: 'RuleError' });
    });
  });

  test('withoutValidation covers its own writes, and no others', async () => {
    const outcomes = await blog().run(async (strapi, uid) => {
      const write = () =>
        (strapi.documents?.(uid).create({ data: {} }) ?? strapi.entityService.create(uid, { data: {} })).then(
          () => 'written',
          (error) => error.name,
        );
      let release, leftRunning;
      const ended = new Promise((resolve) => (release = resolve));
      const { withoutValidation } = strapi.plugin('validator').service('validator');
      const inside = withoutValidation(() => {
        leftRunning = ended.then(write);
        return write();
      });
      const outcomes = await Promise.all([inside, write()]);
      release();
      return [...outcomes, await leftRunning];
    }, NOTE);
    expect(outcomes).toEqual(['written', 'ValidationError', 'ValidationError']);
  });
}
