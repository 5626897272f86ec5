import { readdirSync } from 'fs';
import { koaBody } from 'koa-body';
import { createValidate } from '../../../server/src/koa';
import { memoryStore } from '../../support/memory-store';
import { project } from '../../support/project';
import { problemsOf } from '../../support/verdicts';
import { PARSERS, start, startRoute } from '../koa/support';
import { json, png, textNamedPng } from '../suite/forms';
import { askOnce, formOf } from './client';

const SIGNUP = {
  message: 'Check the form.',
  rules: {
    name: 'required|min:3|alpha|unexists:name,user',
    email: 'required|email|unexists:email,user',
    'address.zip': 'digits:4',
    'lines.*.sku': 'required',
    avatar: 'file:image',
    current: 'valid_password',
  },
};
const LIVE = { live: true };

async function signUp(parsers = [koaBody()], options = {}) {
  const store = memoryStore({ user: [{ id: 1, name: 'ann', email: 'ann@example.com' }] });
  const verifyPassword = jest.fn((plain) => plain === 'right');
  const validate = createValidate({ store, verifyPassword, locales: ['en', 'es'], ...options });
  const signIn = (ctx, next) => ((ctx.state.user = { id: 2 }), next());
  return { ...(await startRoute([signIn, ...parsers, validate(SIGNUP, LIVE)])), store, verifyPassword };
}

test('a form learns that a name is taken, and then that another is free', async () => {
  const { url, handler, store } = await signUp();
  const data = { name: 'ann', email: 'ann@example.com' };
  const { form, ask } = formOf(url, data);
  expect(await ask('name')).toEqual({ name: ['name is already taken'] });
  data.name = 'bob';
  expect(await ask('name')).toEqual({});
  expect(form.valid()).toEqual(['name']);
  expect(store.queries.map(({ column }) => column)).toEqual(['name', 'name']);
  expect(handler).not.toHaveBeenCalled();
});

test.each([
  [['name'], { name: 2 }],
  [['name', 'email'], { name: 2, email: 1 }],
  [['address.zip'], { 'address.zip': 1 }],
  [['address[zip]'], { 'address[zip]': 1 }],
  [['lines.*.sku'], { 'lines.0.sku': 1, 'lines.2.sku': 1 }],
  [['lines.2.sku'], { 'lines.2.sku': 1 }],
  [undefined, { name: 2, email: 1, 'address.zip': 1, 'lines.0.sku': 1, 'lines.2.sku': 1 }],
])('asked about %j, it names those fields alone', async (only, counts) => {
  const { url } = await signUp();
  const errors = await askOnce(url, { name: '1', address: { zip: 'x' }, lines: [{}, { sku: 'a' }, {}] }, { only });
  expect(Object.entries(errors).map(([name, messages]) => [name, messages.length])).toEqual(Object.entries(counts));
});

test('a password is never checked, but the real request does check it', async () => {
  const { url, send, verifyPassword } = await signUp();
  const data = { name: 'bob', email: 'bob@example.com', current: 'wrong' };
  expect([await askOnce(url, data, { only: ['current'] }), await askOnce(url, data)]).toEqual([204, 204]);
  expect(verifyPassword).not.toHaveBeenCalled();
  expect((await send(json(data))).errors).toEqual(['current/validPassword']);
});

test.each(Object.entries(PARSERS))('an upload is judged and not kept, with %s', async (_, parsers) => {
  const uploads = project({});
  const { url, handler } = await signUp(parsers(uploads));
  const withFile = ({ content, filename }) =>
    askOnce(
      url,
      { address: { zip: 1234 }, avatar: new File([content], filename) },
      { only: ['avatar', 'address.zip'] },
    );
  expect([await withFile(png()), Object.keys(await withFile(textNamedPng))]).toEqual([204, ['avatar']]);
  expect(readdirSync(uploads)).toEqual([]);
  expect(handler).not.toHaveBeenCalled();
});

test('the answers have the protocol’s headers, and the request’s language', async () => {
  const { send } = await signUp();
  const asking = (only) => ({ precognition: 'true', 'precognition-validate-only': only, 'accept-language': 'es' });
  const [good, bad, real] = [
    await send({ headers: asking('avatar') }),
    await send({ headers: asking('name') }),
    await send(),
  ];
  const vary = 'Precognition, Accept-Language';
  expect(good).toMatchObject({ status: 204, headers: { precognition: 'true', 'precognition-success': 'true', vary } });
  expect(bad).toMatchObject({
    status: 422,
    body: { message: 'Check the form.', errors: { name: ['name es obligatorio'] } },
  });
  expect([bad.headers['precognition-success'], real.headers.precognition]).toEqual([undefined, undefined]);
  expect(real).toMatchObject({ status: 400, headers: { vary } });
});

test('a store that fails is a 503, not a success', async () => {
  const has = () => Promise.reject(new Error('down'));
  const { url } = await signUp(undefined, { store: { model: (name) => ({ name, columns: ['name', 'email'], has }) } });
  expect(await askOnce(url, { name: 'bob' }, { only: ['name'] })).toBe(503);
});

test('a search form is asked about in its query', async () => {
  const { url } = await startRoute([createValidate()({ query: { q: 'min:3', 'ids.*': 'integer' } }, LIVE)]);
  expect(Object.keys(await askOnce(url, { q: 'a', ids: ['x'] }, { only: ['ids.*'] }, 'get'))).toEqual(['ids.0']);
});

test('a route that has not opted in ignores the headers', async () => {
  const { url, handler } = await startRoute([koaBody(), createValidate()({ rules: { a: 'integer' } })]);
  await expect(askOnce(url, { a: 'x' }, { only: ['b'] })).rejects.toThrow('Did not receive a Precognition response');
  expect(handler).not.toHaveBeenCalled();
});

test('the live validators of one route answer together, after the authentication between them', async () => {
  const validate = createValidate();
  const authenticate = (ctx, next) => (ctx.get('authorization') ? next() : ctx.throw(401));
  const { url, send, handler } = await start((router, handler) => {
    router.use(koaBody(), validate({ rules: { a: 'trim|integer' } }, LIVE));
    router.post('/', authenticate, validate({ rules: { a: 'max:2', b: 'integer' } }, LIVE), handler);
  });
  const config = { headers: { authorization: 'yes' } };
  expect(Object.keys(await askOnce(url, { a: 'x', b: 'x' }, config))).toEqual(['a', 'b']);
  expect(await askOnce(url, { a: ' 12 ', b: 1 }, config)).toBe(204);
  expect((await send({ headers: { precognition: 'true' } })).status).toBe(401);
  expect(handler).not.toHaveBeenCalled();
});

test('routes.json opts in with validate_live, which is true or false', async () => {
  const validate = createValidate();
  const routes = (validate_live) => [
    { method: 'POST', path: '/', handler: 'a.b', config: { validate: { rules: { n: 'integer' } }, validate_live } },
  ];
  const { url } = await start((router, b) => validate.routes(router.use(koaBody()), routes(true), { a: { b } }));
  expect(await askOnce(url, { n: 1 })).toBe(204);
  const [{ message }] = problemsOf(() => validate.routes({ post() {} }, routes('yes'), { a: { b() {} } }));
  expect(message).toBe('"validate_live" is true or false.');
  expect(() => validate({}, { live: 'yes' })).toThrow('"live" is true or false.');
});
