/** What stops a write besides the entry's own rules: Checks foresees it, and the refusal says it in one round. */
import { addEntry } from '../admin-page/edit-view';
import { explorer } from '../rights/app';
import { BOOT_TIMEOUT, startStrapi } from '../support/strapi';
import { drafts, enforced, relation, string, uidOf } from '../verdicts/schemas';
import { adminOf, shownOf } from './app';

const [STORY, ROOM, TALK, HOOKED] = ['story', 'room', 'talk', 'hooked'].map(uidOf);
const USER = 'plugin::users-permissions.user';

const files = {
  ...enforced(
    'story',
    {
      title: string,
      code: { ...string, unique: true },
      lead: { ...string, required: true },
      room: relation('manyToOne', 'room'),
    },
    { rules: { title: 'min:3|available:title,story' } },
    drafts,
  ),
  ...enforced('room', { name: string, capacity: { type: 'integer' } }, { rules: { capacity: 'min:1' } }, drafts),
  ...enforced(
    'talk',
    { title: string, guests: { type: 'integer' }, seats: { type: 'integer' }, room: relation('manyToOne', 'room') },
    { protect: true, rules: { guests: 'lte:room.capacity', seats: 'max_sum:5,seats,talk,scope=title' } },
    drafts,
  ),
  ...enforced('hooked', { title: string }, { rules: { title: 'min:3' } }),
  'src/api/hooked/content-types/hooked/lifecycles.js': 'module.exports = { beforeCreate() {} };',
  'src/extensions/users-permissions/config/validators.json': {
    validators: { user: { enforce: USER, rules: { username: 'alpha_dash' } } },
  },
};

const entries = (uid) => `/content-manager/collection-types/${uid}`;
const linesOf = (problems) => problems?.map(({ field, message }) => `${field}: ${message}`);
const live = { status: 'published' };

describe.each([5, '5.20'])('on Strapi %s', (version) => {
  let app, send;
  const check = async (form, as = send) => (await as('post', '/validator/checks', form).expect(200)).body;

  beforeAll(async () => {
    app = await startStrapi({ version, files });
    send = await adminOf(app, 'owner');
  }, BOOT_TIMEOUT);

  afterAll(() => app?.stop());

  test('a user without a role, or with a taken name or address', async () => {
    const role = { connect: [{ id: 1 }], disconnect: [] };
    const sound = { username: 'first', email: 'first@example.com', password: 'Secret-pass-1', role };
    expect((await check({ uid: USER, data: sound })).save).toEqual([]);
    await send('post', entries(USER), sound).expect(201);

    const BAD_NAME = 'username: username may hold only letters, digits, dashes and underscores';
    for (const [changes, expected] of [
      [
        { username: 'a b c', email: 'new@example.com', role: { connect: [], disconnect: [] } },
        [BAD_NAME, 'role: role is required'],
      ],
      [{ username: 'a b c', email: 'FIRST@example.com' }, [BAD_NAME, 'email: email is already taken']],
      [{ email: 'new@example.com' }, ['username: username is already taken']],
      [{ username: 'a b c', email: 'new@example.com' }, [BAD_NAME]],
    ]) {
      const data = { ...sound, ...changes };
      expect(linesOf((await check({ uid: USER, data })).save)).toEqual(expected);
      expect(shownOf(await send('post', entries(USER), data).expect(400))).toEqual(expected);
    }
  });

  test('a link to an entry that is gone', async () => {
    const data = { title: 'x', room: { connect: [{ id: 99, documentId: 'gone' }], disconnect: [] } };
    const GONE = 'room: room must refer to something that exists';
    const expected = ['title: title must have at least 3 characters', GONE];
    expect(linesOf((await check({ uid: STORY, data })).save)).toEqual(expected);
    expect(shownOf(await send('post', entries(STORY), data).expect(400))).toEqual(expected);
    expect(shownOf(await send('post', entries(STORY), { ...data, title: 'Sound' }).expect(400))).toEqual([GONE]);
  });

  test('an entry that is gone itself is not called ready', () =>
    send('post', '/validator/checks', { uid: STORY, documentId: 'gone', data: {} }).expect(404));

  test('a value that only a published version holds, and a bulk publish past the schema’s `unique`', async () => {
    const holder = await addEntry(app, STORY, { title: 'Old title', code: 'A', lead: 'Lead' }, live);
    await addEntry(app, STORY, { title: 'New title', code: 'B' }, { documentId: holder });
    const HELD = 'is already taken. The published version of “New title” has this value.';
    const data = { title: 'Old title' };
    expect(linesOf((await check({ uid: STORY, data })).save)).toEqual([`title: title ${HELD}`]);
    expect(shownOf(await send('post', entries(STORY), data))).toEqual([`title: title ${HELD}`]);
    expect(shownOf(await send('post', entries(STORY), { title: 'New title' }))).toEqual([
      'title: title is already taken',
    ]);

    const documentIds = [
      await addEntry(app, STORY, { title: 'Harmless', code: 'C', lead: 'Lead' }),
      await addEntry(app, STORY, { title: 'Rival', code: 'A', lead: 'Lead' }),
    ];
    const { body } = await send('post', `${entries(STORY)}/actions/bulkPublish`, { documentIds }).expect(400);
    expect(body.error.message).toBe(`Nothing was published. “Rival” – code ${HELD}`);
    const foreseen = await send('post', '/validator/checks/selection', { uid: STORY, documentIds }).expect(200);
    expect(foreseen.body).toEqual(body.error.details.entries);
  });

  test('a protected entry that publishing would break', async () => {
    const documentId = await addEntry(app, ROOM, { name: 'Hall', capacity: 10 }, live);
    const talk = await addEntry(app, TALK, { title: 'Crowded', guests: 8, room: documentId }, live);
    const { save, publish } = await check({ uid: ROOM, documentId, data: { capacity: 5 } });
    expect(save).toEqual([]);
    expect(publish).toMatchObject([{ validation: 'protect', entries: [{ uid: TALK, id: talk, title: 'Crowded' }] }]);
    const { body } = await send('post', `${entries(ROOM)}/${documentId}/actions/publish`, { capacity: 5 }).expect(400);
    expect(body.error.details.entries).toEqual(publish[0].entries);

    await send('put', `${entries(ROOM)}/${documentId}`, { capacity: 5 }).expect(200);
    const { body: refused } = await send('post', '/validator/checks/selection', {
      uid: ROOM,
      documentIds: [documentId],
    });
    expect(refused).toMatchObject([{ title: 'Hall', errors: [{ validation: 'protect' }] }]);
    expect((await check({ uid: ROOM, documentId, data: { capacity: 8 } })).publish).toEqual([]);
  });

  test('a share that is lowered, but still too large to publish', async () => {
    await addEntry(app, TALK, { title: 'Full', seats: 4 });
    for (const [published, status] of [
      [undefined, 400],
      [2, 400],
      [4, 200],
    ]) {
      const first = published && (await addEntry(app, TALK, { title: 'Full', seats: published }, live));
      const documentId = await addEntry(app, TALK, { title: 'Full', seats: 4 }, first ? { documentId: first } : {});
      const { save, publish } = await check({ uid: TALK, documentId, data: { seats: 3 } });
      expect([published, save.length, publish.length]).toEqual([published, 0, status === 400 ? 1 : 0]);
      await send('post', `${entries(TALK)}/${documentId}/actions/publish`, { seats: 3 }).expect(status);
    }
  });

  test('a role that may not publish, may only publish, or may not see a required field', async () => {
    const documentId = await addEntry(app, STORY, { title: 'For roles', lead: 'Lead' });
    const form = { uid: STORY, documentId, data: { title: 'x', lead: 'Lead' } };
    const all = ['title', 'code', 'lead'];
    const writer = await adminOf(app, 'writer', explorer(STORY, all, [], ['read', 'update']));
    expect(await check(form, writer)).toMatchObject({ maySave: true, mayPublish: false, save: [{ field: 'title' }] });

    // Its Publish button ignores the form, and publishes the stored draft.
    const publisher = await adminOf(app, 'publisher', explorer(STORY, all, [], ['read', 'publish']));
    expect(await check(form, publisher)).toMatchObject({ maySave: false, mayPublish: true, save: [], publish: [] });
    await publisher('post', `${entries(STORY)}/${documentId}/actions/publish`, form.data).expect(200);

    // The edit view takes the field that it is not given for an empty one.
    const blinkered = await adminOf(app, 'blinkered', explorer(STORY, ['title']));
    const { publish } = await check({ ...form, data: { title: 'For roles' } }, blinkered);
    expect(linesOf(publish)).toEqual([': Someone with more rights must finish this entry.']);
    expect(await check({ ...form, clone: true })).toMatchObject({ maySave: true, mayPublish: false });
  });

  test('it says so where the app has a hook', async () => {
    const isUnsure = async (uid) => (await check({ uid, data: {} })).unsure;
    expect([await isUnsure(HOOKED), await isUnsure(STORY)]).toEqual([true, false]);
  });

  test('a selection must be one, and the role’s to publish', async () => {
    const statusOf = async (body, as = send) => (await as('post', '/validator/checks/selection', body)).status;
    for (const body of [
      {},
      { uid: STORY },
      { uid: STORY, documentIds: [{ $ne: '' }] },
      { uid: STORY, documentIds: [], locale: 1 },
    ])
      expect([body, await statusOf(body)]).toEqual([body, 400]);
    expect(await statusOf({ uid: STORY, documentIds: [] }, await adminOf(app, 'stranger', []))).toBe(403);
  });
});
