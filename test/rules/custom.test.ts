import { setTimeout } from 'timers/promises';
import { compile, defineRule } from '../../server/src';
import { memoryStore } from '../support/memory-store';
import { brief, failures, problemsOf, warningsOf } from '../support/verdicts';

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

describe('context.fail', () => {
  const own = {
    short: defineRule({
      message: 'Default',
      test: (v, _, { fail }) => v.length < 3 || (v !== 'plain' && fail('{{label}} is long')),
    }),
    late: defineRule({
      async: true,
      test: async (value, _, context) => (await setTimeout(value), context.fail({ en: `After ${value}`, es: 'Tarde' })),
    }),
    idle: defineRule({ test: (_, __, { fail }) => (fail('Not returned'), true) }),
  };
  const said = async (validator, body, context) => {
    const { errors = [], warnings = [] } = await compile(validator, { rules: own }).validate(body, context);
    return [...errors, ...warnings].map(({ validation, message }) => `${validation}: ${message}`);
  };

  test('gives the message of that one failure, unless the field has its own', async () => {
    const validator = {
      labels: { a: 'A' },
      rules: { a: 'short', b: 'short', c: { short: 'Mine' } },
      warn: { d: 'short' },
    };
    expect(await said(validator, { a: 'long', b: 'plain', c: 'long', d: 'long' })).toEqual(
      ['A is long', 'Default', 'Mine', 'd is long'].map((message) => `short: ${message}`),
    );
  });

  test('keeps apart the messages of rules that run together, and takes one for each locale', async () => {
    expect(await said({ rules: { 'l.*': 'late' } }, { l: [20, 1] })).toEqual(['late: After 20', 'late: After 1']);
    expect(await said({ rules: { a: 'late' } }, { a: 1 }, { locale: 'es' })).toEqual(['late: Tarde']);
  });

  test('says nothing for another rule', async () => {
    expect(await said({ rules: { a: 'idle|integer', b: 'any_of:short,integer' } }, { a: 'x', b: 'long' })).toEqual([
      'integer: a must be a whole number',
      expect.stringMatching(/^anyOf: b must/),
    ]);
  });
});

test('a rule that returns text passes, and is warned of once', () => {
  const warnings = warningsOf(() => {
    const { validateSync } = compile(
      { rules: { 'l.*': 'wordy' } },
      { rules: { wordy: defineRule({ test: () => 'Too long' }) } },
    );
    expect([validateSync({ l: [1, 2] }).valid, validateSync({ l: [3] }).valid]).toEqual([true, true]);
  });
  expect(warnings).toEqual([expect.stringMatching(/"wordy" returned text.*context\.fail/)]);
});

test('a rule that takes a built-in one’s name is written and dropped as that one is', () => {
  const seen = [];
  const never = defineRule({ presence: true, test: (_, args) => seen.push(args) < 0 });
  const own = { regex: never, required: never, required_if: never, requiredWhen: never };
  const fields = { a: ['regex:a,b|c', 'required', 'required_if:x', 'required_when:x,y'] };
  const flags = { ignoreRequired: true, ignoreRequiredIf: true, ignoreRequiredWhen: true };
  expect(failures(fields, {}, { rules: own, ...flags })).toEqual(['a/regex']);
  expect(seen).toEqual([['a,b|c']]);
  expect(failures(fields, {}, { rules: own })).toHaveLength(4);
});

test('a rule keeps data of its own, even under a name by which the built-in rules declare something', () => {
  const among = {
    choices: ['a', 'b'],
    format: 'date',
    test(value) {
      return this.choices.includes(value);
    },
    schema() {
      return { enum: this.choices };
    },
  };
  const { validateSync, toJSONSchema } = compile({ rules: { kind: 'required|among' } }, { rules: { among } });
  expect([validateSync({ kind: 'a' }).valid, validateSync({ kind: 'c' }).valid]).toEqual([true, false]);
  expect(toJSONSchema().properties.kind).toMatchObject({ enum: ['a', 'b'] });
  expect(warningsOf(() => compile({ rules: { n: 'among|gt:1' } }, { rules: { among } }))).toEqual([]);
});
