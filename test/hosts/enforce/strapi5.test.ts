import { BOOT_TIMEOUT, moduleOf } from '../support/strapi';
import { ARTICLE, failures, NOTE, PAGE, startBlog } from './app';
import { documentIdOf, documentsOf } from './documents';
import { sharedBehaviour } from './shared';

jest.setTimeout(60_000);

/** The app's own middleware, which fills in a field and can hold a document back. */
const index = `{
  register({ strapi }) {
    strapi.documents.use((call, next) => {
      if (call.params.data?.extra === 'fill') call.params.data.title = 'Filled in';
      const { late } = strapi;
      if (call.action !== 'publish' || !late || late.id !== call.params.documentId) return next();
      return (late.done = new Promise((resolve) => (late.release = resolve)).then(next));
    });
  },
}`;

let blog;
beforeAll(async () => {
  blog = await startBlog({
    version: 5,
    plugins: ['@strapi/plugin-graphql'],
    files: { 'src/index.js': moduleOf(index) },
  });
}, BOOT_TIMEOUT);
afterAll(() => blog?.stop());

const service = documentsOf(() => blog);
sharedBehaviour(() => blog, service, documentIdOf);

describe('the same bad entry', () => {
  const data = () => ({ title: 'Hi', category: blog.seeded.category.documentId, links: [{ label: 'a', url: 'nope' }] });
  const detail = (path, validation, message) => ({
    path,
    field: path.join('.'),
    name: 'ValidationError',
    validation,
    message,
  });
  const error = {
    name: 'ValidationError',
    message: 'Please check the article.',
    details: {
      errors: [
        detail(['title'], 'min', expect.stringMatching(/^title .*5/)),
        detail(['links', '0', 'url'], 'url', expect.stringContaining('URL')),
      ],
    },
  };
  const refused = { status: 400, body: { data: null, error: { status: 400, ...error } } };
  const count = (strapi, uid) => strapi.db.query(uid).count({ where: { title: 'Hi' } });
  afterEach(async () => expect(await blog.run(count, ARTICLE)).toBe(0));

  test('is refused through REST', async () => {
    expect(await blog.send('POST', '/api/articles', { data: data() })).toEqual(refused);
  });

  test('is refused through the Content Manager', async () => {
    expect(await blog.admin('POST', ARTICLE, data())).toEqual(refused);
    expect(await blog.admin('POST', `${ARTICLE}/actions/publish`, data())).toEqual(refused);
  });

  test('is refused through GraphQL', async () => {
    const query = 'mutation ($data: ArticleInput!) { createArticle(data: $data) { documentId } }';
    const { body } = await blog.send('POST', '/graphql', { query, variables: { data: data() } });
    expect(body.errors[0].extensions).toMatchObject({ code: 'BAD_USER_INPUT', error });
  });

  test('is refused through a service, outside any request', async () => {
    const create = (strapi, uid, data) => strapi.service(uid).create({ data });
    await expect(blog.run(create, ARTICLE, data())).rejects.toMatchObject(error);
  });

  test('is refused in the language of the request', async () => {
    const { body } = await blog.send('POST', '/api/articles', { data: data() }, { 'accept-language': 'es' });
    expect(body.error.details.errors[0].message).toContain('caracteres');
  });
});

test('the Content Manager saves a blank draft, and publishes it once it is filled', async () => {
  const { documentId } = (await blog.admin('POST', ARTICLE, { slug: 'in-a-transaction' })).body.data;
  const publish = (form) => blog.admin('POST', `${ARTICLE}/${documentId}/actions/publish`, form);
  const form = { title: 'A good title', category: { connect: [], disconnect: [] } };
  expect(await failures(publish(form))).toEqual(['category:required']);
  const { id, documentId: category } = blog.seeded.category;
  expect((await publish({ ...form, category: { connect: [{ id, documentId: category }] } })).status).toBe(200);
});

test('an update that publishes answers for what earlier saves left blank', async () => {
  const data = { title: 'A good title', category: blog.seeded.category.id };
  const entry = await service.create(ARTICLE, data, { published: true });
  await service.update(ARTICLE, entry, { title: null });
  const put = blog.send('PUT', `/api/articles/${entry.documentId}`, { data: { extra: 'x' } });
  expect(await failures(put)).toEqual(['title:required']);
});

test('an entry that is late for a refused bulk publish is not published on its own', async () => {
  const late = await service.create(ARTICLE, { title: 'A good title', category: blog.seeded.category.id });
  await blog.run((strapi, id) => void (strapi.late = { id }), late.documentId);
  expect((await service.bulkPublish(ARTICLE, [await service.create(ARTICLE, {}), late])).status).toBe(400);
  await blog.run(({ late }) => (late.release(), Promise.allSettled([late.done]).then(() => null)));
  expect(await service.isPublished(ARTICLE, late)).toBe(false);
});

test('a draft can be discarded for a published version that breaks a rule', async () => {
  const entry = await service.create(ARTICLE, { title: 'Old' }, { published: true, unchecked: true });
  await service.update(ARTICLE, entry, { title: 'Long enough' });
  expect((await blog.admin('POST', `${ARTICLE}/${entry.documentId}/actions/discard`, {})).status).toBe(200);
  expect(await service.read(ARTICLE, entry)).toMatchObject({ title: 'Old' });
});

test('GraphQL gives dates and big integers in forms of its own', async () => {
  const query = 'mutation ($data: SiteInput!) { updateSite(data: $data) { opens } }';
  const data = { name: 'Blog', opens: '2032-01-02', closes: '2041-01-01T00:00:00Z', visits: '9007199254740993' };
  const { body } = await blog.send('POST', '/graphql', { query, variables: { data } });
  expect(body).toEqual({ data: { updateSite: { opens: '2032-01-02' } } });
});

test('media may be named by documentId', async () => {
  expect(await failures(service.create(ARTICLE, { cover: blog.seeded.pdf.documentId }))).toEqual(['cover:file']);
});

test('rules see what a middleware of the app fills in', async () => {
  const data = { extra: 'fill', category: blog.seeded.category.id };
  expect(await service.create(ARTICLE, data, { published: true })).toMatchObject({ title: 'Filled in' });
});

test('an update of no document is left to Strapi', async () => {
  expect(await service.update(ARTICLE, { documentId: 'none' }, { title: 'Hi' })).toBeNull();
});

test('a value that is taken between the lookup and the write is the same field error', async () => {
  await blog.run(async (strapi, uid) => {
    await strapi.db.connection.raw("create unique index notes_code on notes (code) where code = 'raced'");
    const stop = strapi.documents.use(async (call, next) => {
      await strapi.db.query(uid).create({ data: { code: 'raced' } });
      return next().finally(stop);
    });
  }, NOTE);
  expect(await failures(service.create(NOTE, { text: 'a', code: 'raced' }))).toEqual(['code:available']);
});

describe('locales', () => {
  const fr = { locale: 'fr' };

  test('a new locale has the shared fields, and unique values of its own', async () => {
    const page = await service.create(PAGE, { title: 'Home', code: 'abc' });
    await service.create(PAGE, { title: 'Accueil' }, fr);
    expect(await failures(service.update(PAGE, page, { title: 'Accueil' }, fr))).toEqual(['title:available']);
    const published = { ...fr, published: true };
    expect(await failures(service.update(PAGE, page, { code: null }, published))).toEqual(['title:required']);
    expect(await service.update(PAGE, page, { title: 'Home' }, published)).toMatchObject({ code: 'abc!', ...fr });
  });

  test('rules see the locale that is written, and not one that the data claims', async () => {
    const data = { title: 'Impressum', code: 'abc', locale: 'en' };
    expect(await failures(service.create(PAGE, data, { locale: 'de', published: true }))).toEqual([
      'notice:requiredWhen',
    ]);
    expect(await failures(service.create(PAGE, { ...data, locale: 'de' }, { published: true }))).toEqual([]);
  });

  test('shared fields reach a locale that breaks a rule, transformed once', async () => {
    const page = await service.create(PAGE, { title: 'About', code: 'x' }, { unchecked: true });
    await service.update(PAGE, page, { body: 'no' }, { ...fr, unchecked: true });
    await service.update(PAGE, page, { code: 'new' });
    expect(await service.read(PAGE, page, fr)).toMatchObject({ code: 'new!', body: 'no' });

    const refusal = service.publish(PAGE, page, { locale: '*' });
    expect(await failures(refusal)).toEqual(['title:required', 'body:min']);
    await expect(refusal).rejects.toMatchObject({ details: { entry: { id: page.documentId, ...fr } } });
    expect(await failures(service.publish(PAGE, page))).toEqual([]);
  });

  test('a shared field that breaks a rule does not keep a locale from being drafted', async () => {
    const page = await service.create(PAGE, { title: 'Legacy', code: 'x' }, { unchecked: true });
    expect(await service.update(PAGE, page, { title: 'Ancien', code: 'x' }, fr)).toMatchObject({ code: 'x' });
  });
});
