import Router from '@koa/router';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import { createConnection, Schema } from 'mongoose';
import request from 'supertest';
import { compile, loadValidators } from '../../server/src';
import { createValidate } from '../../server/src/koa';
import { mongooseStore } from '../../server/src/mongoose';
import { serve } from '../support/koa';
import { memoryStore } from '../support/memory-store';
import { project } from '../support/project';
import { warningsOf } from '../support/verdicts';

/** Never opened: its schemas are all that start-up reads. */
const connection = createConnection();
const quiet = { autoIndex: false, autoCreate: false };
connection.model('post', new Schema({ slug: String, owner: String, site: String, rank: Number }, quiet));
connection.model('page', new Schema({ slug: String, publishedAt: Date }, quiet));
connection.model('user', new Schema({ email: String }, quiet));
const store = mongooseStore(connection);

const expected = (text) => (text ? [expect.stringContaining(text)] : []);

test.each([
  ['available:slug,post,scope=_ctx.user.id', 'scope=owner:_ctx.user.id'],
  ['unexists:slug,post,scope=_ctx.user.id', 'scope=owner:_ctx.user.id'],
  ['exists:slug,post,scope=site.id', 'scope=site:site.id'],
  ['available:slug,post,scope=id:site', `compares the record's own "id"`],
  ['available:slug,post,scope=slug:site', 'names the column that is looked up'],
  ['available:slug,post,ignore_case', '"ignore_case" is read as a plugin'],
  ['available:slug,post,scope:site', '"scope:site" is read as a plugin'],
  ['unexists:slug,post,self=user', '"self" does nothing'],
  ['exists:slug,post,published=true', 'has no drafts'],
  ['exists:rank,post,ignore_case=true', 'does not hold free text'],
  ['available:slug,post,scope=owner:_ctx.user.id', undefined],
  ['exists:email,user,scope=_ctx.user.id', undefined],
  ['exists:slug,post,scope=_ctx.params.id', undefined],
  ['exists:slug,page,published=true,ignore_case=true,any_locale=true', undefined],
])('%s warns: %s', (rule, text) => {
  const rules = { value: rule, site: [], ...(rule.includes('site.id') && { 'site.id': [] }) };
  expect(warningsOf(() => compile({ rules }, { store }))).toEqual(expected(text));
});

test('available on a single type can never fail', () => {
  const single = memoryStore({ home: [{ title: '' }] }, { home: 'single' });
  const load = () => compile({ rules: { title: 'available:title,home' } }, { store: single });
  expect(warningsOf(load)).toEqual(expected('cannot fail'));
});

test.each([
  ['exists:slug,post,where=site', 'takes a column and a value'],
  ['exists:slug,post,where=site:', 'takes a column and a value'],
  ['exists:slug,post,where=site:a,where=site:b', 'names "site" twice'],
  ['exists:slug,post,where=slug:a', 'takes another column'],
  ['exists:slug,post,where=sit:a', /no column "sit"[^]*site/],
  ['exists:slug,post,where=rank:high', '"rank" cannot hold "high"'],
  ['exists:slug,post,scope=owner:', 'a column and a field'],
  ['exists:slug,post,scope=ownr:_ctx.user.id', /no column "ownr"[^]*owner/],
  ['exists:slug,post,any_locale=yes', 'true or false'],
])('%s is a mistake', (rule, message) => {
  expect(() => compile({ rules: { value: rule } }, { store })).toThrow(message);
});

test.each([
  ['where', 'where=site:a', { where: { site: 'a' } }],
  ['any_locale', 'any_locale=true', { anyLocale: true }],
])('a custom store gets %s only if it says that it honours it', async (option, written, inProbe) => {
  const custom = memoryStore({ post: [{ slug: 'a', site: 'a' }] });
  const load = (options) =>
    compile({ rules: { slug: `exists:slug,post,${written}` } }, { store: { ...custom, options } });
  expect(() => load(undefined)).toThrow(`"${option}" needs a store that honours it`);
  await load([option]).validate({ slug: 'a' });
  expect(custom.queries[0].probes).toEqual([expect.objectContaining(inProbe)]);
});

test.each([
  ['api::post.post', 'unexists:slug,post', 'Use "available"'],
  ['api::post.post', 'unexists:slug,api::post.post,published=true', 'Use "available"'],
  ['plugin::users-permissions.user', 'unexists:email,user,users-permissions', 'Use "available"'],
  ['api::post.post', 'unexists:slug,page', undefined],
  ['api::post.post', 'available:slug,post', undefined],
  ['api::post.post', 'unexists:old_slug,post', undefined],
])('under enforce on %s, %s warns: %s', (enforce, rule, text) => {
  const rules = { [enforce.endsWith('user') ? 'email' : 'slug']: rule };
  const root = project({ 'api/post/config/validators.json': { validators: { entry: { enforce, rules } } } });
  expect(warningsOf(() => loadValidators(root))).toEqual(expected(text));
});

describe('beside its route', () => {
  const users = memoryStore({ user: [{ id: 1, email: 'a' }], comment: [{ id: 1, email: 'a' }] }, { user: 'user' });
  const accept = (ctx) => (ctx.body = {});

  /** The warnings by the end of start-up, and those after two requests. */
  async function warningsOn(route, rule, add) {
    const [method, path] = route.split(' ');
    const validator = typeof rule === 'string' ? { rules: { email: `available:email,${rule}` } } : rule;
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    const logged = () => warn.mock.calls.map(([line]) => line);
    try {
      const [validate, router] = [createValidate({ store: users }), new Router()];
      add(validate, router, { method, path, validator });
      await validate.ready;
      const atStart = logged();
      const url = await serve(new Koa().use(koaBody()).use(router.routes()));
      for (const email of 'bc') await request(url)[method.toLowerCase()](path.replace(/:\w+/g, '1')).send({ email });
      return [atStart, logged()];
    } finally {
      warn.mockRestore();
    }
  }

  const byHand = (validate, router, { method, path, validator }) =>
    router[method.toLowerCase()](path, validate(validator), accept);
  const byTable = (validate, router, { method, path, validator }) =>
    validate.routes(router, [{ method, path, handler: 'a.accept', config: { validate: validator } }], {
      a: { accept },
    });

  test.each([
    ['PUT /user/:id', 'user', 'self=params.id or self=user'],
    ['PUT /users/:userId', 'user', 'self=params.userId or self=user'],
    ['POST /posts/:id/comments', 'comment', 'Use "unexists"'],
    ['PUT /posts/:id/comments/:comment', 'comment', 'self=params.comment'],
    ['PUT /comments/:key', 'comment', 'has no :id'],
    ['PUT /comments/:key', 'comment,self=params.kye', 'names no parameter'],
    ['PUT /user/:id', 'user,self=params.id', undefined],
    ['PUT /user/:id', 'user,self=user', undefined],
    ['PUT /users/:id', 'user', undefined],
    ['PUT /me', 'user', undefined],
    ['POST /comments', 'comment,self=params.key', undefined],
    ['POST /posts/:post/comments', 'comment', undefined],
    ['PUT /posts/:post/comments/:id', 'comment', undefined],
  ])('%s with available:email,%s warns once: %s', async (route, rule, text) => {
    for (const add of [byHand, byTable]) expect((await warningsOn(route, rule, add))[1]).toEqual(expected(text));
  });

  test.each([
    [
      'PUT /posts/:id',
      { params: { postId: 'integer' } },
      'no parameter "postId", so its rules never run. Did you mean "id"?',
    ],
    ['PUT /posts/:slug', { rules: { '_ctx.params.slgu': 'alpha' } }, 'Did you mean "slug"?'],
    ['POST /posts', { params: { id: 'required' } }, 'POST /posts has no parameter "id", so no request passes'],
    ['POST /posts', { params: { id: 'integer' } }, undefined],
    ['PUT /posts/:id', { params: { id: 'integer', shop: 'integer' } }, undefined],
    ['PUT /posts/:key', { params: { id: 'alias:key|required' } }, undefined],
    ['PUT /posts/:id', { params: { page: 'default:1|integer' } }, undefined],
  ])('%s with %j warns once: %s', async (route, validator, text) => {
    for (const add of [byHand, byTable]) expect((await warningsOn(route, validator, add))[1]).toEqual(expected(text));
  });

  test('a table of routes is warned of at start-up', async () => {
    expect((await warningsOn('PUT /user/:id', 'user', byTable))[0]).toEqual(expected('self='));
  });
});
