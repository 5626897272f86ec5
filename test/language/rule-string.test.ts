import fc from 'fast-check';
import { ConfigError, formatRule, parseRule } from '../../server/src';
import { check } from '../support/property';
import { failures } from '../support/verdicts';

test.each([
  ['required', 'required', []],
  ['required_when:kind,a', 'required_when', ['kind', 'a']],
  ['in:"a,b","c|d","e""f,"," g"', 'in', ['a,b', 'c|d', 'e"f,', ' g']],
  ['date_format:HH:mm:ss', 'date_format', ['HH:mm:ss']],
  ['regex:^("a"|b){2,3}$', 'regex', ['^("a"|b){2,3}$']],
  ['notRegex:a|b', 'notRegex', ['a|b']],
  ['default:{"a":1,"b":2}', 'default', ['{"a":1,"b":2}']],
])('%s is read and written back', (text, name, args) => {
  expect(parseRule(text)).toEqual({ name, args });
  expect(formatRule({ name, args })).toBe(text);
});

test('spaces around names and arguments are dropped', () => {
  expect(parseRule(' in: a , "b" ')).toEqual({ name: 'in', args: ['a', 'b'] });
});

test.each(['', 'a|b', 'in:"a', 'in:"a"b', ':1'])('%j is not one rule', (text) => {
  expect(() => parseRule(text)).toThrow(ConfigError);
});

test('any arguments survive being written and read', () => {
  const arg = fc.string({ unit: fc.constantFrom('a', ',', '|', '"', ':', ' ', '\n', '\\') });
  check(
    fc.property(fc.array(arg), (args) => void expect(parseRule(formatRule({ name: 'in', args })).args).toEqual(args)),
  );
});

test('in a string of rules a pattern ends at the next pipe, unless it is quoted', () => {
  expect(failures({ a: 'regex:^a{2,3}$|max:2' }, { a: 'aaa' })).toEqual(['a/max']);
  expect(failures({ a: 'regex:"^(x|yy)$"|max:1' }, { a: 'yy' })).toEqual(['a/max']);
  expect(failures({ a: ['required|regex:^(x|y)$'] }, { a: 'y' })).toEqual([]);
});
