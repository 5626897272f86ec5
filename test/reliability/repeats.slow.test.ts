import { compile } from '../../server/src';
import { brief } from '../support/verdicts';
import { digits, expectProportion, LARGE, OPTIONS, times, WITH_A_SCOPE } from './growing';

beforeAll(() => jest.spyOn(console, 'warn').mockImplementation(() => undefined));

describe('what is repeated too often gets a `limit` error', () => {
  /** The smaller request is past the limit already. */
  const PAST_THE_LIMIT = [1000, 16_000];

  test.each(WITH_A_SCOPE)('%s', async (rule) => {
    for (const kind of ['digits', 'spaces', 'list', 'object']) {
      const validator = compile({ rules: { 'items.*.amount': rule, other: [] } }, OPTIONS);
      const make = (count, size) => {
        const other = LARGE[kind](size);
        return [{ items: times(count, (amount) => ({ amount, ends: amount + 1 })), other }];
      };
      const { errors } = await expectProportion(kind, validator, make, PAST_THE_LIMIT);
      expect(brief(errors)).toEqual(['/limit']);
    }
  });

  test('the id of the record being updated', async () => {
    const validator = compile({ rules: { 'names.*': 'available:name,t' } }, OPTIONS);
    const make = (count, size) => [{ names: times(count, String) }, { params: { id: digits(size) } }];
    expect(brief((await expectProportion('id', validator, make, PAST_THE_LIMIT)).errors)).toEqual(['/limit']);
  });

  test('a stored item whose id many items are sent with', async () => {
    const validator = compile({ rules: { 'items.*.data': 'role:user' } });
    const make = (count, size) => [
      { items: times(count, () => ({ id: 1 })) },
      { user: { id: 1 }, previous: { items: [{ id: 1, data: digits(size) }] } },
    ];
    expect(brief((await expectProportion('id', validator, make, PAST_THE_LIMIT)).errors)).toEqual(['/limit']);
    expect((await validator.validate(...make(1000, 100))).valid).toBe(true);
  });

  test('a long value in many scopes, and one value in many items and scopes', async () => {
    const { validate } = compile({ rules: { 'names.*': 'unexists:name,t,scope=other', other: 'array' } }, OPTIONS);
    const other = times(1000, String);
    expect(brief((await validate({ names: [digits(20_000)], other })).errors)).toEqual(['/limit']);
    expect(brief((await validate({ names: times(200, () => 'a'), other })).errors)).toEqual(['/limit']);
    expect((await validate({ names: times(10, String), other })).valid).toBe(true);
  });

  test('a total with a thousand digits', async () => {
    const { validate } = compile({ rules: { 'items.*.amount': 'max_sum:1e99,amount,t' } }, OPTIONS);
    const items = times(20_000, (at) => ({ amount: at === 0 ? '1e-999' : 1 }));
    expect(brief((await validate({ items })).errors)).toEqual(['/limit']);
    expect((await validate({ items: items.slice(1) })).valid).toBe(true);
  });

  test.each([
    ['a lookup', { rules: { 'map.*.*.v': 'unexists:name,t' } }],
    ['an exclusion', { rules: { 'map.*.*.w': 'exclude_when:v,1' } }],
    ['a failure that `on_change` spares', { rules: { 'map.*.*.v': 'on_change|string' } }],
  ])('a long key over %s', async (name, definition) => {
    const make = (count, size) => {
      const body = { map: { [digits(size)]: times(count, () => ({ v: 1 })) } };
      return [body, { previous: structuredClone(body) }];
    };
    const validator = compile({ rules: { map: 'object', ...definition.rules } }, OPTIONS);
    expect(brief((await expectProportion(name, validator, make, [12_000, 1000])).errors)).toEqual(['/limit']);
  });

  test('a scope of a usual size is within the limit for all the values that may be looked up', async () => {
    const { validate } = compile({ rules: { 'names.*': 'unexists:name,t,scope=other', other: 'max:255' } }, OPTIONS);
    expect((await validate({ names: times(10_000, String), other: digits(255) })).valid).toBe(true);
  });
});
