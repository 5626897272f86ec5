import { Router } from '@koa/router';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import Koa2 from 'koa2';
import request from 'supertest';
import { setTimeout } from 'timers/promises';
import { defineRule } from '../../server/src';
import { createValidate } from '../../server/src/koa';
import { serve } from '../support/koa';
import { memoryStore } from '../support/memory-store';
import { project } from '../support/project';
import { brief, filesOf, problemsOf, ref } from '../support/verdicts';

const plans = () => memoryStore({ plan: [{ id: 1, code: 'gold' }] });

describe.each([
  ['Koa 3', Koa],
  ['Koa 2', Koa2],
])('%s', (_, App) => {
  async function start(
    validator,
    options,
    action = (ctx) => (ctx.body = ctx.request.body),
    parsers = [koaBody({ multipart: true })],
  ) {
    const handler = jest.fn(action);
    const logged = [];
    const router = new Router().post('/', ...parsers, createValidate(options)(validator), handler);
    const url = await serve(new App().use(router.routes()).on('error', (error) => logged.push(error.message)));
    return { post: () => request(url).post('/'), handler, logged };
  }

  test('JSON, form and multipart bodies give one output, and a form’s lone value is a list', async () => {
    const { post } = await start({ cast: true, rules: { n: 'required|integer', 'tags.*': 'alpha' } });
    const answers = [
      await post().send({ n: 1, tags: ['a'] }),
      await post().type('form').send('n=1&tags=a'),
      await post().field('n', '1').field('tags', 'a'),
    ];
    expect(answers.map(({ body }) => body)).toEqual(Array(3).fill({ n: 1, tags: ['a'] }));
    expect(brief((await post().send({ n: 1, tags: 'a' })).body.data)).toEqual(['tags/array']);
  });

  test('a bad or missing body gets the classic answer, and the handler does not run', async () => {
    const { post, handler } = await start({ message: 'No.', rules: { a: 'required' } });
    const data = [{ message: 'a is required', validation: 'required', field: 'a' }];
    await post().expect(400, { statusCode: 400, error: 'Bad Request', message: 'No.', data });
    expect(handler).not.toHaveBeenCalled();
  });

  test('a body that no parser has read yet is a 500, not an empty body', async () => {
    const { post, handler, logged } = await start({ rules: { a: 'integer' } }, {}, undefined, []);
    await post().send({ a: 'x' }).expect(500);
    expect(logged).toEqual([expect.stringContaining('body parser')]);
    expect(handler).not.toHaveBeenCalled();
  });

  test.each([
    ['fails', () => Promise.reject(new Error('select secret')), 'select secret'],
    ['hangs', () => new Promise(() => {}), 'within 30 ms'],
  ])('a store that %s is a 503 whose cause is logged and not sent', async (_, has, cause) => {
    const store = { model: (name) => ({ name, columns: ['id'], has }) };
    const { post, handler, logged } = await start(
      { rules: { a: 'unexists:id,a' } },
      { store, limits: { timeout: 30 } },
    );
    const message = 'The request could not be checked. Try again later.';
    await post().send({ a: 1 }).expect(503, { statusCode: 503, error: 'Service Unavailable', message });
    expect(logged).toEqual([expect.stringContaining(cause)]);
    expect(handler).not.toHaveBeenCalled();
  });

  test('a unique violation is answered as the error of the value that collided, and any other error is not', async () => {
    const plan = [{ id: 1, code: 'gold' }];
    const write = (ctx) => {
      plan.push({ code: ctx.request.body.l[1] });
      throw Object.assign(new Error('duplicate'), { column: ctx.request.body.column });
    };
    const { post } = await start({ rules: { 'l.*': 'unexists:code,plan' } }, { store: memoryStore({ plan }) }, write);
    expect(brief((await post().send({ l: ['a', 'b'], column: 'code' })).body.data)).toEqual(['l.1/unexists']);
    await post()
      .send({ l: ['c', 'd'], column: 'id' })
      .expect(500);
  });

  test('concurrent requests never see each other’s user, locale or flags', async () => {
    const mine = defineRule({
      async: true,
      test: async (value, _, context) => (await setTimeout(value % 7), context.user.id === value),
    });
    const root = project(
      filesOf({ v: { rules: { id: 'mine', code: 'available:code,plan,self=user', name: 'required' } } }),
    );
    const validate = createValidate({ root, store: plans(), rules: { mine }, locales: ['en', 'es'] });
    const router = new Router()
      .post('/strict', validate(ref('v')))
      .post('/lax', validate(ref('v'), { ignoreRequired: true }));
    const signIn = (ctx, next) => ((ctx.state.user = { id: Number(ctx.get('x-id')) }), next());
    const url = await serve(new App().use(signIn).use(koaBody()).use(router.routes()));

    const one = async (n) => {
      const [id, es, lax, honest] = [1 + (n % 2), n % 3 === 0, n % 5 === 0, n % 7 < 4];
      const headers = { 'x-id': id, 'accept-language': es ? 'es' : 'en' };
      const { body } = await request(url)
        .post(lax ? '/lax' : '/strict')
        .set(headers)
        .send({ id: honest ? id : n + 10, code: 'gold' });
      const expected = [
        !honest && (es ? 'id no es válido' : 'id is not valid'),
        id === 2 && (es ? 'code ya está en uso' : 'code is already taken'),
        !lax && (es ? 'name es obligatorio' : 'name is required'),
      ];
      expect(body.data?.map(({ message }) => message) ?? []).toEqual(expected.filter(Boolean));
    };
    await Promise.all(Array.from({ length: 210 }, (_, n) => one(n)));
  }, 60_000);
});

describe('at start-up', () => {
  test('a misspelt path, option or format, and a lookup without a store, throw', () => {
    const validate = createValidate({ root: project(filesOf({ signup: {} })) });
    expect(problemsOf(() => validate(ref('singup')))[0].suggestion).toBe(ref('signup'));
    expect(problemsOf(() => validate(undefined))).toHaveLength(1);
    expect(() => validate({ rules: { a: 'exists:id,plan' } })).toThrow('Pass the option "store"');
    expect(problemsOf(() => createValidate({ roots: '.' }))[0].suggestion).toBe('root');
    expect(problemsOf(() => createValidate({ errorFormat: 'problems' }))[0].suggestion).toBe('problem');
  });

  test('ready rejects with every unknown model and column, in files and inline', async () => {
    const validate = createValidate({
      root: project(filesOf({ v: { rules: { a: 'exists:id,plna' } } })),
      store: plans(),
    });
    validate({ rules: { a: 'exists:cod,plan' } });
    await expect(validate.ready).rejects.toMatchObject({ problems: [{ suggestion: 'code' }, { suggestion: 'plan' }] });
  });

  test('routes adds nothing unless every entry is right', () => {
    const router = new Router();
    const entry = (changes) => ({ method: 'POST', path: '/', handler: 'user.create', ...changes });
    const entries = [
      entry(),
      entry({ handler: 'user.craete' }),
      entry({ method: 'PSOT' }),
      entry({ config: { validte: {} } }),
      entry({ config: { validate: {}, validate_partial: 'yes' } }),
      entry({ config: { policies: ['is-owner'] } }),
    ];
    const problems = problemsOf(() => createValidate().routes(router, entries, { user: { create() {} } }));
    expect(problems.map(({ message }) => message).sort()).toEqual([
      '"validate_partial" is true or false.',
      expect.stringContaining('Koa does not run "policies"'),
      'Unknown handler "user.craete".',
      'Unknown method "PSOT".',
      'Unknown route key "validte".',
    ]);
    expect(router.stack).toEqual([]);
  });
});
