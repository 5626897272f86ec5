import { compile, defineRule } from '../../server/src';
import { snakeCase } from '../../server/src/language/names';
import { runsLast } from '../../server/src/language/rule';
import { BUILT_IN } from '../../server/src/rules';
import { ref, registryOf } from '../support/verdicts';
import { acceptorOf } from './support';

function passingExample(validator) {
  const example = validator.example();
  expect(validator.validateSync(example).errors).toBeUndefined();
  expect(acceptorOf(validator)(example)).toBe(true);
  return example;
}

const usages = [...BUILT_IN]
  .filter(
    ([name, rule]) =>
      !runsLast(rule) &&
      !['prohibited', 'default', 'currentUser', 'role', 'transitions', 'inField', 'instanceOf'].includes(name),
  )
  .flatMap(([name, rule]) => rule.usage ?? snakeCase(name));

test.each([
  ...usages,
  'email|ends_with:@corp.com',
  'email|max:14',
  'trim|lower_case|email:tld|min:30',
  'starts_with:A-|ends_with:.pdf|size:20',
  'upper_case|alpha|size:3',
  'password:12|min:20',
  'float|above:0.1|under:0.2',
  'integer|lt:-5|multiple_of:7',
  'integer|digits:4',
  'string|integer|min:500',
  'boolean|accepted',
  'date|after:2040-01-01|before:2040-01-02',
  'datetime|before:now',
  'date_format:YYYY-MM-DD|before_offset_of:18,years',
  'in:a,b,c|not_in:a,b',
  'array|min:3|distinct|subset:a,b,c',
  'any_of:uuid,cpf|max:11',
  'regex:^\\d{5}-[a-z]+$',
])('fills a field with required|%s', (rules) => {
  expect(passingExample(compile({ rules: { a: [`required|${rules}`] } })).a).toBeDefined();
});

test('fields that depend on each other are filled together', () => {
  const example = passingExample(
    compile({
      unknown: 'reject',
      rules: {
        password: 'required|password|confirmed',
        again: 'required|same:later',
        later: 'required|email|different:password',
        end: 'required|date|after:start',
        start: 'required|date',
        most: 'required|integer|gt:least',
        least: 'required|integer|min:50',
        kind: 'required|in:flat,house',
        garden: 'required|boolean|invalid_when:kind,flat',
        secret: 'prohibited',
      },
    }),
  );
  expect(example).toMatchObject({ password_confirmation: example.password, again: example.later, kind: 'house' });
  expect(example).not.toHaveProperty('secret');
});

test('lists get as many distinct items as they need', () => {
  const rules = {
    items: 'required|array|min:15|distinct:sku',
    'items.*.sku': 'required|uuid',
    'items.*.count': 'integer',
  };
  expect(passingExample(compile({ rules })).items).toHaveLength(15);
  expect(passingExample(compile({ rules: { '*': 'required|in:x' } }))).toEqual(['x']);
});

test('recursion ends, and variants get a case', () => {
  const registry = registryOf({
    comment: { rules: { text: 'required|in:hi', 'replies.*': ref('comment'), parent: ref('comment') } },
    block: { variants: { by: '__component', cases: { 'shared.comment': ref('comment') } } },
    endless: { rules: { next: `${ref('endless')}|required` } },
  });
  expect(passingExample(registry.get(ref('comment')))).toEqual({ text: 'hi', replies: [] });
  expect(passingExample(registry.get(ref('block')))).toMatchObject({ __component: 'shared.comment', text: 'hi' });
  expect(() => registry.get(ref('endless')).example()).toThrow('Cannot fill the field "next');
});

test('database rules, the context and optional files are left aside', () => {
  const rules = {
    email: 'required|email|unexists:email,user',
    old: 'valid_password',
    photo: 'file',
    '_ctx.user': 'required',
  };
  const validator = registryOf({ v: { rules, query: { page: 'required' } } }).get(ref('v'));
  expect(validator.example()).toEqual({ email: 'example@example.com', old: 'example' });
});

test('a field that cannot be filled is named, unless it can be left out', () => {
  const exampleOf = (rules) => () => compile({ rules }).example();
  expect(exampleOf({ a: 'required', 'a.b': 'required|min:5|max:2' })).toThrow(
    'Cannot fill the field "a.b" of an example: no value was found for required|min:5|max:2.',
  );
  expect(exampleOf({ photo: 'required|file:image' })).toThrow(
    'Cannot fill the field "photo" of an example: it needs a file.',
  );
  expect(exampleOf({ 'a.b': 'required|min:5|max:2', c: 'in:x' })()).toEqual({ c: 'x' });
});

test('a custom rule may give its example, and sees the context', () => {
  const rules = {
    ticket: defineRule({ test: (value) => value === 'T-1', example: () => 'T-1' }),
    admin: defineRule({ test: (_value, _args, { user }) => user.admin }),
  };
  const validator = compile({ rules: { a: 'required|ticket|admin' } }, { rules });
  expect(validator.example({ user: { admin: true } })).toEqual({ a: 'T-1' });
});
