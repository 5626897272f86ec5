import { compile, defineRule } from '../../server/src';
import { ref, registryOf } from '../support/verdicts';
import { acceptorOf } from './support';

const fieldSchema = (rules, options) => compile({ rules: { a: rules } }, options).toJSONSchema().properties.a;

/** Both verdicts on each body, which must agree. */
function verdicts(validator, bodies) {
  const ours = bodies.map((body) => validator.validateSync(body).valid);
  expect(bodies.map((body) => acceptorOf(validator)(body))).toEqual(ours);
  return ours;
}

test('a validator reads as plain JSON Schema', () => {
  const validator = compile({
    description: 'An order.',
    labels: { size: { es: 'Talla', en: 'Size' } },
    unknown: 'reject',
    rules: { size: 'required|in:s,m', count: 'integer|range:1,9|default:1', tags: 'array|max:3', 'tags.*': 'string' },
  });
  expect(validator.toJSONSchema()).toEqual({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    description: 'An order.',
    type: 'object',
    properties: {
      size: { title: 'Size', type: 'string', enum: ['s', 'm'] },
      count: { type: ['integer', 'null'], minimum: 1, maximum: 9, default: 1 },
      tags: { type: 'array', items: { type: 'string' }, maxItems: 3 },
    },
    required: ['size'],
    additionalProperties: false,
  });
});

test('an optional field takes the blank values that its rules skip', () => {
  expect(fieldSchema('string|min:3')).toEqual({
    anyOf: [
      { type: ['string', 'null'], minLength: 3 },
      { type: 'string', pattern: '^\\s*$' },
    ],
  });
});

test('what JSON Schema cannot say is listed under x-rules', () => {
  expect(fieldSchema('required|cpf|same:b')['x-rules']).toEqual(['cpf', 'same:b']);
  expect(fieldSchema('required|string|trim|max:3')).toEqual({
    type: 'string',
    minLength: 1,
    'x-rules': ['trim', 'required', 'max:3'],
  });
  const lookup = registryOf({ v: { rules: { a: 'unexists:email,user' } } }).get(ref('v'));
  expect(lookup.toJSONSchema().properties.a).toEqual({ 'x-rules': ['unexists:email,user'] });
});

test.each([
  ['regex:^..$', '😀'],
  ['regex:/^abc$/i', 'ABC'],
  ['regex:^a\\-b$', 'a-b'],
  ['not_regex:^.$', '😀'],
  ['email', 'a..b@c'],
  ['multiple_of:0.1', 0.3],
  ['string|integer|min:10', '12'],
  ['array|subset:a|max:1', ['a']],
  ['split|array|min:2', 'a,b'],
])('%s, which a careless schema would get wrong, takes %j', (rule, a) => {
  expect(verdicts(compile({ rules: { a: [rule] } }), [{ a }])).toEqual([true]);
});

test('a rule on a list does not judge items that are still to be trimmed', () => {
  expect(verdicts(compile({ rules: { a: 'subset:x', 'a.*': 'trim' } }), [{ a: [' x '] }])).toEqual([true]);
});

test('a required field may arrive under its alias', () => {
  const validator = compile({ unknown: 'reject', rules: { name: 'required|string|alias:nome' } });
  expect(verdicts(validator, [{ name: 'a' }, { nome: 'a' }, {}, { name: 'a', other: 1 }])).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test('references stay $ref, and a recursive one ends', () => {
  const registry = registryOf({
    comentário: { rules: { text: 'required|string', 'replies.*': ref('comentário') } },
    post: { rules: { first: `${ref('comentário')}|required` } },
  });
  const post = registry.get(ref('post'));
  expect(post.toJSONSchema().properties.first).toEqual({ $ref: `#/$defs/${ref('comentario')}` });
  expect(Object.keys(post.toJSONSchema().$defs)).toEqual([ref('comentario')]);
  const nested = (text) => ({ first: { text: 'a', replies: [{ text: 'b', replies: [{ text }] }] } });
  expect(verdicts(post, [nested('c'), nested(1)])).toEqual([true, false]);
});

test('one validator used under two settings for unknown keys has two definitions', () => {
  const validator = registryOf({
    point: { rules: { x: 'integer' } },
    strict: { unknown: 'reject', rules: { at: ref('point') } },
    both: { rules: { loose: ref('point'), again: `${ref('point')}|object`, strict: ref('strict') } },
  }).get(ref('both'));
  expect(Object.keys(validator.toJSONSchema().$defs)).toEqual([ref('point'), ref('strict'), `${ref('point')}-2`]);
  expect(verdicts(validator, [{ loose: { y: 1 } }, { strict: { at: { y: 1 } } }])).toEqual([true, false]);
});

test('a cycle that no one validator owns gets a definition too', () => {
  const validator = registryOf({
    a: { rules: { next: ref('a'), x: 'integer' } },
    b: { rules: { next: ref('b'), y: 'required' } },
    both: { rules: { first: [ref('a'), ref('b')] } },
  }).get(ref('both'));
  const bodies = [{ y: 1 }, { x: 1 }, { y: 1, x: 1.5 }].map((next) => ({ first: { y: 1, next: { y: 1, next } } }));
  expect(verdicts(validator, bodies)).toEqual([true, false, false]);
});

test('variants choose their case', () => {
  const validator = registryOf({
    quote: { rules: { text: 'required|string' } },
    block: { unknown: 'reject', rules: { id: 'integer' }, variants: { by: 'kind', cases: { quote: ref('quote') } } },
  }).get(ref('block'));
  const bodies = [
    { kind: 'quote', text: 'a' },
    { kind: 'quote' },
    { kind: 'other', id: 1 },
    { kind: 'other', text: 'a' },
    {},
  ];
  expect(verdicts(validator, bodies)).toEqual([true, false, true, false, true]);
});

test('flags relax the schema, and other parts have their own', () => {
  const registry = registryOf({ v: { rules: { a: 'required' }, query: { page: 'required|integer' } } });
  expect(registry.get(ref('v')).toJSONSchema().required).toEqual(['a']);
  expect(registry.get(ref('v'), { partial: true }).toJSONSchema().required).toBeUndefined();
  expect(registry.get(ref('v')).toJSONSchema({ part: 'query' }).properties).toEqual({ page: { type: 'integer' } });
  expect(() => registry.get(ref('v')).toJSONSchema({ part: 'cookies' })).toThrow('"part" is one of body, query');
});

test('a custom rule may give its schema, and a custom transform hides the rules behind it', () => {
  const rules = {
    step: defineRule({
      args: ['number'],
      test: (value, [step]) => value % step === 0,
      schema: ([step]) => ({ multipleOf: step }),
    }),
    odd: defineRule({ test: (value) => value % 2 === 1 }),
    count: defineRule({ transform: (value) => value.length }),
  };
  expect(fieldSchema('required|integer|step:3|odd', { rules })).toEqual({
    type: 'integer',
    multipleOf: 3,
    'x-rules': ['odd'],
  });
  expect(fieldSchema('count|integer', { rules })).toEqual({ 'x-rules': ['count', 'integer'] });
  expect(() => defineRule({ test: () => true, schema: {} })).toThrow('"schema" is a function');
});

test('a key such as __proto__ is a key, and the result is the caller’s to change', () => {
  const validator = compile(JSON.parse('{ "rules": { "__proto__": "required" } }'));
  expect(Object.keys(validator.toJSONSchema().properties)).toEqual(['__proto__']);
  fieldSchema('required|above:1').type.length = 0;
  expect(fieldSchema('required|above:1').type).toEqual(['number', 'string']);
});
