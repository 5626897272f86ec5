import { setTimeout } from 'timers/promises';
import { compile, defineRule } from '../../server/src';
import { memoryStore } from '../support/memory-store';
import { brief, failures, problemsOf } from '../support/verdicts';

const rules = {
  even: defineRule({
    message: { en: '{{label}} must be even', es: '{{label}} debe ser par' },
    test: (value) => value % 2 === 0,
  }),
  near: defineRule({ args: ['field', 'number'], test: (value, [other, by]) => Math.abs(value - other) <= by }),
  late_no: defineRule({ async: true, test: (_, [wait]) => setTimeout(Number(wait), false) }),
  tag: defineRule({ transform: (value, _, { user, field }) => `${value}:${user.id}:${field}` }),
};

test('a rule has its own message, skips blanks, and sees the cast value', () => {
  const { validateSync } = compile({ rules: { a: 'integer|even', b: 'even' } }, { rules });
  expect(validateSync({ a: '3', b: null }).errors).toEqual([
    { field: 'a', validation: 'even', message: 'a must be even' },
  ]);
  expect(validateSync({ a: 3 }, { locale: 'es' }).errors[0].message).toBe('a debe ser par');
});

test('declared arguments are checked at start-up and arrive typed', () => {
  expect(failures({ a: 'near:b,2', c: 'near:b,2' }, { a: 3, b: 5, c: 8 }, { rules })).toEqual(['c/near']);
  expect(problemsOf(() => compile({ rules: { a: 'near:b,x' } }, { rules }))[0].message).toContain('not a number');
});

test('a rule is told of the request and of its field', () => {
  const test = jest.fn(() => true);
  const body = { l: [{ a: 1 }] };
  const validator = compile(
    { rules: { 'l.*.a': 'spy:x,y' }, query: { n: 'integer' } },
    { rules: { spy: defineRule({ test }) } },
  );
  validator.validateSync(body, { user: { id: 1 }, params: { id: '2' } });
  const context = {
    user: { id: 1 },
    params: { id: '2' },
    query: {},
    headers: {},
    locale: 'en',
    field: 'l.0.a',
    parent: { a: 1 },
    body,
  };
  expect(test.mock.calls).toEqual([[1, ['x', 'y'], context]]);
});

test('a transform is told too', () => {
  const result = compile({ rules: { 'l.*': 'tag', absent: 'tag' } }, { rules }).validateSync(
    { l: ['a'] },
    { user: { id: 7 } },
  );
  expect(result.value).toEqual({ l: ['a:7:l.0'] });
});

test('a rule may take a built-in name', () => {
  expect(failures({ a: 'email' }, { a: 2 }, { rules: { email: rules.even } })).toEqual([]);
});

test('async errors stand where their rules do, and hold back lookups and what follows bail', async () => {
  const store = memoryStore({ plan: [{ id: 1 }] });
  const fields = { a: 'late_no:20|even', b: 'late_no:0|exists:id,plan', c: 'bail|late_no:5|late_no:0|even', d: 'even' };
  const result = await compile({ rules: fields }, { rules, store }).validate({ a: 1, b: 1, c: 1, d: 1 });
  expect(brief(result.errors)).toEqual(['a/lateNo', 'a/even', 'b/lateNo', 'c/lateNo', 'd/even']);
  expect(store.queries).toEqual([]);
});

const boom = () => {
  throw Object.assign(new Error('boom'), { status: 400, expose: true });
};

test.each([
  ['throws', { test: boom }, 'boom'],
  ['rejects', { async: true, test: async () => boom() }, 'boom'],
  ['throws in a transform', { transform: boom }, 'boom'],
  ['forgets async', { test: async () => false }, '"async: true"'],
])('a rule that %s gives no verdict, and no status', async (_, definition, message) => {
  const error = await compile({ rules: { a: 'bad' } }, { rules: { bad: defineRule(definition) } })
    .validate({ a: 1 })
    .catch((e) => e);
  expect(error.message).toContain(message);
  expect(error.status).toBeUndefined();
});
