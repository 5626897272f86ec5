import { compile, parseRule } from '../../server/src';
import { camelCase } from '../../server/src/language/names';
import { BUILT_IN } from '../../server/src/rules';
import { brief } from '../support/verdicts';
import { TRANSFORMS, VALUES } from './values';

const nameOf = ({ rule }) => camelCase(parseRule(rule).name);

test.each(VALUES)('$rule', (entry) => {
  const { rule, before, good = [], bad = [] } = entry;
  const { validateSync } = compile({ rules: { v: before ? [before, rule] : [rule] } });
  const verdict = (v) => [v, brief(validateSync({ ...entry.with, v }).errors)];
  expect(good.map(verdict)).toEqual(good.map((v) => [v, []]));
  expect(bad.map(verdict)).toEqual(bad.map((v) => [v, [`v/${nameOf(entry)}`]]));
});

test.each(TRANSFORMS)('$rule transforms', ({ rule, pairs }) => {
  const { validateSync } = compile({ rules: { v: [rule] } });
  const untouched = [null, 1, true, ['A '], { a: ' ' }].map((v) => [v, v]);
  for (const [v, output] of [...pairs, ...untouched]) expect(validateSync({ v }).value.v).toEqual(output);
});

test('every rule that judges or transforms by itself has its values listed', () => {
  const byItself = (rule) => (rule.test || rule.transform) && !rule.reads?.includes('change');
  const judged = [...BUILT_IN].filter(([, rule]) => byItself(rule)).map(([name]) => name);
  const listed = [...VALUES.filter(({ bad }) => bad), ...TRANSFORMS].map(nameOf);
  expect(new Set(listed)).toEqual(new Set(judged));
});

test('an offset in months ends on the last day of a shorter month', () => {
  jest.useFakeTimers({ now: Date.UTC(2025, 0, 31) });
  const { validateSync } = compile({ rules: { v: 'after_offset_of:1,months' } });
  expect(['2025-02-28', '2025-03-01'].map((v) => validateSync({ v }).valid)).toEqual([false, true]);
  jest.useRealTimers();
});
