import { compile } from '../../server/src';
import { deepFreeze } from '../support/property';
import { brief, ref, registryOf } from '../support/verdicts';

const run = (validator, body, context) => compile(validator).validateSync(deepFreeze(body), deepFreeze(context));

test('without a transform the value is the input itself', () => {
  const body = { zip: '01234', l: [{ n: '1' }] };
  expect(run({ rules: { zip: 'integer', 'l.*.n': 'number' } }, body)).toStrictEqual({ valid: true, value: body });
  expect(run({ rules: { zip: 'integer', 'l.*.n': 'number' } }, body).value).toBe(body);
});

test('only what leads to a change is copied', () => {
  const body = { l: [{ s: 'a' }, { s: ' b' }], other: {} };
  const { value } = run({ rules: { 'l.*.s': 'trim' } }, body);
  expect(value.l[1]).toEqual({ s: 'b' });
  expect(value.l[0]).toBe(body.l[0]);
  expect(value.other).toBe(body.other);
});

test('transforms run before every rule, in the order written', () => {
  const rules = { a: 'required_when:b,x', b: 'max:1|trim|lower_case', t: 'default:a, b|split', 't.*': 'upper_case' };
  expect(brief(run({ rules }, { b: ' X ' }).errors)).toEqual(['a/requiredWhen']);
  expect(run({ rules }, {}).value).toEqual({ t: ['A', 'B'] });
});

test('no two requests share a default', () => {
  const { validateSync } = compile({ rules: { l: 'default:[]' } });
  expect(validateSync({}).value.l).not.toBe(validateSync({}).value.l);
});

test('cast gives types, and keeps digits that a double would round', () => {
  const rules = { n: 'number', b: 'boolean', 'l.*': 'integer', blank: 'integer' };
  expect(run({ cast: true, rules }, { n: '1.50', b: '0', l: ['007', '9007199254740993'], blank: '' }).value).toEqual({
    n: 1.5,
    b: false,
    l: [7, '9007199254740993'],
    blank: '',
  });
});

test('alias renames a key only when the field is absent', () => {
  const validator = { unknown: 'reject', rules: { email: 'alias:mail|trim|required' } };
  expect(run(validator, { mail: ' a ' }).value).toEqual({ email: 'a' });
  expect(brief(run(validator, { mail: 'a', email: 'b' }).errors)).toEqual(['mail/unknown']);
});

test('omit removes a field once it has passed', () => {
  const validator = { rules: { terms: 'required|accepted|omit' } };
  expect(run(validator, { terms: 'on', a: 1 }).value).toEqual({ a: 1 });
  expect(run(validator, { terms: 'no' }).valid).toBe(false);
});

describe('unknown keys', () => {
  const rules = { a: 'trim|confirmed', free: 'object', 'l.*.n': 'integer', '_ctx.params': 'object' };
  const body = { a: ' x', a_confirmation: 'x ', role: 1, _ctx: 1, free: { any: 1 }, l: [{ n: 1, admin: true }] };

  test('are stripped at every level that declares children', () => {
    expect(run({ unknown: 'strip', rules }, body).value).toEqual({ a: 'x', free: { any: 1 }, l: [{ n: 1 }] });
  });

  test('are rejected, other than a confirmation', () => {
    expect(brief(run({ unknown: 'reject', rules }, body).errors)).toEqual([
      'l.0.admin/unknown',
      'role/unknown',
      '_ctx/unknown',
    ]);
  });

  test('follow the outer validator unless the inner one has a setting', () => {
    const validators = {
      v: { unknown: 'strip', rules: { a: ref('silent'), b: ref('open') } },
      silent: { rules: { n: 'integer' } },
      open: { unknown: 'allow', rules: { n: 'integer' } },
    };
    const registry = registryOf(validators);
    expect(registry.get(ref('v')).validateSync({ a: { x: 1 }, b: { x: 1 } }).value).toEqual({ a: {}, b: { x: 1 } });
    expect(registry.get(ref('silent')).validateSync({ x: 1 }).value).toEqual({ x: 1 });
  });
});

describe('query, params and headers', () => {
  const validator = {
    unknown: 'strip',
    query: { page: 'default:1|integer|min:1', 'ids.*': 'integer' },
    params: { id: 'integer' },
    headers: { 'X-Dry-Run': 'boolean' },
  };

  test('are always cast, and only the query loses its unknown keys', () => {
    const context = {
      query: { page: '', ids: '4', x: '1' },
      params: { id: '3', slug: 's' },
      headers: { 'x-dry-run': '1', host: 'h' },
    };
    expect(run(validator, { kept: 1 }, context)).toEqual({
      valid: true,
      value: { kept: 1 },
      query: { page: 1, ids: [4] },
      params: { id: 3, slug: 's' },
      headers: { 'x-dry-run': true, host: 'h' },
    });
  });

  test('name their source in errors', () => {
    const context = { query: { page: '0' }, params: { id: 'x' }, headers: { 'x-dry-run': 'x' } };
    expect(brief(run(validator, {}, context).errors)).toEqual([
      'query:page/min',
      'params:id/integer',
      'headers:x-dry-run/boolean',
    ]);
  });
});
