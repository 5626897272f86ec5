import { keyOf, refusal, startHost } from '../business/app';
import { filesOf, PDF } from '../protect/files';
import { startPostgres } from '../support/databases';
import { LISTENER, takeEvents } from '../support/failures';
import { BOOT_TIMEOUT, databaseFiles } from '../support/strapi';
import { uidOf } from '../verdicts/schemas';
import { pathOf, POST, SUBJECT } from './app';

const briefOf = (errors) => errors.map(({ field, validation }) => `${field}:${validation}`);

// The user service of 5.20 goes around the Document Service.
describe.each([
  ['5.54 on PostgreSQL', 5, startPostgres],
  ['5.20 on SQLite', '5.20', undefined],
  ['4.26 on SQLite', 4, undefined],
])('Strapi %s:', (_, version, start) => {
  let database, host, posts;
  beforeAll(async () => {
    database = await start?.();
    const subjects = [SUBJECT, { files: database && databaseFiles(database) }];
    host = await startHost(version, subjects, `${LISTENER}, limits: { timeout: 1500 }`);
    posts = host.type('post');
  }, BOOT_TIMEOUT);
  afterAll(() => host?.stop().finally(database?.stop));
  beforeEach(() => takeEvents(host));

  const heard = async () =>
    (await takeEvents(host)).map(({ outcome, action, errors }) => [outcome, action, ...briefOf(errors)].join(' '));
  const valid = { title: 'Title', summary: 'Summary' };

  test('a write is stored as it was sent, and reported', async () => {
    const post = await posts.create({ title: ' a ', tags: [2, 1] });
    expect(await posts.stored(post)).toMatchObject({ title: ' a ', tags: [2, 1] });
    expect(await takeEvents(host)).toEqual([
      {
        ...{ outcome: 'reported', validator: pathOf('post'), uid: POST, action: 'create', documentId: post.documentId },
        errors: [{ field: 'title', validation: 'min', message: expect.any(String) }],
        writer: { kind: 'app', roles: [] },
      },
    ]);
    await posts.unchecked.create({ title: 'a' });
    expect(await heard()).toEqual([]);
  });

  test('a validator on the route and under enforce reports once', async () => {
    const { body } = await host.type('note').rest(host.ann, 'post', undefined, { title: ' a ' });
    expect((body.data.attributes ?? body.data).title).toBe(' a ');
    expect(await takeEvents(host)).toMatchObject([
      { outcome: 'reported', route: 'POST /api/notes', uid: uidOf('note'), writer: { kind: 'user', id: host.ann.id } },
    ]);
  });

  test.each(['throws', 'query'])('a write goes ahead when a rule fails: %s', async (code) => {
    expect(await posts.stored(await posts.create({ ...valid, code }))).toMatchObject({ code });
    expect([await heard(), host.output()]).toEqual([[], expect.stringContaining(`${POST} went ahead unchecked`)]);
  });

  test('allow, protect and the other side of a relation only report', async () => {
    const [authors, deeds] = [host.type('author'), host.type('deed')];
    const [author, other] = [await authors.create({ name: 'Ann' }), await authors.create({ name: 'Bob' })];
    const post = await posts.create({ ...valid, author: keyOf(author) }, { published: true });
    const deed = await deeds.create({ author: keyOf(author) });

    await authors.update(author, { name: null });
    const events = await takeEvents(host);
    expect(events).toMatchObject([
      { outcome: 'reported', validator: pathOf('post'), uid: uidOf('author'), errors: [{ validation: 'protect' }] },
    ]);
    expect(JSON.stringify(events)).not.toContain(valid.title);
    await authors.update(other, { deeds: [keyOf(deed)] });
    await posts.delete(post);
    expect(await heard()).toEqual(['reported update deeds:immutable', 'reported delete :allow']);
    expect([
      await authors.stored(author),
      await deeds.stored(deed, ['author']),
      await posts.stored(post),
    ]).toMatchObject([{ name: null }, { author: { name: 'Bob' } }, null]);
  });

  test('a component has its own mode', async () => {
    const [strict, lax] = [host.type('strict'), host.type('lax')];
    const one = await strict.create({ title: '&', part: { text: ' a ' } });
    const two = await lax.create({ title: ' a ', part: { text: ' abc ' } });
    expect([await strict.stored(one, ['part']), await lax.stored(two, ['part'])]).toMatchObject([
      { title: '&amp;', part: { text: ' a ' } },
      { title: ' a ', part: { text: 'abc' } },
    ]);
    expect(await refusal(strict.create({ title: 'Too long', part: { text: 'a' } }))).toEqual(['title:max']);
    expect(await refusal(lax.create({ title: 'a', part: { text: 'a' } }))).toEqual(['part.text:min']);
    expect(
      (await takeEvents(host)).map(({ outcome, validator, errors }) => [outcome, validator, ...briefOf(errors)]),
    ).toEqual([
      ['reported', pathOf('author', 'soft'), 'part.text:min'],
      ['reported', pathOf('lax'), 'title:min'],
      ['refused', pathOf('strict'), 'title:max'],
      ['refused', pathOf('author', 'hard'), 'part.text:min'],
    ]);
  });

  test('an update warns of what it changes', async () => {
    const memos = host.type('memo');
    const memo = await memos.create({ title: 'Title', hint: 'a' });
    await memos.update(memo, { title: 'Other' });
    await memos.update(memo, { hint: 'b' });
    await memos.admin(host.owner, 'put', `/${keyOf(memo)}`, { title: 'a', hint: 'c' }).expect(400);
    expect(await heard()).toEqual(['warned create hint:min', 'warned update hint:min', 'refused update title:min']);
  });

  test('users are written and removed', async () => {
    const names = await host.run(async (strapi) => {
      const users = strapi.plugin('users-permissions').service('user');
      const { id, username } = await users.add({ username: 'cyd', email: 'cyd@example.com' });
      return [username, (await users.edit(id, { username: 'dan' })).username, (await users.remove({ id })).username];
    });
    expect(names).toEqual(['cyd', 'dan', 'dan']);
    expect(await heard()).toEqual([
      'reported create username:min',
      'reported update username:min',
      'reported delete :allow',
    ]);
  });

  test('files are added, described and removed', async () => {
    const { add, send, library } = filesOf(() => host);
    const { id } = await add(PDF);
    await send(`/upload?id=${id}`, [], { fileInfo: { caption: ' a ' } }).expect(200);
    expect((await library()).rows).toMatchObject([{ id, caption: ' a ' }]);
    await host.owner('post', '/upload/actions/bulk-delete', { fileIds: [id] }).expect(200);
    expect((await library()).rows).toEqual([]);
    expect(await heard()).toEqual([
      'reported create file:file',
      'reported update caption:min',
      'reported delete :allow',
    ]);
  });

  test('the audit lists its failures, and calls no listener', async () => {
    const post = await posts.unchecked.create({ title: 'a' });
    expect([await posts.audit(post), await heard()]).toEqual([['title:min', 'summary:required'], []]);
  });

  test('a bulk publish goes ahead', async () => {
    const post = await posts.create({ title: 'Title' });
    await posts
      .admin(host.owner, 'post', '/actions/bulkPublish', { [version === 4 ? 'ids' : 'documentIds']: [keyOf(post)] })
      .expect(200);
    expect(await heard()).toEqual(['reported publish summary:required']);
  });

  if (version === 4) {
    test('a file that comes with an entry is reported once', async () => {
      const sent = host.type('memo').rest(host.token, 'post').field('data', '{ "title": "Title" }');
      const { body } = await sent.attach('files.scan', PDF.content, PDF.name).expect(200);
      expect((await host.type('memo').stored(body.data, ['scan'])).scan.name).toBe(PDF.name);
      expect(await heard()).toEqual(['reported create file:file']);
    });
    return;
  }

  test('Publish, which saves first, reports once', async () => {
    await posts.admin(host.owner, 'post', '/actions/publish', { title: 'a' }).expect(200);
    expect(await heard()).toEqual(['reported create title:min summary:required']);
  });

  test('Checks lists its failures as warnings, and no dialog counts them', async () => {
    async function checks(name, data) {
      const { body } = await host.owner('post', '/validator/checks', { uid: uidOf(name), data }).expect(200);
      return [body.save, body.publish ?? [], body.warnings].map(briefOf);
    }
    expect(await checks('post', { title: 'a' })).toEqual([[], [], ['title:min', 'summary:required']]);
    expect(await checks('post', { ...valid, code: 'throws' })).toEqual([[], [], []]);
    expect(await checks('lax', { title: 'a', part: { text: 'a' } })).toEqual([['part.text:min'], [], ['title:min']]);
    const documentIds = [keyOf(await posts.unchecked.create({ title: 'a' }))];
    expect((await host.owner('post', '/validator/checks/selection', { uid: POST, documentIds })).body).toEqual([]);
    expect(await heard()).toEqual([]);
  });

  test('Routes and Validators show the mode', async () => {
    const { routes, validators } = (await host.owner('get', '/validator/overview').expect(200)).body;
    const create = (name) => routes.find(({ id }) => id === `POST /api/${name}s`);
    expect(['note', 'lax', 'strict'].map(create)).toMatchObject([
      { status: 'reported' },
      { status: 'partly', reporting: [pathOf('lax')] },
      { status: 'enforced', reporting: [pathOf('author', 'soft')] },
    ]);
    expect(validators.find(({ id }) => id === pathOf('post')).mode).toBe('report');
  });

  /** Creates one entry for each code, side by side in one transaction, and gives the codes that are stored. */
  async function inOneTransaction(strapi, uid, title, codes, rollsBack) {
    let writes;
    await strapi.db
      .transaction(async () => {
        writes = codes.map((code) => strapi.documents(uid).create({ data: { title, code } }));
        await (rollsBack ? writes[0].then(() => Promise.reject(new Error('Undone.'))) : Promise.all(writes));
      })
      .catch((error) => rollsBack || Promise.reject(error));
    await Promise.allSettled(writes);
    return (await strapi.db.query(uid).findMany({ where: { title } })).map(({ code }) => code).sort();
  }

  test('a query that fails or stalls costs the caller’s transaction no write', async () => {
    const codes = ['fine', 'fine', 'query', 'raw', 'slow', 'stalls'];
    expect(await host.run(inOneTransaction, POST, 'Together', codes)).toEqual(codes);
  });

  test('a write that is still being judged does not outlive a rollback', async () => {
    expect(await host.run(inOneTransaction, POST, 'Undone', ['fine', 'slow'], true)).toEqual([]);
  });
});
