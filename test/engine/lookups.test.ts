import { hashSync } from 'bcryptjs';
import { compile, ConfigError } from '../../server/src';
import { memoryStore } from '../support/memory-store';
import { brief } from '../support/verdicts';

let store;
beforeEach(() => {
  const tables = {
    plan: [
      { id: 1, code: 'gold' },
      { id: 2, code: '007' },
    ],
    post: [
      { id: 1, slug: 'a', blog: 1 },
      { id: 2, slug: 'b', blog: 1 },
      { id: 3, slug: 'a', blog: 2 },
    ],
    user: [
      { id: 1, email: 'a@example.com' },
      { id: 2, email: 'b@example.com' },
    ],
    home: [{ id: 1, title: 'Home' }],
  };
  store = memoryStore(tables, { user: 'user', home: 'single' });
});

const errorsOf = async (rules, body, context, options) =>
  brief((await compile({ rules }, { store, ...options }).validate(body, context)).errors);

test('one model and column is one query of distinct values, and errors keep their order', async () => {
  const rules = { 'l.*.code': 'exists:code,plan', 'l.*.n': 'integer', fresh: 'unexists:code,plan', z: 'required' };
  const body = { l: [{ code: 'x', n: 'x' }, { code: 'gold' }, { code: 'x' }], fresh: 'gold' };
  expect(await errorsOf(rules, body)).toEqual([
    'l.0.code/exists',
    'l.0.n/integer',
    'l.2.code/exists',
    'fresh/unexists',
    'z/required',
  ]);
  expect(store.queries.map(({ probes }) => probes.map(({ value }) => value))).toEqual([['x', 'gold']]);
});

test('batches run at the same time', async () => {
  const waiting = [];
  const has = (_, probes) =>
    new Promise(
      (resolve) => waiting.push(() => resolve(probes.map(() => true))) === 2 && waiting.forEach((go) => go()),
    );
  store = { model: (name) => ({ name, columns: ['id'], has }) };
  expect(await errorsOf({ a: 'exists:id,a', b: 'exists:id,b' }, { a: 1, b: 1 })).toEqual([]);
});

test('nothing is asked of a field that failed, or of a value that is not a scalar', async () => {
  const rules = {
    a: 'exists:code,plan|min:5',
    b: 'exists:code,plan',
    c: 'unexists:code,plan',
    d: 'available:code,plan',
  };
  const body = { a: 'x', b: { $ne: null }, c: [['x']], d: {} };
  expect(await errorsOf(rules, body)).toEqual(['a/min', 'b/exists', 'c/unexists', 'd/available']);
  expect(store.queries).toEqual([]);
});

test('the database is asked about the value that the controller gets', async () => {
  const rules = { code: 'trim|integer|exists:code,plan' };
  expect((await compile({ rules }, { store }).validate({ code: ' 007' })).value).toEqual({ code: '007' });
  await compile({ cast: true, rules }, { store }).validate({ code: '007' });
  expect(store.queries.map(({ probes }) => probes[0].value)).toEqual(['007', 7]);
});

test.each([
  ['available:code,plan', 'gold', { params: { id: '1' } }, true],
  ['available:code,plan', 'gold', { params: { documentId: '1' } }, true],
  ['available:code,plan', 'gold', { params: { id: { $ne: 0 } } }, false],
  ['available:code,plan,self=params.plan', 'gold', { params: { id: '2', plan: '1' } }, true],
  ['available:code,plan,self=params.plan', 'gold', { params: { id: '1' } }, false],
  ['available:code,plan,self=user', 'gold', { user: { id: 1 } }, true],
  ['available:email,user', 'a@example.com', { user: { id: 1 }, params: { id: '2' } }, true],
  ['available:email,user', 'a@example.com', { params: { id: '1' } }, false],
  ['available:title,home', 'Home', {}, true],
  ['unexists:code,plan', 'gold', { params: { id: '1' } }, false],
])('%s on %s in %j passes: %s', async (rule, v, context, passes) => {
  expect(await errorsOf({ v: rule }, { v }, context)).toHaveLength(passes ? 0 : 1);
});

test.each([
  [{ slug: 'b', blog: 2 }, undefined, true],
  [{ slug: 'b', blog: 1 }, undefined, false],
  [{ slug: 'b' }, undefined, true],
  [{ slug: 'b' }, '1', false],
  [{ slug: 'b' }, '3', true],
  [{ blog: 2 }, '1', false],
  [{ blog: 2 }, '2', true],
  [{ slug: 'c', blog: { $ne: 0 } }, undefined, false],
])('a scope on %j, updating %s, passes: %s', async (body, id, passes) => {
  const errors = await errorsOf(
    { slug: 'available:slug,post,scope=blog' },
    body,
    { params: { id } },
    { partial: true },
  );
  expect(errors).toEqual(passes ? [] : ['slug/available']);
});

test('too many distinct values are refused before any query', async () => {
  const options = { limits: { lookups: 2 } };
  expect(await errorsOf({ l: 'exists:id,plan' }, { l: [1, 2, 3] }, {}, options)).toEqual(['/limit']);
  expect(store.queries).toEqual([]);
  expect(await errorsOf({ l: 'exists:id,plan' }, { l: [1, 2, 1, 2] }, {}, options)).toEqual([]);
});

test('late errors count towards the limit of errors', async () => {
  const errors = await errorsOf({ '*': 'exists:id,plan' }, [7, 8, 9, 10], {}, { limits: { errors: 3 } });
  expect(errors).toEqual(['0/exists', '1/exists', '/limit']);
});

test.each([
  ['fails', () => Promise.reject(new Error('select secret')), 'select secret'],
  ['hangs', () => new Promise(() => {}), 'within 20 ms'],
  ['answers too little', async () => [], 'one boolean for each'],
])('a store that %s gives no verdict', async (_, has, cause) => {
  store = { model: (name) => ({ name, columns: ['id'], has }) };
  await expect(errorsOf({ a: 'unexists:id,a' }, { a: 1 }, {}, { limits: { timeout: 20 } })).rejects.toMatchObject({
    status: 503,
    message: expect.not.stringContaining(cause),
    cause: { message: expect.stringContaining(cause) },
  });
});

test('without a store a lookup gives no verdict, whatever the body', async () => {
  await expect(compile({ rules: { a: 'unexists:id,a' } }).validate({})).rejects.toThrow(ConfigError);
});

describe('valid_password', () => {
  const user = { password: hashSync('12345', 4) };

  test.each([
    ['valid_password', '12345', { user }, {}, true],
    ['valid_password', 'wrong', { user }, {}, false],
    ['valid_password', 12345, { user }, {}, false],
    ['valid_password', ['12345'], { user }, {}, false],
    ['valid_password', '12345', {}, {}, false],
    ['valid_password', '12345', { user: { password: null } }, {}, false],
    ['valid_password', undefined, { user }, {}, false],
    ['required|valid_password', '', { user }, { ignoreRequired: true }, false],
    ['valid_password', undefined, { user }, { partial: true }, false],
    ['nullable|valid_password', null, { user }, {}, false],
    ['sometimes|valid_password', undefined, { user }, {}, true],
    ['required_if:other|valid_password', '', { user }, {}, true],
    ['valid_password', 'x', { user }, { verifyPassword: (plain) => plain === 'x' }, true],
    ['valid_password', 'x', { user }, { verifyPassword: () => 'false' }, false],
  ])('%s on %j (case %#)', async (rules, v, context, options, passes) => {
    expect(await errorsOf({ v: rules }, { v }, context, options)).toEqual(passes ? [] : ['v/validPassword']);
  });
});
