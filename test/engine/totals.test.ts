/** What the engine makes of totals, scopes and lookups' messages, on stores of the user's. */
import Koa from 'koa';
import Router from '@koa/router';
import { koaBody } from 'koa-body';
import request from 'supertest';
import { compile, defineRule } from '../../server/src';
import { createValidate } from '../../server/src/koa';
import { blocksOf, runExample } from '../support/docs';
import { serve } from '../support/koa';
import { memoryStore } from '../support/memory-store';
import { brief } from '../support/verdicts';

const ROWS = [
  { id: 1, room: 'a', guests: 8, slug: 'x', active: false },
  { id: 2, room: null, guests: 1, slug: 'y', active: true },
];

/** It counts `rows`, whatever the scope. */
function counting(rows = [...ROWS]) {
  const store = memoryStore({ booking: rows, event: [{ id: 1 }] });
  const tally = async (tallies) =>
    tallies.map(({ sum, except }) => {
      const total = (isOwn) =>
        rows
          .filter(({ id }) => (String(id) === String(except?.id)) === isOwn)
          .reduce((all, row) => all + (sum ? row[sum] : 1), 0);
      return { others: total(false), own: total(true) };
    });
  return { ...store, options: ['where', 'max_count', 'max_sum'], model: (name) => ({ ...store.model(name), tally }) };
}

const judge = (rules, body, context, options) =>
  compile({ rules }, { store: counting(), ...options }).validate(body, context);
const messages = async (...given) => (await judge(...given)).errors.map(({ message }) => message);

test.each([
  ['max_count:2', 'a limit, a model'],
  ['max_count:1.5,booking', 'not a whole number'],
  ['max_sum:1x,guests,booking', 'neither a number nor a field'],
  ['max_sum:5,gusts,booking', 'no column "gusts"'],
  ['no_overlap:guests,guests,booking', 'different columns'],
  ['no_overlap:id,guests,booking', '"no_overlap" needs a store that honours it'],
  ['available:slug,booking,self=slug:params.slug', '"self" with a column needs a store'],
  ['available:slug,booking,self=slug:old_slug', '"self" is "user"'],
  ['before:today,3', 'needs a unit'],
  ['time|before:10:00,1,days', 'less than a day'],
])('%s is a mistake', (rule, why) => {
  expect(() => compile({ rules: { v: rule } }, { store: counting() })).toThrow(why);
});

test('a store that gives no number lets nothing through', async () => {
  const store = counting();
  const broken = { ...store, model: (name) => ({ ...store.model(name), tally: async () => [{}] }) };
  await expect(judge({ v: 'max_count:9,booking' }, {}, {}, { store: broken })).rejects.toMatchObject({
    name: 'StoreError',
  });
});

test('an amount too small to be added exactly fails', async () => {
  expect(brief((await judge({ guests: 'max_sum:10,guests,booking' }, { guests: '1e-99999999' })).errors)).toEqual([
    'guests/maxSum',
  ]);
});

test('a public caller is told a limit that the rule states, and nothing of other records', async () => {
  const body = { guests: 2, seats: 10 };
  expect(await messages({ guests: 'max_sum:10,guests,booking' }, body)).toEqual([
    'guests would bring the total above 10',
  ]);
  expect(await messages({ guests: 'max_sum:seats,guests,booking', seats: [] }, body)).toEqual([
    'guests would take more than is left',
  ]);
  expect(await messages({ guests: 'max_count:1,booking' }, body)).toEqual([
    'guests would exceed the limit of 1 record',
  ]);
  expect(await messages({ guests: { 'max_sum:10,guests,booking': '{{left}} of {{limit}}' } }, body)).toEqual([
    '1 of 10',
  ]);
});

test('the id of another model makes no room, and any number of valid writes may queue for a scope', async () => {
  const rows = [...ROWS];
  const validate = createValidate({ store: counting(rows), limits: { queue: 2 } });
  const write = async (ctx) =>
    (ctx.body = await new Promise((done) => setTimeout(() => done({ n: rows.push({ id: rows.length + 1 }) }), 5)));
  const router = new Router().post(
    ['/events/:id/book', '/events/:id'],
    validate({ rules: { v: 'max_count:12,booking' } }),
    write,
  );
  const url = await serve(new Koa().use(koaBody()).use(router.routes()));
  const answers = await Promise.all(Array.from({ length: 11 }, () => request(url).post('/events/1/book').send({})));
  expect(answers.map(({ status }) => status).sort()).toEqual([...Array(10).fill(200), 400]);
  await request(url).post('/events/1').send({}).expect(400);
});

test('a scope that `_ctx` lacks is never the empty scope', async () => {
  const verdict = async (rule, source, slug) =>
    brief((await judge({ slug: `${rule}:slug,booking,scope=room:_ctx.${source}` }, { slug })).errors).join();
  expect(await verdict('unexists', 'state.room', 'new')).toBe('slug/unexists');
  expect(await verdict('unexists', 'user.room', 'x')).toBe('slug/unexists');
  expect(await verdict('unexists', 'user.room', 'new')).toBe('');
  expect(await verdict('exists', 'user.room', 'y')).toBe('slug/exists');
});

test('the message of a lookup names its conditions and its scope, once', async () => {
  const twice = { v: 'exists:id,booking|exists:id,booking,where=active:true' };
  expect(await messages(twice, { v: 9 })).toEqual(['v must refer to something that exists']);
  expect(await messages({ v: 'exists:id,booking|exists:guests,booking' }, { v: 9 })).toHaveLength(1);
  expect(await messages({ v: 'exists:id,booking,where=active:true' }, { v: 9 })).toEqual([
    'v must refer to a record with active = true',
  ]);
  expect(await messages({ slug: 'available:slug,booking,scope=room' }, { slug: 'x', room: 'a' })).toEqual([
    'slug is already taken for this room',
  ]);
});

test('the messages of a keyed quota and of a date with an amount read as sentences', async () => {
  const rules = { a: 'max_of:1,true,main', b: 'before:today,-2,days' };
  expect(await messages(rules, { a: [{ main: true }, { main: true }], b: '2999-01-01' })).toEqual([
    'a must have at most 1 item whose main is true',
    'b must be before today - 2 days',
  ]);
});

test('an async rule that throws beside other failures is logged, and alone it rejects', async () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  const options = {
    rules: { broken: defineRule({ async: true, test: async (_value, _args, { parent }) => parent.b.length > 0 }) },
  };
  const errors = async (rules) => brief((await judge({ a: 'broken', ...rules }, { a: 1, c: 9 }, {}, options)).errors);
  expect(await errors({ b: 'required', c: 'exists:id,booking' })).toEqual(['b/required', 'c/exists']);
  expect(await errors({ c: 'exists:id,booking' })).toEqual(['c/exists']);
  expect(warn.mock.calls).toEqual(Array(2).fill([expect.stringContaining('The rule "broken" failed')]));
  await expect(errors({})).rejects.toMatchObject({ name: 'RuleError' });
  warn.mockRestore();
});

test('the store of the manual adds up', async () => {
  const { validate } = runExample(blocksOf('docs/stores.md', 'js').find((code) => code.includes('tally')));
  const verdicts = [3, 4].map(async (guests) => (await validate({ day: 'mon', guests })).valid);
  expect(await Promise.all(verdicts)).toEqual([true, false]);
});

test('nullable does not get a record past a total', async () => {
  const { errors } = await judge({ v: 'nullable|max_count:2,booking' }, { v: null });
  expect(brief(errors)).toEqual(['v/maxCount']);
});
