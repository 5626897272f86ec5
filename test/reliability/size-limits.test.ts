import { compile, defineRule } from '../../server/src';
import { brief, ref } from '../support/verdicts';
import { digits, model, OPTIONS, times } from './growing';

beforeAll(() => jest.spyOn(console, 'warn').mockImplementation(() => undefined));

describe('a value that has failed its rules is no scope', () => {
  test.each([
    ['a field', { rules: { other: 'max:2' } }, 'other', ['other/max']],
    ['an item of it', { rules: { 'list.*': 'max:2' } }, 'list', ['list.0/max']],
    ['a part of the query', { query: { other: 'max:2' } }, '_ctx.query.other', ['query:other/max']],
    ['an async rule', { rules: { other: 'late' } }, 'other', ['other/late']],
  ])('%s', async (_, definition, path, expected) => {
    const has = jest.fn(model().has);
    const options = {
      store: { model: (name) => ({ ...model(name), has }) },
      rules: { late: defineRule({ async: true, test: async (value) => value.length <= 2 }) },
    };
    const rules = { name: `exists:name,t,scope=other:${path}`, ...definition.rules };
    const { validate } = compile({ ...definition, rules }, options);
    const errorsFor = async (other) =>
      brief((await validate({ name: 'a', other, list: [other] }, { query: { other } })).errors);
    expect(await errorsFor('long')).toEqual(expected);
    expect(has).not.toHaveBeenCalled();
    expect(await errorsFor('ok')).toEqual(['name/exists']);
  });

  test('but one that is missing is still the empty scope', async () => {
    const { validate } = compile({ rules: { name: 'exists:name,t,scope=other', other: 'required' } }, OPTIONS);
    expect(brief((await validate({ name: 'a' })).errors)).toEqual(['name/exists', 'other/required']);
  });

  test('it is no scope of a warning either, whereas one that only has a warning is', async () => {
    const warn = { name: 'exists:name,t,scope=other', other: 'max:1' };
    const { validate } = compile({ rules: { other: 'max:2' }, warn }, OPTIONS);
    expect(brief((await validate({ name: 'a', other: 'long' })).warnings)).not.toContain('name/exists');
    expect(brief((await validate({ name: 'a', other: 'ok' })).warnings)).toContain('name/exists');
  });
});

describe('an answer is in proportion to its request', () => {
  const bad = times(200, () => 'x');
  const sizeOf = (result) => JSON.stringify(result).length;
  const prices = { prices: 'object', 'prices.*.*': 'integer' };

  test('a key may have 4,096 characters', () => {
    const { validateSync } = compile({ status: 422, rules: prices });
    expect(validateSync({ prices: { [digits(4096)]: [1] } }).valid).toBe(true);
    expect(validateSync({ prices: { a: bad.slice(-1), [digits(4097)]: [1] } }).errors).toEqual([
      { field: 'prices', validation: 'limit', message: 'The data has a key of more than 4096 characters' },
    ]);
  });

  test('so may one that `unknown` refuses, and one without rules may be longer', () => {
    const body = { a: 1, [digits(4097)]: 1 };
    expect(brief(compile({ unknown: 'reject', rules: { a: [] } }).validateSync(body).errors)).toEqual(['/limit']);
    expect(compile({ unknown: 'strip', rules: { a: [] } }).assertSync(body)).toEqual({ a: 1 });
    expect(compile({ rules: { a: [] } }).assertSync(body)).toBe(body);
  });

  test('a long key under `warn` refuses nothing', () => {
    const result = compile({ warn: prices }).validateSync({ prices: { [digits(300_000)]: bad } });
    expect(result.valid).toBe(true);
    expect(result.warnings.map(({ validation }) => validation).slice(0, 2)).toEqual(['integer', 'limit']);
    expect(sizeOf(result.warnings)).toBeLessThan(610_000);
  });

  test('errors below many long keys', () => {
    const tree = { rules: { below: 'object', 'below.*': ref('tree'), 'items.*': 'integer' } };
    const body = times(30, () => digits(4000)).reduce((inner, key) => ({ below: { [key]: inner } }), { items: bad });
    const { errors } = compile(tree, { validators: { [ref('tree')]: tree } }).validateSync(body);
    expect(errors.map(({ validation }) => validation)).toEqual(['integer', 'integer', 'limit']);
    expect(errors[2].message).toBe('Validation stopped at 3 errors');
  });

  test('errors that quote another field', () => {
    const { validateSync } = compile({ rules: { 'items.*': 'quoting' } }, OPTIONS);
    expect(sizeOf(validateSync({ items: bad, other: digits(500_000) }))).toBeLessThan(501_000);
    expect(validateSync({ items: bad, other: digits(1000) }).errors).toHaveLength(100);
  });
});
