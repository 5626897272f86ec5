import { compile, defineRule, loadValidators } from '../../server/src';
import { memoryStore } from '../support/memory-store';
import { project } from '../support/project';
import { problemsOf, ref, registryOf } from '../support/verdicts';

const field = (rules) => ({ rules: { a: rules } });
const store = memoryStore({ plan: [{ id: 1, code: 'gold' }] });

test.each(
  [
    [field('requierd'), 'Unknown rule "requierd"', 'required'],
    [field('alphaNumric'), 'Unknown rule', 'alpha_numeric'],
    [field('constructor'), 'Unknown rule'],
    [{ rule: {} }, 'Unknown key "rule"', 'rules'],
    [field(ref('othr')), 'Unknown validator', ref('other')],
    [field('api.x.config.validator.other'), 'Unknown validator', ref('other')],
    [field(`${ref('other')}.rules.emial`), 'has no field "emial"', 'email'],
    [field(`${ref('v')}.rules.a`), 'refers to itself'],
    [{ extends: ref('v') }, '"extends" makes a cycle'],
    [{ variants: { by: 't', cases: { a: ref('othr') } } }, 'Unknown validator', ref('other')],
    [{ variants: { cases: {} } }, '"variants" needs "by"'],
    [field('exists:code,plna'), 'Unknown model "plna"', 'plan'],
    [field('exists:cod,plan'), 'no column "cod"', 'code'],
    [field('available:code,plan,scope=di'), 'no column "di"', 'id'],
    [field('exists:code,plan,ignorecase=true'), 'Unknown option', 'ignore_case'],
    [field('exists:code,plan,published=1'), 'true or false'],
    [field('available:code,plan,self=id'), '"self" is'],
    [{ unknown: 'strip', ...field('available:code,plan,scope=id') }, 'would remove it'],
    [field('exists:code'), 'a column, a model'],
    [field('min'), 'takes 1 argument, and has 0'],
    [field('min:x'), '"x" is not a number'],
    [field('min:1.5'), 'not a length'],
    [field('in:'), 'Nothing follows the colon'],
    [field('required:true'), 'takes no arguments'],
    [field('range:5,1'), 'No number is from 5 to 1'],
    [field('multiple_of:0'), 'greater than 0'],
    [field('email:tdl'), 'Unknown argument', 'tld'],
    [field('file:imgae'), 'Unknown kind', 'image'],
    [field('max_size:2 megs'), 'not a size'],
    [field('uuid:9'), 'from 1 to 8'],
    [field('lower_case:not_a_locale'), 'not a locale'],
    [field('any_of:email,min'), 'takes 1 argument'],
    [field('any_of:email,trim'), 'does not judge'],
    [field(['regex:(a']), 'Invalid regular expression'],
    [field('datetime:YYYY-MM-dd'), 'not a calendar year', 'yyyy'],
    [field('datetime:yyyy-MM-dd at HH'), 'not a date pattern'],
    [field('date_format:yyyy-MM-dd'), 'needs YYYY'],
    [field('after:2024-13-01'), 'not an ISO 8601 date'],
    [field('after_offset_of:1,day'), 'Unknown unit', 'days'],
    [field('same:l.*.b'), 'more "*"'],
    [field('required|default:1'), 'cannot be "required"'],
    [{ rules: { 'a.*': 'valid_password' } }, 'not allowed under "*"'],
    [{ rules: { 'a.*': ref('secret') } }, 'not allowed under "*"'],
    [{ rules: { a: 'valid_password', b: ref('v') } }, 'recursive'],
    [{ rules: { a: 'array', 'a.b': 'string' } }, 'keys of an object'],
    [{ rules: { 'a.*': 'distinct' } }, 'goes on a list'],
    [{ rules: { 'a.*': 'omit' } }, 'cannot go on an item'],
    [{ rules: { '_ctx.params.id': 'trim' } }, 'not transformed'],
    [{ rules: { 'a..b': 'string' } }, 'empty segment'],
    [{ ...field('string'), labels: { aa: 'A' } }, 'is for no field', 'a'],
    [field(7), 'Expected an array of rules'],
    [field([7]), 'Expected a rule as a string'],
    [field({ required: false }), 'Expected a text'],
    [{ unknown: 'stirp' }, 'Unknown setting', 'strip'],
    [{ status: 200 }, 'from 400 to 499'],
    [{ cast: 'yes' }, 'true or false'],
    [{ rules: [] }, 'Expected an object'],
    ['required', 'Expected an object'],
  ].map(([v, message, suggestion]) => ({ v, message, suggestion })),
)('$v: $message', ({ v, message, suggestion }) => {
  const others = { other: { rules: { email: 'email' } }, secret: field('valid_password') };
  const problems = problemsOf(() => registryOf({ v, ...others }, { store }));
  expect(problems).toEqual([
    expect.objectContaining({ message: expect.stringContaining(message), line: expect.any(Number) }),
  ]);
  if (suggestion) expect(problems[0].suggestion).toBe(suggestion);
});

test('all mistakes come at once, each with its file, position, validator and field', () => {
  const root = project({
    'api/a/config/validators.json':
      '{ "validators": { "v": { "rules": {\n  "x": ["required",\n    "emial"],\n  "y": "min", "y": "min:1"\n} } } }',
    'api/b/config/validators.json': '{ "validators": {',
  });
  const [a, b] = ['a', 'b'].map((name) => `${root}/api/${name}/config/validators.json`);
  expect(() => loadValidators(root)).toThrow(
    [
      '3 mistakes:',
      `  ${a}:3:5: validator "api.a.config.validators.v", field "x": Unknown rule "emial". Did you mean "email"?`,
      `  ${a}:4:15: Duplicate key "y".`,
      `  ${b}:1:18: Invalid JSON: the file ends too early. Is it cut short?`,
    ].join('\n'),
  );
});

test('a flag does not hide a mistake', () => {
  expect(problemsOf(() => compile(field('required_when:b'), { ignoreRequiredWhen: true }))).toHaveLength(1);
});

test.each([
  [{ locale: ['en'] }, 'Unknown option "locale"'],
  [{ limits: { depth: 0 } }, 'The limit "depth"'],
  [{ limits: { error: 5 } }, 'Unknown limit "error"'],
  [{ store: {} }, '"store" is'],
  [{ messages: { required: 'x' } }, '"messages" is'],
  [{ partial: 'yes' }, 'true or false'],
  [{ rules: { even: () => true } }, 'made by defineRule'],
])('the options %j are refused', (options, message) => {
  expect(() => compile({}, options)).toThrow(message);
});

test.each([
  {},
  { test: () => true, transform: String },
  { transform: String, async: true },
  { test: () => true, args: ['int'] },
])('defineRule refuses %p', (definition) => {
  expect(problemsOf(() => defineRule(definition))).toHaveLength(1);
});
