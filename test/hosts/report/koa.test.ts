import { koaBody } from 'koa-body';
import { compile, ConfigError, defineRule } from '../../../server/src';
import { createValidate } from '../../../server/src/koa';
import { blocksOf, runExample, validatorsOf } from '../../support/docs';
import { brief } from '../../support/verdicts';
import { start, startRoute } from '../koa/support';

const json = (body, headers = {}) => ({
  body: JSON.stringify(body),
  headers: { 'content-type': 'application/json', ...headers },
});
const fail = () => {
  throw new Error('out of order');
};
const rules = {
  throws: defineRule({ test: fail }),
  hangs: defineRule({ async: true, test: () => new Promise(() => {}) }),
  sorts: defineRule({ transform: (list) => list.sort() }),
  quotes: defineRule({ test: (value, _args, { fail }) => fail(`${value} and {{other}}`, { other: 'hidden' }) }),
};
const downStore = { model: (name) => ({ name, kind: 'collection', columns: ['id'], has: async () => fail() }) };

let events, logged;
const onFailure = (event) => events.push(event);
const heard = () => events.map(({ outcome, errors }) => [outcome, ...brief(errors)].join(' '));
beforeEach(() => {
  [events, logged] = [[], []];
  jest.spyOn(console, 'warn').mockImplementation((line) => logged.push(line));
});
afterEach(() => jest.restoreAllMocks());

const answer = (ctx) => (ctx.body = { body: ctx.request.body, query: ctx.query, params: ctx.params });
const route = (definition, options = {}, flags = {}) =>
  startRoute([koaBody(), createValidate({ rules, onFailure, ...options })(definition, flags), answer]);

describe('the key', () => {
  test.each(['reprot', true])('%p is a mistake', (mode) => expect(() => compile({ mode })).toThrow(ConfigError));

  test('a listener that is no function is a mistake', () =>
    expect(() => compile({}, { onFailure: 'log' })).toThrow('"onFailure" is a function.'));

  test('passes through neither extends nor a reference', () => {
    const validators = { 'all.soft': { mode: 'report', rules: { a: 'required' } } };
    expect(compile('all.soft', { validators }).describe().mode).toBe('report');
    expect(compile({ extends: 'all.soft' }, { validators }).validateSync({}).valid).toBe(false);
    expect(compile({ rules: { b: 'all.soft' } }, { validators }).validateSync({ b: {} }).valid).toBe(false);
  });
});

describe('a route in report mode', () => {
  const definition = {
    ...{ mode: 'report', cast: true, unknown: 'strip' },
    rules: { name: 'trim|min:3', age: 'integer', list: 'sorts', role: 'default:user' },
    query: { page: 'integer' },
  };

  test.each([
    [' a ', ['reported name/min']],
    [' abc ', []],
  ])('hands %p over as it was sent', async (name, expected) => {
    const body = { name, age: '7', list: [2, 1], other: 1 };
    const { send } = await route(definition);
    expect((await send({ ...json(body), path: '/?page=2' })).body).toEqual({ body, query: { page: '2' }, params: {} });
    expect(heard()).toEqual(expected);
  });

  test.each([
    ['a rule throws', { a: 'throws' }, {}, {}],
    ['a rule hangs', { a: 'hangs' }, { limits: { timeout: 20 } }, {}],
    ['the database is down', { a: 'exists:id,plan' }, { store: downStore }, {}],
    ['the previous record cannot be read', { a: 'immutable' }, {}, { previous: fail }],
  ])('goes ahead when %s', async (_, fields, options, flags) => {
    const { send } = await route({ mode: 'report', rules: fields }, options, flags);
    expect(await send(json({ a: 1 }))).toMatchObject({ status: 200, body: { body: { a: 1 } } });
    expect([events, logged]).toEqual([[], [expect.stringContaining('POST / went ahead unchecked')]]);
  });

  test('leaves an unread body to a later parser', async () => {
    const { send } = await startRoute([createValidate({ rules })(definition), koaBody(), answer]);
    expect((await send({ ...json({ name: 'a' }), chunked: true })).body.body).toEqual({ name: 'a' });
  });

  test('leaves the parameters of a later route alone', async () => {
    const validate = createValidate({ onFailure })({ mode: 'report', cast: true, params: { id: 'integer|max:5' } });
    const { send } = await start((router) => router.use(validate).post('/:id', answer));
    expect((await send({ path: '/7' })).body.params).toEqual({ id: '7' });
    expect(events).toMatchObject([{ route: 'POST /:id', errors: [{ field: 'id', source: 'params' }] }]);
  });

  test('fills ctx.state.validated with what was sent', async () => {
    const { send } = await startRoute([
      koaBody(),
      createValidate({ rules })(definition),
      (ctx) => (ctx.body = ctx.state),
    ]);
    expect((await send(json({ name: ' a ' }))).body.validated.body).toEqual({ name: ' a ' });
    expect(logged).toEqual(['[validator] A validator would have refused POST /: name (min)']);
  });

  test('passes a live check, and runs no controller for it', async () => {
    const { send } = await route(definition, {}, { live: true });
    expect([(await send(json({ name: 'a' }, { precognition: 'true' }))).status, events]).toEqual([204, []]);
  });
});

describe('onFailure', () => {
  const definition = { rules: { a: 'required' }, warn: { b: 'required' } };

  test('hears once of each request that fails, and of no live check', async () => {
    const { send } = await route('main', { validators: { main: definition } }, { live: true });
    for (const body of [{}, { a: 1 }, { a: 1, b: 1 }]) await send(json(body));
    await send(json({}, { precognition: 'true' }));
    expect(heard()).toEqual(['refused a/required', 'warned b/required']);
    expect(events[0]).toEqual({
      ...{ outcome: 'refused', validator: 'main', route: 'POST /', writer: { kind: 'public', roles: [] } },
      errors: [{ field: 'a', validation: 'required', message: 'a is required' }],
    });
  });

  test.each([
    ['throws', fail],
    ['rejects', async () => fail()],
    ['hangs', () => new Promise(() => {})],
    ['changes its event', ({ errors }) => ((errors[0].field = 'z'), errors.pop())],
  ])('cannot change the answer when it %s', async (_, listener) => {
    const { send } = await route(definition, { onFailure: listener });
    expect(await send(json({}))).toMatchObject({ status: 400, errors: ['a/required'] });
    expect((await send(json({ a: 1 }))).status).toBe(200);
  });

  test('gets no value that a message quotes', () => {
    const validator = compile({ rules: { a: 'quotes', b: 'rich_text:html|link:url' } }, { rules, onFailure });
    const { errors } = validator.validateSync({ a: 'secret', b: '<a href="/private">x</a>' });
    expect(JSON.stringify(errors)).toMatch(/secret and hidden.*private/);
    expect(heard()).toEqual(['refused a/quotes b/link']);
    expect(JSON.stringify(events)).not.toMatch(/secret|hidden|private/);
  });
});

describe('the library in report mode', () => {
  test('gives every value back, and reports once for each call', async () => {
    const validator = compile({ mode: 'report', rules: { a: 'trim|min:3', list: 'sorts' } }, { rules, onFailure });
    const given = { a: ' a ', list: [2, 1] };
    const values = [
      validator.validateSync(given).value,
      await validator.assert(given),
      validator.guardSync((value) => value)(given),
      validator['~standard'].validate(given).value,
    ];
    for (const value of values) expect(value).toBe(given);
    expect([given.list, heard()]).toEqual([[2, 1], values.map(() => 'reported a/min')]);
  });

  test('passes a value that a rule throws on', async () => {
    const validator = compile({ mode: 'report', rules: { a: 'throws' } }, { rules });
    for (const result of [validator.validateSync({ a: 1 }), await validator.validate({ a: 1 })])
      expect(result).toEqual({ valid: true, value: { a: 1 } });
  });

  test('runs the examples of the manual', () => {
    const log = jest.spyOn(console, 'log').mockImplementation();
    const { config } = runExample(blocksOf('docs/rollout.md', 'js')[0]).validator;
    compile('article', { ...config, validators: validatorsOf('docs/rollout.md') }).assertSync({});
    expect(log.mock.calls).toEqual([['reported', 'article', 'title']]);
  });
});
