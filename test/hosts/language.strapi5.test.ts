import request from 'supertest';
import { blocksOf } from '../support/docs';
import { brief } from '../support/verdicts';
import { ECHO, languageSuite, optionsSource, ROUTES, shop, VALIDATORS } from './support/language-suite';
import { allow, BOOT_TIMEOUT, contentType, moduleOf, PACKAGE, startStrapi } from './support/strapi';

const component = (name, attributes) => ({
  [`src/components/shared/${name}.json`]: {
    collectionName: `components_${name}`,
    info: { displayName: name },
    attributes,
  },
});
const text = { type: 'string' };
const blocks = { type: 'dynamiczone', components: ['shared.quote', 'shared.link'] };
const listing = (unknown) => ({ find: { validate: { unknown, query: { 'pagination.pageSize': 'integer|max:50' } } } });

const files = {
  'src/api/shop/config/validators.json': { validators: VALIDATORS },
  'src/api/shop/routes/shop.js': moduleOf({ routes: ROUTES }),
  'src/api/shop/controllers/shop.js': moduleOf(`{ echo: ${ECHO} }`),
  ...contentType('post', { slug: text, category: text }, { config: listing('reject') }),
  ...contentType('page', { blocks }, { config: { create: { validate: shop('page') }, ...listing('strip') } }),
  ...contentType('article', { title: text, slug: text }),
  'src/api/article/config/validators.json': blocksOf('docs/strapi.md', 'json')[0],
  'src/extensions/users-permissions/config/routes.json': blocksOf('docs/recipes.md', 'json')[1],
  'src/api/article/routes/article.js': blocksOf('docs/strapi.md', 'js')[0],
  // The README's article goes by another name, since that one has the documented route.
  ...contentType('note', { title: text, slug: text }, { options: { draftAndPublish: true } }),
  'src/api/note/config/validators.json': blocksOf('README.md', 'json')[0].replaceAll('article', 'note'),
  ...component('quote', { text }),
  ...component('link', { url: text }),
};

let app, seeded;
beforeAll(async () => {
  app = await startStrapi({
    files,
    settings: optionsSource(`require('module').createRequire(require.resolve('${PACKAGE}'))`),
  });
  await allow(app, 'public', [
    'api::shop.shop.echo',
    'api::post.post.find',
    'api::page.page.find',
    'api::page.page.create',
    'api::article.article.create',
  ]);
  await allow(app, 'authenticated', ['api::shop.shop.echo', 'plugin::users-permissions.user.update']);
  const alice = { username: 'alice', email: 'alice@example.com', password: 'alicepass' };
  // Her password is older than the sign-up recipe's policy.
  const jwt = await app.run(async (strapi, user) => {
    const users = strapi.plugin('users-permissions');
    const role = await strapi.db.query('plugin::users-permissions.role').findOne({ where: { type: 'authenticated' } });
    const { withoutValidation } = strapi.plugin('validator').service('validator');
    const { id } = await withoutValidation(() => users.service('user').add({ ...user, role: role.id }));
    return users.service('jwt').issue({ id });
  }, alice);
  const create = (category) =>
    app.run((strapi, data) => strapi.documents('api::post.post').create({ data }), { slug: 'a', category });
  seeded = { signedIn: { authorization: `Bearer ${jwt}` }, postId: (await create('news')).documentId };
  await create('tech');
}, BOOT_TIMEOUT);
afterAll(() => app?.stop());

languageSuite(() => ({ target: app.url, prefix: '/api', ...seeded }));

test('a real dynamic zone is checked by component, and stored as transformed', async () => {
  const create = (...items) =>
    request(app.url)
      .post('/api/pages')
      .send({ data: { blocks: items } });
  const link = { __component: 'shared.link', url: 'https://example.com' };
  expect(brief((await create(link, { __component: 'shared.quote', text: ' ' })).body.data)).toEqual([
    'blocks.1.text/required',
  ]);
  expect((await create(link, { __component: 'shared.quote', text: ' Hi ' })).status).toBe(201);

  const { body } = await request(app.url).get('/api/pages?populate=blocks&other=1');
  expect(body.data).toMatchObject([{ blocks: [link, { text: 'Hi' }] }]);
});

test('Strapi’s own query keys keep working when unknown keys are rejected', async () => {
  const find = (query) => request(app.url).get(`/api/posts?${query}`);
  const { body } = await find(
    'filters[slug][$eq]=a&sort=category:desc&fields=category&pagination[page]=2&pagination[pageSize]=1',
  );
  expect(body.data).toEqual([{ id: expect.any(Number), documentId: seeded.postId, category: 'news' }]);
  expect(brief((await find('pagination[pageSize]=51&other=1')).body.data)).toEqual([
    'query:pagination.pageSize/max',
    'query:other/unknown',
  ]);
});

test('the service gives a validator with the app’s store and rules', async () => {
  const validate = (strapi, path, body) => strapi.plugin('validator').service('validator').get(path).validate(body);
  expect(brief((await app.run(validate, shop('post'), { slug: 'a', category: 'tech' })).errors)).toEqual([
    'slug/available',
  ]);
  expect(brief((await app.run(validate, shop('delivery'), { day: '2027-01-03' })).errors)).toEqual(['day/weekday']);
});

test('the documented route gives each field’s message', async () => {
  const create = (data) => request(app.url).post('/api/articles').send({ data });
  await create({ title: 'First', slug: 'first' }).expect(201);
  const { body } = await create({ slug: 'first' }).expect(400);
  expect(body.data.map(({ message }) => message)).toEqual(['title is required', 'slug is already taken']);
});

test('the sign-up recipe guards the sign-up, and holds for an update of the user too', async () => {
  const password = 'Long-enough-1';
  const form = { username: 'dora', email: 'Dora@example.com', password, password_confirmation: password };
  const register = (body) => request(app.url).post('/api/auth/local/register').send(body);
  expect(brief((await register(form)).body.data)).toEqual(['terms/required']);
  const { jwt, user } = (await register({ ...form, terms: true }).expect(200)).body;
  expect(user.email).toBe('dora@example.com');

  const update = (body) => request(app.url).put(`/api/users/${user.id}`).auth(jwt, { type: 'bearer' }).send(body);
  const refused = await update({ username: 'd o', password: 'weakweak' }).expect(400);
  expect(brief(refused.body.error.details.errors)).toEqual(['username/alphaDash', 'password/password']);
  await update({ username: 'dora2', password: 'Longer-still-2' }).expect(200);
});

test('the README’s example gives the messages that it promises', async () => {
  const publish = (strapi, data) => strapi.documents('api::note.note').create({ data, status: 'published' });
  await app.run(publish, { title: 'First', slug: 'first' });
  await expect(app.run(publish, { slug: 'first' })).rejects.toThrow('title is required; slug is already taken');
});
