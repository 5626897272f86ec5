import { ValidationError } from '../../server/src';
import { blocksOf, runExample } from '../support/docs';

const onTheLibrary = blocksOf('docs/recipes.md', 'js').filter((code) => code.includes('compile('));

const expectations = (code) =>
  code
    .replace(/^(.*);\n\/\/ => (.*)$/gm, 'expect($1).toEqual($2);')
    .replace(/^(.*);\n\/\/ throws (.*)$/gm, 'expect(() => $1).toThrow(expect.refusal(`$2`));');

beforeAll(() =>
  expect.extend({
    refusal: (error, message) => ({ pass: error instanceof ValidationError && error.errors[0].message === message }),
  }),
);

test('three recipes need the library alone', () => expect(onTheLibrary).toHaveLength(3));

test.each(onTheLibrary)('recipe %# gives what its comments say', (code) => {
  expect.assertions(code.match(/^\/\/ (=>|throws)/gm).length);
  runExample(expectations(code));
});
