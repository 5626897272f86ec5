/**
 * Grows two dimensions of a request at once: how many items it has, and how large a value is that they all share. Four times
 * the size must not be sixteen times the work.
 */
import { extend } from 'indicative/validator';
import { compile, ConfigError, defineRule } from '../../server/src';
import { fold } from '../../server/src/engine/claims/fold';
import { readOptions } from '../../server/src/engine/options';
import { Workspace } from '../../server/src/engine/workspace';
import { fieldsReadBy } from '../../server/src/language/bind';
import { setLinked, viewsOf } from '../../server/src/language/linked';
import { snakeCase } from '../../server/src/language/names';
import { checksOf } from '../../server/src/language/plan';
import { Problems } from '../../server/src/language/problems';
import { BUILT_IN } from '../../server/src/rules';
import { brief, ref } from '../support/verdicts';
import { watched, workOf } from '../support/work';

let seed = Number(process.env.SEED ?? 20_261_221);
const below = (most) => (seed = (seed * 48_271) % 0x7fffffff) % most;
const pick = (values) => values[below(values.length)];
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const digits = (count) => times(count, () => 1 + below(9)).join('');

/** Each is slow to read in its own way. */
const LARGE = {
  digits,
  fraction: (size) => `1.${'0'.repeat(size)}1`,
  spaces: (size) => `${' '.repeat(size)}1`,
  invisible: (size) => '\u200b'.repeat(size),
  markup: (size) => '<p></p>'.repeat(size / 8),
  list: (size) => times(size / 8, (at) => `item ${at}`),
  object: (size) => Object.fromEntries(times(size / 8, (at) => [`key${at}`, at])),
  blocks: (size) => times(size / 16, () => ({ type: 'paragraph', children: [{ type: 'text', text: '' }] })),
};

const model = (name) => ({
  name,
  columns: ['id', 'name', 'other', 'amount', 'ends'],
  column: (column) => ({ text: true, list: column === 'other', read: (value) => value }),
  read: async () => undefined,
  has: async (_, probes) => probes.map(() => false),
  tally: async (tallies) => tallies.map(() => ({ others: 0 })),
});

extend('extended', { async: false, validate: () => true });

const OPTIONS = {
  store: { model, options: ['where', 'max_count', 'max_sum', 'no_overlap'] },
  rules: {
    beside: defineRule({ args: ['field'], test: () => true }),
    stored: defineRule({ test: (_value, _args, { previous }) => previous !== 'never' }),
    quoting: defineRule({ test: (_value, _args, { body, fail }) => fail('Not {{other}}', { other: body.other }) }),
  },
};

beforeAll(() => jest.spyOn(console, 'warn').mockImplementation(() => undefined));

/** `make` gives the body and the context for a number of items and a size. Gives the result for the larger of the two. */
async function expectProportion(name, { validate }, make, [items, size] = [40, 640]) {
  const measure = (scale) => {
    const [body, context] = make(items * scale, size * scale).map(watched);
    return workOf(() => validate(body, context));
  };
  // The first call generates the code.
  await validate(...make(1, 16));
  const [small, large] = [await measure(1), await measure(4)];
  if (large.work > 6 * small.work) throw new Error(`${name}: the work grew from ${small.work} to ${large.work}.`);
  return large.result;
}

const READING_A_FIELD = [
  ...`same different gt gte lt lte after after_or_equal before before_or_equal in_field invalid_with required_if
    required_with_all required_with_any required_without_all required_without_any beside`
    .split(/\s+/)
    .map((name) => `${name}:/other`),
  ...'required_when required_unless invalid_when exclude_when exclude_unless'
    .split(' ')
    .map((name) => `${name}:/other,1`),
  'before:/other,14,days',
  'any_of:"in_field:/other","lte:/other",string',
];

const WITH_A_SCOPE = [
  ...['exists', 'unexists', 'available'].map((name) => `${name}:name,t,scope=other:/other`),
  'max_count:/other,t',
  'max_count:9,t,scope=other:/other',
  'max_sum:/other,amount,t',
  'max_sum:9,amount,t,scope=other:/other',
  'no_overlap:amount,ends,t,scope=other:/other',
];

test('every built-in rule that can name a field is among those that are tried', () => {
  const workspace = new Workspace([], readOptions(OPTIONS), new Problems());
  const namesField = (rule) => {
    try {
      const plan = workspace.plan({ rules: { v: [rule], other: [] } });
      return [...checksOf(plan), ...plan.body.shape.fields[0].exclusions].some((one) => fieldsReadBy(one).length > 0);
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
    }
  };
  const found = [...BUILT_IN]
    .map(([name, { usage }]) => [snakeCase(name), usage ?? 'string'])
    .filter(([name, usage]) => [usage, `${name}:other`, `${name}:name,t,scope=other`].some(namesField));
  const tried = [...READING_A_FIELD, ...WITH_A_SCOPE].map((rule) => rule.replace(/:.*/, ''));
  expect(found.length).toBeGreaterThan(25);
  expect(found.map(([name]) => name).filter((name) => !tried.includes(name))).toEqual([]);
});

/** Where a rule on each item can stand. In `warn` and in a condition no number of failures stops the run. */
const PLACES = {
  rules: (rules) => [{ rules: { 'items.*.v': rules } }],
  warn: (rules) => [{ warn: { 'items.*.v': rules } }],
  block: (rules) => [{ when: [{ if: { items: 'array' }, rules: { 'items.*.v': rules } }] }],
  reference: (rules) => [{ rules: { 'items.*': ref('item'), first: ref('item') } }, { rules: { v: rules } }],
  condition: (rules) => [
    { rules: { 'items.*': ref('item') } },
    { when: [{ if: { v: rules }, rules: { w: 'string' } }] },
  ],
};

function compileAt(place, rules, ofOther) {
  const [main, item = { rules: { v: [] } }] = PLACES[place](rules);
  const definition = { ...main, rules: { ...main.rules, other: ofOther } };
  return compile(definition, { ...OPTIONS, limits: { errors: 1e6 }, validators: { [ref('item')]: item } });
}

const sharing = (large, value) => (count, size) => [{ items: times(count, () => ({ v: value })), other: large(size) }];

describe('a field that an argument names is read once', () => {
  test.each(READING_A_FIELD)('%s', async (rule) => {
    for (const [kind, large] of Object.entries(LARGE)) {
      for (const place of rule.startsWith('exclude') ? ['rules', 'reference'] : Object.keys(PLACES)) {
        const ofOther = kind === 'markup' ? 'rich_text:html' : pick([[], 'float']);
        const validator = compileAt(place, [...pick([[], ['float']]), rule], ofOther);
        const value = /after|before/.test(rule) ? '2030-01-01' : pick([1, '1']);
        await expectProportion(`${kind} in ${place}`, validator, sharing(large, value));
      }
    }
  });

  test.each(['lte', 'in_field', 'same', 'required_without_all'])('%s on `_ctx` and on `_previous`', async (name) => {
    for (const [kind, large] of Object.entries(LARGE)) {
      const rules = { 'items.*': [`${name}:_ctx.query.other`, `${name}:/_previous.other`] };
      await expectProportion(kind, compile({ warn: rules }), (count, size) => [
        { items: times(count, () => 1) },
        { query: { other: large(size) }, previous: { other: large(size) } },
      ]);
    }
  });

  test.each([
    ['contains:last', 'list'],
    ['float|min:1', 'digits'],
  ])('a condition of each item, with %s on a value of `_ctx`', async (rules, kind) => {
    const item = { when: [{ if: { '_ctx.query.other': rules }, rules: { v: 'string' } }] };
    const validator = compile({ rules: { 'items.*': ref('item') } }, { validators: { [ref('item')]: item } });
    await expectProportion(kind, validator, (count, size) => [
      { items: times(count, () => ({})) },
      { query: { other: LARGE[kind](size) } },
    ]);
  });
});

describe('a stored value is compared once', () => {
  test.each(Object.keys(LARGE))('the %s that `on_change` asks about', async (kind) => {
    const validator = compile({ rules: { 'items.*': 'on_change|same:other' } });
    await expectProportion(kind, validator, (count, size) => {
      const body = { items: times(count, () => 'x'), other: LARGE[kind](size) };
      return [body, { previous: structuredClone(body) }];
    });
  });

  test.each(['immutable', 'transitions:a>b', 'role:token', 'stored', 'same:_previous.rows.*.v'])(
    'an item without its id, for %s on each value in it',
    async (rule) => {
      const validator = compile({ rules: { 'rows.*.items.*': rule } }, OPTIONS);
      await expectProportion(rule, validator, (count, size) => {
        const row = () => ({ items: times(count, () => 'a'), ...LARGE.object(size) });
        return [{ rows: [row()] }, { previous: { rows: [{ ...row(), _id: 1 }] } }];
      });
    },
  );
});

test("a rule from Indicative's `extend` gets no copy of a wide body or parent", async () => {
  await expectProportion('extended', compile({ rules: { 'other.*': 'extended' } }), (_, size) => [
    { ...LARGE.object(size), other: LARGE.object(size) },
  ]);
});

test('the items of a list are shown one copy of the body with their linked entries', () => {
  const body = { lines: times(3, (at) => ({ product: `p${at}` })) };
  body.lines.forEach((line, price) => setLinked(line, 'product', { price }));
  const viewOf = viewsOf(body);
  const view = viewOf([['lines', '*', 'product', 'price']]);
  expect(view.lines.map(({ product }) => product.price)).toEqual([0, 1, 2]);
  expect(viewOf([['lines', '*', 'product', 'price']])).toBe(view);
});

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

describe('a value that has failed its rules is no scope', () => {
  test.each([
    ['a field', { rules: { other: 'max:2' } }, 'other', ['other/max']],
    ['an item of it', { rules: { 'list.*': 'max:2' } }, 'list', ['list.0/max']],
    ['a part of the query', { query: { other: 'max:2' } }, '_ctx.query.other', ['query:other/max']],
    ['an async rule', { rules: { other: 'late' } }, 'other', ['other/late']],
  ])('%s', async (_, definition, path, expected) => {
    const has = jest.fn(model().has);
    const options = {
      store: { model: (name) => ({ ...model(name), has }) },
      rules: { late: defineRule({ async: true, test: async (value) => value.length <= 2 }) },
    };
    const rules = { name: `exists:name,t,scope=other:${path}`, ...definition.rules };
    const { validate } = compile({ ...definition, rules }, options);
    const errorsFor = async (other) =>
      brief((await validate({ name: 'a', other, list: [other] }, { query: { other } })).errors);
    expect(await errorsFor('long')).toEqual(expected);
    expect(has).not.toHaveBeenCalled();
    expect(await errorsFor('ok')).toEqual(['name/exists']);
  });

  test('nor of a warning, whereas one that only has a warning is', async () => {
    const warn = { name: 'exists:name,t,scope=other', other: 'max:1' };
    const { validate } = compile({ rules: { other: 'max:2' }, warn }, OPTIONS);
    expect(brief((await validate({ name: 'a', other: 'long' })).warnings)).not.toContain('name/exists');
    expect(brief((await validate({ name: 'a', other: 'ok' })).warnings)).toContain('name/exists');
  });
});

describe('an answer is in proportion to its request', () => {
  const bad = times(200, () => 'x');
  const sizeOf = (result) => JSON.stringify(result).length;
  const prices = { prices: 'object', 'prices.*.*': 'integer' };

  test('a key may have 4,096 characters', () => {
    const { validateSync } = compile({ status: 422, rules: prices });
    expect(validateSync({ prices: { [digits(4096)]: [1] } }).valid).toBe(true);
    expect(validateSync({ prices: { a: bad.slice(-1), [digits(4097)]: [1] } }).errors).toEqual([
      { field: 'prices', validation: 'limit', message: 'The data has a key of more than 4096 characters' },
    ]);
  });

  test('so may one that `unknown` refuses, and one without rules may be longer', () => {
    const body = { a: 1, [digits(4097)]: 1 };
    expect(brief(compile({ unknown: 'reject', rules: { a: [] } }).validateSync(body).errors)).toEqual(['/limit']);
    expect(compile({ unknown: 'strip', rules: { a: [] } }).assertSync(body)).toEqual({ a: 1 });
    expect(compile({ rules: { a: [] } }).assertSync(body)).toBe(body);
  });

  test('a long key under `warn` refuses nothing', () => {
    const result = compile({ warn: prices }).validateSync({ prices: { [digits(300_000)]: bad } });
    expect(result.valid).toBe(true);
    expect(result.warnings.map(({ validation }) => validation).slice(0, 2)).toEqual(['integer', 'limit']);
    expect(sizeOf(result.warnings)).toBeLessThan(610_000);
  });

  test('errors below many long keys', () => {
    const tree = { rules: { below: 'object', 'below.*': ref('tree'), 'items.*': 'integer' } };
    const body = times(30, () => digits(4000)).reduce((inner, key) => ({ below: { [key]: inner } }), { items: bad });
    const { errors } = compile(tree, { validators: { [ref('tree')]: tree } }).validateSync(body);
    expect(errors.map(({ validation }) => validation)).toEqual(['integer', 'integer', 'limit']);
    expect(errors[2].message).toBe('Validation stopped at 3 errors');
  });

  test('errors that quote another field', () => {
    const { validateSync } = compile({ rules: { 'items.*': 'quoting' } }, OPTIONS);
    expect(sizeOf(validateSync({ items: bad, other: digits(500_000) }))).toBeLessThan(501_000);
    expect(validateSync({ items: bad, other: digits(1000) }).errors).toHaveLength(100);
  });
});

test.each([
  ['a table whose rows leave out their cells', (n) => `${'|a'.repeat(n)}\n${'|-'.repeat(n)}\n${'a\n'.repeat(n)}`],
  ['lines that continue a deep quote', (n) => `${'>'.repeat(n)}a\n${'b\n'.repeat(n)}`],
])('a short text of Markdown, of which a request may hold many: %s', async (name, text) => {
  const validator = compile({ rules: { v: 'rich_text:markdown' } });
  await expectProportion(name, validator, (_, size) => [{ v: text(size) }], [1, 100]);
});

test('naming the claim of a letter with many marks', async () => {
  const validator = { validate: async (text) => fold(text) };
  expect(await expectProportion('fold', validator, (_, size) => [`E${'\u0301\u0323'.repeat(size)}`])).toBe('e');
});
