/** "An API that exists already" of docs/koa.md, as it is written. */
import request from 'supertest';
import { knexStore } from '../../server/src/knex';
import { createValidate } from '../../server/src/koa';
import { startRoute } from '../hosts/koa/support';
import { knexConfig, knexPath, startSqlite } from '../hosts/support/knex';
import { BOOT_TIMEOUT } from '../hosts/support/strapi';
import { blocksOf, readPage, runExample } from '../support/docs';
import { serve } from '../support/koa';

const TAKEN = /^{"errors":{"slug":\["slug is already taken/;
const BLANK = JSON.parse(/gets a 422 with `(.*?)`/.exec(readPage('docs/koa.md'))[1]);
let knex, url, warn;

beforeAll(async () => {
  warn = jest.spyOn(console, 'warn');
  knex = require(knexPath())(knexConfig(await startSqlite()));
  await knex.raw('create table articles (id integer primary key, tenant_id integer, slug text, title text)');
  const authenticate = (ctx, next) => ((ctx.state.tenant = { id: Number(ctx.get('x-tenant')) }), next());
  const code = blocksOf('docs/koa.md', 'js').find((block) => block.includes('errorFormat'));
  url = await serve(await runExample(code)(knex, authenticate));
}, BOOT_TIMEOUT);
afterAll(() => knex?.destroy());

const post = (tenant, article) => request(url).post('/articles').set('x-tenant', tenant).send({ article });
const put = (tenant, slug, article) => request(url).put(`/articles/${slug}`).set('x-tenant', tenant).send({ article });

test('a slug is unique within its tenant, and an article does not collide with itself', async () => {
  await post(1, { title: ' One ', slug: 'one', tenant_id: 2 }).expect(201);
  await post(1, { title: 'Again', slug: 'one' }).expect(422, TAKEN);
  await post(2, { title: 'Theirs', slug: 'one' }).expect(201);
  await post(1, { title: 'Digits', slug: '1' }).expect(201);

  await put(1, 'one', { slug: 'one' }).expect(204);
  await put(2, 'one', { slug: 'one', title: 'Ours' }).expect(204);
  // The slug "1" is not the article whose id is 1.
  await put(1, '1', { slug: 'one' }).expect(422, TAKEN);
  await put(1, 'one', { title: '' }).expect(422, BLANK);

  expect(await knex('articles').select('tenant_id', 'slug', 'title')).toEqual([
    { tenant_id: 1, slug: 'one', title: 'One' },
    { tenant_id: 2, slug: 'one', title: 'Ours' },
    { tenant_id: 1, slug: '1', title: 'Digits' },
  ]);
  expect(warn).not.toHaveBeenCalled();
});

test('a user whose id is "sub" keeps their own address, and cannot take another’s', async () => {
  await knex.raw('create table users (id integer primary key, email text)');
  await knex('users').insert([{ email: 'ann@example.com' }, { email: 'bob@example.com' }]);
  const validate = createValidate({ store: await knexStore(knex) });
  const errorsOf = async (email) => {
    const signIn = (ctx, next) => ((ctx.state.user = { sub: '1' }), (ctx.request.body = { email }), next());
    const { send } = await startRoute([
      signIn,
      validate({ rules: { email: 'available:email,users,self=id:_ctx.user.sub' } }),
    ]);
    return (await send()).errors;
  };
  expect([await errorsOf('ann@example.com'), await errorsOf('bob@example.com')]).toEqual([[], ['email/available']]);
});
