import { addEntry } from '../admin-page/edit-view';
import { adminOf } from '../editors/app';
import { BOOT_TIMEOUT } from '../support/strapi';
import { CASE, explorer, MEMO, SHELF, startRights, STORED, VAULT, WRITTEN } from './app';

const RESTRICTED = 'Someone with more rights must finish this entry.';
const UNTOLD = 'This is not accepted, because of something that you may not read.';
const MARKERS = new RegExp(`${STORED}|${WRITTEN}`, 'i');

const entries = (uid) => `/content-manager/collection-types/${uid}`;

let app, clerk, owner, ids;

beforeAll(async () => {
  ({ app, clerk, owner } = await startRights(5));
  const shelf = await addEntry(app, SHELF, { name: 'Top', embargoOpen: false });
  const map = { [`${STORED} key`]: 'no number' };
  const vault = await addEntry(app, VAULT, {
    name: STORED,
    capacity: 2,
    embargoMap: map,
    embargoStage: 'embargoed',
    shelf,
  });
  const hidden = {
    embargoNote: `${STORED} is a note that goes on for far too long to pass`,
    embargoMap: map,
    embargoText: `# ${STORED} heading`,
    embargoKind: 'embargoed',
    embargoCode: STORED,
    seo: { headline: 'Fine', embargoWords: 'embargoed' },
    links: [{ embargoUrl: STORED }, { embargoUrl: STORED }],
  };
  const published = { status: 'published' };
  ids = {
    shelf,
    vault,
    live: await addEntry(app, CASE, { title: 'Live', embargoCode: STORED, embargoKind: 'embargoed' }, published),
    faulty: await addEntry(app, CASE, { title: 'echo', summary: 'Hi', guests: 3, vault, shelf, ...hidden }),
    objecting: await addEntry(app, CASE, { title: 'Objecting', embargoNote: 'object' }),
    exploding: await addEntry(app, CASE, { title: 'Exploding', embargoNote: 'explode' }),
    memo: await addEntry(app, MEMO, { title: STORED, map }),
  };
}, BOOT_TIMEOUT);

afterAll(() => app?.stop());

const trial = (name, documentId) => [
  'post',
  '/validator/playground',
  { validator: `api.${name}.config.validators.main`, documentId, status: 'published', body: {} },
];

/** Each gives findings. The super admin's answer shows that there was something to hide. */
const CALLS = {
  Checks: () => ['post', '/validator/checks', { uid: CASE, documentId: ids.faulty, data: {} }],
  'Checks, of an objection': () => ['post', '/validator/checks', { uid: CASE, documentId: ids.objecting, data: {} }],
  'Checks, of a copy': () => ['post', '/validator/checks', { uid: MEMO, documentId: ids.memo, clone: true, data: {} }],
  'Checks, of another’s entry': () => ['post', '/validator/checks', { uid: MEMO, documentId: ids.memo, data: {} }],
  'Checks, of a hidden type': () => ['post', '/validator/checks', { uid: VAULT, documentId: ids.vault, data: {} }],
  'Checks, of the other side': () => [
    'post',
    '/validator/checks',
    { uid: SHELF, documentId: ids.shelf, data: { vaults: [] } },
  ],
  'the publishing dialog': () => ['post', '/validator/checks/selection', { uid: CASE, documentIds: [ids.faulty] }],
  'the dialog, of another’s entry': () => [
    'post',
    '/validator/checks/selection',
    { uid: MEMO, documentIds: [ids.memo] },
  ],
  'the audit': () => ['get', `/validator/audit/${CASE}`],
  'the audit of a hidden type': () => ['get', `/validator/audit/${VAULT}`],
  'the audit of others’ entries': () => ['get', `/validator/audit/${MEMO}`],
  'the audit of one entry': () => ['get', `/validator/audit/${CASE}/${ids.faulty}`],
  'the audit of another’s entry': () => ['get', `/validator/audit/${MEMO}/${ids.memo}`],
  'the Playground': () => trial('case', ids.faulty),
  'the Playground’s list of a hidden type': () => [
    'get',
    '/validator/playground/entries?validator=api.vault.config.validators.main',
  ],
  'the Playground, of another’s entry': () => trial('memo', ids.memo),
  'the Playground’s list of entries': () => [
    'get',
    '/validator/playground/entries?validator=api.memo.config.validators.main',
  ],
  Save: () => ['put', `${entries(CASE)}/${ids.faulty}`, { summary: 'Ho', guests: 4 }],
  Publish: () => ['post', `${entries(CASE)}/${ids.faulty}/actions/publish`, {}],
  'Publish, of an objection': () => ['post', `${entries(CASE)}/${ids.objecting}/actions/publish`, {}],
  'Publish, of another’s entry': () => ['post', `${entries(MEMO)}/${ids.memo}/actions/publish`, {}],
  'a bulk publish': () => [
    'post',
    `${entries(CASE)}/actions/bulkPublish`,
    { documentIds: [ids.faulty, ids.objecting] },
  ],
  'a bulk publish of another’s': () => ['post', `${entries(MEMO)}/actions/bulkPublish`, { documentIds: [ids.memo] }],
  'a clone': () => ['post', `${entries(MEMO)}/clone/${ids.memo}`, {}],
  Duplicate: () => ['post', `${entries(MEMO)}/auto-clone/${ids.memo}`, {}],
  Unpublish: () => ['post', `${entries(CASE)}/${ids.live}/actions/unpublish`, {}],
  Delete: () => ['delete', `${entries(CASE)}/${ids.faulty}`],
  'a bulk delete': () => ['post', `${entries(CASE)}/actions/bulkDelete`, { documentIds: [ids.faulty] }],
  'a delete that `protect` refuses': () => ['delete', `${entries(SHELF)}/${ids.shelf}`],
  'a write from a relation’s other side': () => ['put', `${entries(SHELF)}/${ids.shelf}`, { vaults: [] }],
  'a controller that catches the refusal': () => ['post', '/relay', { documentId: ids.faulty }],
};

test.each(Object.keys(CALLS))('%s tells a role nothing that it may not read', async (name) => {
  const [all, told] = [await owner(...CALLS[name]()), await clerk(...CALLS[name]())];
  expect(all.text).toMatch(MARKERS);
  expect(told.text).not.toMatch(MARKERS);
  expect(told.status).toBeLessThan(500);
  // A write is refused all the same.
  if (all.status === 400) expect(told.status).toBe(400);
});

test('those are all of the plugin’s routes, and the rest tell nothing that is stored', async () => {
  const paths = await app.run((strapi) =>
    strapi.plugin('validator').routes.admin.routes.map(({ path }) => `/validator${path}`),
  );
  const called = Object.values(CALLS).map((call) => call()[1].split('?')[0]);
  const others = paths.filter(
    (path) => !called.some((one) => new RegExp(`^${path.replace(/:\w+/g, '[^/]+')}$`).test(one)),
  );
  expect(others).toEqual(['/validator/overview', '/validator/audit', '/validator/setup']);
  for (const path of others) expect((await clerk('get', path).expect(200)).text).not.toMatch(new RegExp(STORED, 'i'));
});

test('an exception goes to the log alone', async () => {
  for (const as of [owner, clerk]) {
    const answers = [
      await as('post', '/validator/checks', { uid: CASE, documentId: ids.exploding, data: {} }),
      await as('post', '/validator/checks/selection', { uid: CASE, documentIds: [ids.exploding] }),
      await as('post', `${entries(CASE)}/${ids.exploding}/actions/publish`, {}),
    ];
    expect(answers.map(({ status, text }) => [status, MARKERS.test(text)])).toEqual(Array(3).fill([500, false]));
  }
  for (const call of [trial('case', ids.exploding), ['get', `/validator/audit/${CASE}/${ids.exploding}`]])
    expect((await owner(...call)).text).not.toMatch(MARKERS);
  expect(app.output()).toContain(`${STORED} exploded`);
});

const linesOf = (problems) => problems.map(({ field, message }) => `${field}: ${message}`);
const checks = async (as, form) => (await as('post', '/validator/checks', form).expect(200)).body;

test('what is hidden is one line, and a readable field keeps as much of its message as is its own', async () => {
  const data = { seo: { headline: 'Far too long a headline' } };
  const { save, publish, warnings } = await checks(clerk, { uid: CASE, documentId: ids.faulty, data });
  expect(linesOf(save)).toEqual(['seo.headline: headline must have at most 10 characters']);
  expect(linesOf(publish).sort()).toEqual([
    `: ${RESTRICTED}`,
    `guests: ${UNTOLD}`,
    `links: ${UNTOLD}`,
    'rating: rating is required',
    `shelf: ${UNTOLD}`,
    `summary: ${UNTOLD}`,
    `title: ${UNTOLD}`,
  ]);
  expect(warnings).toEqual([]);
});

test('a custom rule’s own words stay if they quote nothing hidden', async () => {
  const { save } = await checks(clerk, { uid: CASE, documentId: ids.faulty, data: { title: 'rude' } });
  expect(linesOf(save)).toEqual(['title: Say it nicely']);
});

test('a condition is held against the entry, and so is each role’s list of fields', async () => {
  const editor = await adminOf(app, 'editor', [
    ...explorer(MEMO, ['title', 'map'], [], ['create', 'update']),
    ...explorer(MEMO, ['title'], [], ['read']),
  ]);
  await app.run(
    async (strapi, permissions) => {
      const roles = strapi.service('admin::role');
      const { id } = await roles.create({ name: 'second' });
      await roles.assignPermissions(id, permissions);
      await strapi.db
        .query('admin::user')
        .update({ where: { firstname: 'editor' }, data: { roles: { connect: [id] } } });
    },
    explorer(MEMO, ['title', 'map'], ['admin::is-creator'], ['read']),
  );
  const { documentId } = (await editor('post', entries(MEMO), { title: 'Mine' }).expect(201)).body.data;
  const said = async (documentId) =>
    linesOf((await checks(editor, { uid: MEMO, documentId, data: { map: { a: 'x' } } })).save);
  expect(await said(documentId)).toEqual(['map.a: a must be a whole number']);
  expect(await said(ids.memo)).toEqual([`: ${RESTRICTED}`]);
});

test('a total’s figures are for those who may read every record', async () => {
  await addEntry(app, CASE, { title: 'Shared', seats: 3 });
  const author = await adminOf(app, 'author', explorer(CASE, ['title', 'seats'], ['admin::is-creator']));
  const said = async (as) => linesOf((await checks(as, { uid: CASE, data: { title: 'Shared', seats: 3 } })).save);
  expect(await said(clerk)).toEqual(['seats: seats would bring the total above 5. There is room for 2']);
  expect(await said(author)).toEqual(['seats: seats would take more than is left']);
});
