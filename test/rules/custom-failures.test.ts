import { compile, defineRule } from '../../server/src';
import { brief, warningsOf } from '../support/verdicts';

class ApplicationError extends Error {}
class ForbiddenError extends ApplicationError {}

const withRule = (definition, rules = { a: 'mine' }) => compile({ rules }, { rules: { mine: defineRule(definition) } });

describe.each([false, true])('with async: %s', (async) => {
  const ruleThat = (test, rules?) => withRule({ async, test: async ? async (...args) => test(...args) : test }, rules);
  const messages = async (test, a: unknown = 1) =>
    (await ruleThat(test).validate({ a })).errors?.map(({ message }) => message);
  const raise = (error) => () => {
    throw error;
  };

  test('an Error that is returned, and an ApplicationError that is thrown, fail with their message as it is', async () => {
    expect(await messages(() => new Error('No {{label}}'))).toEqual(['No {{label}}']);
    expect(await messages(raise(new ForbiddenError('Not yours')))).toEqual(['Not yours']);
  });

  test('the values given to fail stay text', async () => {
    const quoting = (value, _, { fail }) => fail('{{label}}: "{{value}}" is wrong', { value });
    expect(await messages(quoting, '{{args}} $& {{label}}')).toEqual(['a: "{{args}} $& {{label}}" is wrong']);
  });

  test('any other exception gives no verdict, unless another rule has failed', async () => {
    const validator = ruleThat((_, __, { parent }) => parent.b.length > 0, { a: 'mine', b: 'required' });
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
    expect(brief((await validator.validate({ a: 1 })).errors)).toEqual(['b/required']);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('The rule "mine" failed')]]);
    warn.mockRestore();
    await expect(ruleThat(raise(new Error('Down'))).validate({ a: 1 })).rejects.toThrow('The rule "mine" failed: Down');
  });
});

test.each([{ valid: false }, ['bad'], 'bad'])('%j passes, with one warning', (result) => {
  const { validateSync } = withRule({ test: () => result });
  const warnings = warningsOf(() => [1, 2].forEach((a) => expect(validateSync({ a }).valid).toBe(true)));
  expect(warnings).toEqual([expect.stringContaining('which passes')]);
});

test('a rule is told the previous value, the writer and the state', () => {
  const test = jest.fn((_, __, { previous, writer, state, write }) => ({ previous, writer, state, write }));
  const context = { previous: { l: [{ id: 1, a: 'old' }] }, user: { id: 7, role: 'member' }, state: { tenant: 3 } };
  withRule({ test }, { 'l.*.a': 'mine' }).validateSync({ l: [{}, { id: 1, a: 'new' }] }, context);
  expect(test).toHaveReturnedWith({
    previous: 'old',
    writer: { kind: 'user', id: 7, roles: ['member'] },
    state: { tenant: 3 },
  });
});

test('a path in reads that leads nowhere is warned of', () => {
  const load = (reads) =>
    warningsOf(() => withRule({ reads, test: () => true }, { a: 'mine', 'lines.*.count': 'integer' }));
  expect(load(['lines.*.count'])).toEqual([]);
  expect(load(['lines.*.cuont'])).toEqual([expect.stringContaining('Did you mean "lines.*.count"?')]);
});

test('an exception is hidden neither by the limit on errors nor by another alternative', () => {
  const broken = { test: (value) => value.no.such };
  const a = Array.from({ length: 200 }, () => 1);
  expect(() => withRule(broken, { 'a.*': 'mine' }).validateSync({ a })).toThrow('The rule "mine" failed');
  expect(() => withRule(broken, { a: 'any_of:mine,integer' }).validateSync({ a: 1 })).toThrow('The rule "mine" failed');
});
