import { BOOT_TIMEOUT } from '../support/strapi';
import { ARTICLE, failures, PAGE, startBlog } from './app';
import { sharedBehaviour } from './shared';

let blog;
beforeAll(async () => {
  blog = await startBlog({ version: 4 });
}, BOOT_TIMEOUT);
afterAll(() => blog?.stop());

const call = (action, args, { unchecked } = {}) =>
  blog.run(
    (strapi, action, args, unchecked) => {
      const write = () => strapi.entityService[action](...args);
      return unchecked ? strapi.plugin('validator').service('validator').withoutValidation(write) : write();
    },
    action,
    args,
    unchecked,
  );

const dated = (data, { published } = {}) => ({ data: published ? { ...data, publishedAt: new Date() } : data });

const service = {
  create: (uid, data, options) => call('create', [uid, dated(data, options)], options),
  update: (uid, { id }, data, options) => call('update', [uid, id, dated(data, options)], options),
  clone: (uid, { id }, data) => call('clone', [uid, id, { data }]),
  publish: (uid, { id }) => blog.admin('POST', `${uid}/${id}/actions/publish`, {}),
  read: (uid, { id }) => call('findOne', [uid, id, { populate: '*' }]),
  isPublished: async (uid, entry) => (await service.read(uid, entry)).publishedAt !== null,
  bulkPublish: (uid, entries) => blog.admin('POST', `${uid}/actions/bulkPublish`, { ids: entries.map(({ id }) => id) }),
};

sharedBehaviour(
  () => blog,
  service,
  ({ id }) => id,
);

test('the same bad entry is refused through REST, the Content Manager and a service', async () => {
  const data = { title: 'Hi', category: blog.seeded.category.id, links: [{ label: 'a', url: 'nope' }] };
  const expected = ['title:min', 'links.0.url:url'];
  expect(await failures(blog.send('POST', '/api/articles', { data }))).toEqual(expected);
  expect(await failures(blog.admin('POST', ARTICLE, data))).toEqual(expected);
  expect(await failures(service.create(ARTICLE, data))).toEqual(expected);
});

test('a file that is uploaded with the entry is judged by its content', async () => {
  const post = (content) => {
    const form = new FormData();
    form.append('data', JSON.stringify({ title: 'A good title', category: blog.seeded.category.id }));
    form.append('files.cover', new Blob([content], { type: 'image/gif' }), 'cover.gif');
    return blog.send('POST', '/api/articles', form);
  };
  expect(await failures(post('Not an image'))).toEqual(['cover:file']);
  const gif = Buffer.from('R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==', 'base64');
  expect((await post(gif)).status).toBe(200);
});

test('shared fields reach the other locales, transformed once', async () => {
  const french = await service.create(PAGE, { title: 'Home', body: 'no', locale: 'fr' }, { unchecked: true });
  expect(await failures(service.create(PAGE, { title: 'Home', locale: 'fr' }))).toEqual(['title:available']);
  const page = await service.create(PAGE, { title: 'Home', localizations: [french.id] });
  expect((await blog.admin('PUT', `${PAGE}/${page.id}`, { code: 'new' })).status).toBe(200);
  expect(await service.read(PAGE, french)).toMatchObject({ code: 'new!', body: 'no' });
});
