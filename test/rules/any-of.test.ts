import { compile } from '../../server/src';
import { acceptorOf } from '../export/support';
import { failures, problemsOf } from '../support/verdicts';

const verdicts = (rules, values, others) => values.map((v) => String(failures(rules, { ...others, v })));

test('a rule in double quotes takes arguments', () => {
  const v = 'any_of:email,"digits:4","in:a,b","regex:^(x|y){2,3}$"';
  expect(verdicts({ v }, ['1234', 'b', 'xy', 'a@example.com', '123'])).toEqual(['', '', '', '', 'v/anyOf']);
});

test('its arguments may name other fields', () => {
  const rules = { a: [], b: [], v: 'any_of:"same:a",uuid,"gt:b"' };
  expect(verdicts(rules, ['x', 6, 5], { a: 'x', b: 5 })).toEqual(['', '', 'v/anyOf']);
});

test.each(['"digits:x"', '"integer|min:1"', '"exists:id,user"', '"default:1"'])('%s is a mistake', (rule) => {
  expect(problemsOf(() => compile({ rules: { v: `any_of:email,${rule}` } }))[0].message).toContain('"any_of"');
});

test.each([
  ['string,array', 'v.*', ['', '', 'v.0/string', 'v/anyOf', 'v/anyOf']],
  ['string,object', 'v.*', ['', 'v/anyOf', 'v/anyOf', 'v/anyOf', 'v.a/string']],
  ['string,object', 'v.a', ['', 'v/anyOf', 'v/anyOf', 'v/anyOf', 'v.a/string']],
  ['array,object', 'v.*', ['v/anyOf', '', 'v.0/string', 'v/anyOf', 'v.a/string']],
])('under any_of:%s, %s applies to a value that can have it', (types, child, expected) => {
  const rules = { v: `any_of:${types}`, [child]: 'string' };
  const values = ['a', ['a'], [1], 1, { a: 1 }];
  expect(verdicts(rules, values)).toEqual(expected);
  const validator = compile({ rules });
  const accepts = acceptorOf(validator);
  expect(values.filter((v, index) => expected[index] === '' && !accepts({ v }))).toEqual([]);
  expect(validator.validateSync(validator.example()).valid).toBe(true);
});

test('where no alternative is an object or an array, children still ask for one', () => {
  expect(failures({ v: 'any_of:"min:1",email', 'v.*': 'integer' }, { v: 'a' })).toEqual(['v/array']);
});
