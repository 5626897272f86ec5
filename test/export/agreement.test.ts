/** Holds Ajv, on the exported schema, against our verdicts, for random validators and bodies. */
import fc from 'fast-check';
import { compile, ConfigError } from '../../server/src';
import { snakeCase } from '../../server/src/language/names';
import { runsLast } from '../../server/src/language/rule';
import { BUILT_IN } from '../../server/src/rules';
import { acceptorOf } from './support';

const SEED = Number(process.env.SEED ?? 20_260_101);
const RUNS = Number(process.env.RUNS ?? 500);

const words = (text) => text.trim().split(/\s+/);

const TEXTS = [
  ...['', ' ', '     ', ' a ', 'a b', '\n'],
  ...words(`a b ab abc ABC A,b a,b small read yes true 1 2 007 123456 1.5 é 😀 😀😀 a@b a..b@c ada@example.com
    https://example.com/é 10.0.0.1 ::1 {} 2024-02-29 2031-01-01T10:00Z Pa$s0word1234 SKU-1.pdf 123.456.789-09 <b>a</b>
    123E4567-E89B-42D3-A456-426614174000 a0a0a0a0a0a0a0a0a0a0a0a0 #FFF +12025550100`),
];
const NUMBERS = [0, 1, 2, 3, -1, 5, 10, 100, 123456, 0.3, 1.5];

/** Rules that JSON Schema can say in full, by the type of field that they go on. */
const EXACT = {
  string: words(`min:2 max:3 size:2 in:a,ab,1 not_in:a,2 equals:abc not_equals:a alpha alpha:unicode alpha_numeric
    alpha_dash digits:3 starts_with:a ends_with:.pdf includes:@ uuid uuid:4 objectid hex_color ip ipv4 accepted empty`),
  integer: words(
    'min:2 max:5 size:3 above:1 under:10 range:1,3 gt:0 gte:2 lt:5 lte:2 multiple_of:5 in:1,2,a not_in:2 digits:6',
  ),
  float: words('min:0.3 max:1.5 above:0.3 in:1.50,2 not_equals:1.5'),
  number: words('max:2 multiple_of:2'),
  boolean: words('accepted equals:true not_in:false'),
  array: words('min:1 max:2 size:2 subset:a,1 empty'),
  object: ['empty'],
};
const PRESENCE = words(`required required required present not_null nullable sometimes prohibited bail omit`);
const CONDITIONS = words(`required_if:a required_when:a,1,true,ab required_unless:a,a required_with_all:a,b
  required_with_any:a,b required_without_all:a,b required_without_any:a,b`);

/** Every built-in rule that needs no database, so that a new rule is tested without being listed. */
const EVERY = [...BUILT_IN].flatMap(([name, rule]) =>
  runsLast(rule) || rule.cast ? [] : (rule.usage ?? snakeCase(name)),
);
const AWKWARD = [
  ...words(`trim trim lower_case split default:a default:[1,1] alias:b alias:z regex:^..$ regex:^[^a]{2}$ regex:/^abc$/i
    regex:^\\d+$ not_regex:^.$ not_regex:^a same:a gt:a distinct multiple_of:0.1 email any_of:ipv4,uuid any_of:integer,email`),
  ...Object.values(EXACT).flat(),
];

const oneOf = (values) => fc.constantFrom(...values);
const some = (values, maxLength) => fc.array(oneOf(values), { maxLength });

// Blank text is of the right type only for a field that takes text.
const scalar = oneOf([...TEXTS.filter((text) => text.trim()), ...NUMBERS, true, false, null]);
const VALUES = {
  string: oneOf(TEXTS),
  integer: oneOf(NUMBERS),
  float: oneOf(NUMBERS),
  number: oneOf(NUMBERS),
  boolean: fc.boolean(),
  array: fc.array(oneOf(['a', 'b', ' a ', 1, '1', null]), { maxLength: 3 }),
  object: oneOf([{}, { k: 1 }]),
  any: fc.oneof({ arbitrary: scalar, weight: 5 }, oneOf([[], ['a'], ['a', 'a'], {}, { k: 1 }])),
};

/** A field as `{ rules, value }`: its rules by dotted key, and the correctly typed values that it may be sent. */
function fields(exact, key, depth) {
  const presence = some(
    exact && key.endsWith('*') ? PRESENCE : [...PRESENCE, ...(/\*$|\d$/.test(key) ? [] : CONDITIONS)],
    2,
  );
  const further = (type) =>
    exact ? some(EXACT[type], 2) : fc.array(fc.oneof(oneOf(EVERY), oneOf(AWKWARD)), { maxLength: 2 });
  const declare = (type) =>
    fc.tuple(presence, further(type)).map((lists) => ({ [key]: [...(type === 'any' ? [] : [type]), ...lists.flat()] }));

  const leaf = oneOf([...Object.keys(EXACT), 'string', 'string', ...(exact ? [] : ['any', 'any', 'any'])]).chain(
    (type) => declare(type).map((rules) => ({ rules, value: VALUES[type] })),
  );
  if (depth === 0) return leaf;
  const holding = (type, child, wrap) =>
    fc
      .tuple(declare(type), child)
      .map(([own, { rules, value }]) => ({ rules: { ...own, ...rules }, value: wrap(value) }));
  const listOf = (value) => fc.array(fc.option(value, { freq: 8 }), { maxLength: 3 });
  return fc.oneof(
    { arbitrary: leaf, weight: 5 },
    holding('array', fields(exact, `${key}.*`, depth - 1), listOf),
    holding('array', fields(exact, `${key}.1`, 0), listOf),
    holding('object', fields(exact, `${key}.*`, 0), (value) => fc.dictionary(oneOf(['k', 'l']), value)),
    holding('object', objects(exact, `${key}.`, depth - 1), (value) => value),
  );
}

function objects(exact, prefix, depth) {
  return fc.tuple(fields(exact, `${prefix}a`, depth), fields(exact, `${prefix}b`, 0)).map(([a, b]) => {
    const sent = ({ value }) => fc.option(fc.option(value, { freq: 8 }), { nil: undefined, freq: 4 });
    const extra = fc.option(fc.constant(null), { nil: undefined, freq: 2 });
    return { rules: { ...a.rules, ...b.rules }, value: fc.record({ a: sent(a), b: sent(b), z: extra }) };
  });
}

/** Calls `judge` with each body's two verdicts, and gives how many bodies we accepted and refused. */
function compare(exact, judge) {
  const counts = { true: 0, false: 0 };
  const definitions = fc.tuple(objects(exact, '', 2), oneOf(['allow', 'allow', 'strip', 'reject']));
  for (const [run, [{ rules, value }, unknown]] of fc.sample(definitions, { seed: SEED, numRuns: RUNS }).entries()) {
    let validator;
    try {
      validator = compile({ rules, unknown });
    } catch (error) {
      if (error instanceof ConfigError) continue;
      throw error;
    }
    const accepts = acceptorOf(validator);
    for (const sample of fc.sample(value, { seed: SEED + run, numRuns: 60 })) {
      const body = JSON.parse(JSON.stringify(sample));
      const ours = validator.validateSync(body).valid;
      counts[ours]++;
      if (!judge(ours, accepts(body), accepts.schema)) {
        throw new Error(
          `We say ${ours}:\n${[{ rules, unknown }, body, accepts.schema].map((part) => JSON.stringify(part)).join('\n')}`,
        );
      }
    }
  }
  return counts;
}

test('the schema never refuses a correctly typed body that we accept', () => {
  expect(compare(false, (ours, ajvs) => ajvs || !ours).true).toBeGreaterThan(2000);
}, 300_000);

test('a schema without x-rules gives the very verdict that we give', () => {
  const isWhole = (schema) => !JSON.stringify(schema).includes('x-rules');
  let whole = 0;
  const counts = compare(true, (ours, ajvs, schema) => (isWhole(schema) ? ++whole && ours === ajvs : ajvs || !ours));
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(2000);
  expect(whole).toBeGreaterThan(0.8 * (counts.true + counts.false));
}, 300_000);

test('example() gives a body that passes and fits the schema, or names a field', () => {
  let filled = 0;
  for (const { rules } of fc.sample(objects(false, '', 2), { seed: SEED, numRuns: 200 })) {
    let validator, example;
    try {
      validator = compile({ rules });
      example = validator.example();
    } catch (error) {
      if (!(error instanceof ConfigError)) expect(error.message).toMatch(/^Cannot fill the field "[ab]/);
      continue;
    }
    filled++;
    const verdicts = [validator.validateSync(example).valid, acceptorOf(validator)(example)];
    expect({ rules, example, verdicts }).toEqual({ rules, example, verdicts: [true, true] });
  }
  expect(filled).toBeGreaterThan(100);
}, 300_000);
