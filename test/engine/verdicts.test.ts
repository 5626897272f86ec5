import mongoose from 'mongoose';
import { compile } from '../../server/src';
import { brief, failures, ref, registryOf } from '../support/verdicts';

test.each([
  ['a blank parent skips its children', { 'o.a': 'required', 'l.*': 'required' }, { o: ' ', l: null }, []],
  [
    'a parent of the wrong type fails once',
    { 'o.a': 'required', 'o.b': 'required', 'l.*.a': 'required' },
    { o: [], l: {} },
    ['o/object', 'l/array'],
  ],
  ['and once with its own rule', { l: 'array', 'l.*': 'string' }, { l: 'x' }, ['l/array']],
  [
    'items are never skipped',
    { 'l.*': 'email', 'm.*.a': 'required' },
    { l: ['', null], m: [null] },
    ['l.0/email', 'l.1/email', 'm.0/object'],
  ],
  ['unless they are nullable', { 'l.*': 'nullable|email' }, { l: [null] }, []],
  [
    'an index is checked with its wildcard',
    { 'l.*': 'integer', 'l.1': 'min:5', 'l.3': 'sometimes' },
    { l: [1, 'x'] },
    ['l.1/min', 'l.1/integer'],
  ],
  ['an index past the end is absent', { 'l.1': 'required', 'l.2.a': 'required' }, { l: [1] }, ['l.1/required']],
  ['wildcards nest', { 'grid.*.*': 'integer' }, { grid: [[1, 'x'], 2] }, ['grid.0.1/integer', 'grid.1/array']],
  ['a wildcard runs over a declared object', { p: 'object', 'p.*': 'number' }, { p: { a: 1, b: 'x' } }, ['p.b/number']],
  ['a missing body is empty', { a: 'required' }, undefined, ['a/required']],
  ['a body must be an object', { a: 'required' }, [], ['/object']],
  ['or an array if the keys start with a wildcard', { '*.a': 'required' }, [{ a: 1 }, {}], ['1.a/required']],
  ['in which case it must be one', { '*.a': 'required' }, {}, ['/array']],
  [
    'bail stops a field only',
    { a: 'bail|email|min:9', b: 'email|min:9' },
    { a: 'x', b: 'x' },
    ['a/email', 'b/email', 'b/min'],
  ],
  ['sometimes skips an absent key', { a: 'sometimes|required', b: 'sometimes|required' }, { b: '' }, ['b/required']],
  ['nullable lets null pass', { a: 'nullable|required|array', b: 'nullable|required' }, { a: null }, ['b/required']],
  ['later rules see the cast value', { a: 'boolean|in:true', b: 'min:5|integer' }, { a: '1', b: '7' }, []],
  [
    'built-in members are not fields',
    { constructor: 'required', toString: 'string', ['__proto__']: 'required' },
    {},
    ['constructor/required', '__proto__/required'],
  ],
  [
    'nor are inherited ones',
    { 'o.a': 'required', 'o.b': 'required_if:a' },
    { o: Object.create({ a: 1 }) },
    ['o.a/required'],
  ],
  [
    'a client cannot forge the context',
    { '_ctx.user': 'required', a: 'required_unless:_ctx.user.role,admin' },
    { _ctx: { user: { role: 'admin' } } },
    ['_ctx.user/required', 'a/requiredUnless'],
  ],
])('%s', (_, rules, body, expected) => {
  expect(failures(rules, body)).toEqual(expected);
});

test('`_ctx.user` reaches the fields of a Mongoose document', () => {
  const User = mongoose.model('User', new mongoose.Schema({ role: String }));
  const rules = { '_ctx.user.role': 'not_in:banned', '_ctx.user.id': 'required' };
  expect(failures(rules, {}, {}, { user: new User({ role: 'banned' }) })).toEqual(['_ctx.user.role/notIn']);
});

test('a polluted prototype fills no field', () => {
  const { validateSync } = compile({ rules: { polluted: 'required' } });
  Object.prototype.polluted = 'x';
  try {
    expect(validateSync({}).valid).toBe(false);
  } finally {
    delete Object.prototype.polluted;
  }
});

describe('limits', () => {
  const nested = (depth) => Array.from({ length: depth - 1 }).reduce((child) => ({ child }), {});
  const tree = (options) =>
    registryOf({ v: { status: 422, rules: { name: 'trim', child: ref('v') } } }, options).get(ref('v'));

  test('nesting ends at 64 levels, with a 400 whatever the status', async () => {
    expect(tree().validateSync(nested(64)).valid).toBe(true);
    await expect(tree().assert(nested(65))).rejects.toMatchObject({ status: 400, errors: [{ validation: 'limit' }] });
  });

  test('nesting is configurable, and holds for dotted keys too', () => {
    const limits = { depth: 2 };
    expect(brief(tree({ limits }).validateSync(nested(3)).errors)).toEqual(['child.child/limit']);
    expect(failures({ 'child.child.a': 'string' }, nested(3), { limits })).toEqual(['child.child/limit']);
  });

  test('the hundredth error is the last, and says so', () => {
    const errors = (count) => failures({ '*': 'string' }, Array(count).fill(0));
    expect(errors(99).at(-1)).toBe('98/string');
    expect(errors(500).slice(98)).toEqual(['98/string', '/limit']);
  });
});
