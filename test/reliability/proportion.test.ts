/**
 * Grows two dimensions of a request at once: how many items it has, and how large a value is that they all share. Four times
 * the size must not be sixteen times the work.
 */
import { extend } from 'indicative/validator';
import { compile, ConfigError } from '../../server/src';
import { fold } from '../../server/src/engine/claims/fold';
import { readOptions } from '../../server/src/engine/options';
import { Run } from '../../server/src/engine/run';
import { Workspace } from '../../server/src/engine/workspace';
import { fieldsReadBy } from '../../server/src/language/bind';
import { FieldPath, KeyFinder } from '../../server/src/language/field-path';
import { setLinked } from '../../server/src/language/linked';
import { snakeCase } from '../../server/src/language/names';
import { checksOf } from '../../server/src/language/plan';
import { Problems } from '../../server/src/language/problems';
import { BUILT_IN } from '../../server/src/rules';
import { brief, ref } from '../support/verdicts';
import { watched, workOf } from '../support/work';
import { expectProportion, LARGE, OPTIONS, pick, times, WITH_A_SCOPE } from './growing';

beforeAll(() => jest.spyOn(console, 'warn').mockImplementation(() => undefined));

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
      const places = rule.startsWith('exclude') ? ['rules', 'reference'] : Object.keys(PLACES);
      for (const place of new Set([pick(places), pick(places)])) {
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
    ['required', 'spaces'],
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

test("a rule from Indicative's `extend` gets no copy of a wide body or parent, and cannot change them", async () => {
  const seen = new Set();
  extend('extended', {
    async: false,
    validate({ tip, original }, key) {
      tip.key0 = 'patched';
      seen.add(`${tip.key0} ${tip.key1} ${original.key1} ${'key1' in tip} ${key in tip}`);
      return true;
    },
  });
  const other = Object.freeze(LARGE.object(800));
  expect(compile({ rules: { other: 'object', 'other.*': 'extended' } }).validateSync({ ...other, other }).valid).toBe(
    true,
  );
  expect([...seen]).toEqual(['patched 1 1 true true']);

  await expectProportion('extended', compile({ rules: { other: 'object', 'other.*': 'extended' } }), (_, size) => [
    { ...LARGE.object(size), other: LARGE.object(size) },
  ]);
});

describe('blocks of a validator that refers to itself', () => {
  const self = ref('tree');
  const nested = (depth, leaf) => times(depth, String).reduce((child) => ({ kind: 'a', child }), leaf);
  const compiled = (tree) => compile(self, { validators: { [self]: tree } });
  const inBlock = { rules: { kind: 'string', child: self }, when: [{ if: { kind: 'in:a' }, rules: { child: self } }] };
  const inCondition = {
    rules: { kind: 'string', child: self },
    when: [{ if: { child: self }, rules: { n: 'integer' } }],
  };

  test.each([
    ['in a block', inBlock],
    ['in a condition', inCondition],
  ])('%s do not double the work at each level', async (_, tree) => {
    const { validateSync } = compiled(tree);
    const workAt = async (depth) => (await workOf(() => validateSync(watched(nested(depth, { kind: 'a' }))))).work;
    await workAt(1);
    expect(await workAt(16)).toBeLessThan(3 * (await workAt(8)));
  });

  test('still judge each place of an object, and each condition by its own subtree', () => {
    const bad = { kind: 1 };
    const twice = compiled({ ...inBlock, rules: { ...inBlock.rules, other: self } });
    expect(brief(twice.validateSync({ kind: 'a', child: bad, other: bad }).errors)).toEqual([
      'child.kind/string',
      'other.kind/string',
    ]);

    const whileA = { if: { kind: 'in:a' }, rules: { child: self } };
    const tree = { rules: { kind: 'string' }, when: [whileA, whileA] };
    const when = ['n', 'm'].map((key) => ({ if: { tree: self }, rules: { [key]: 'required' } }));
    const { validateSync } = compile({ when }, { validators: { [self]: tree } });
    expect(brief(validateSync({ tree: nested(3, { kind: 'b' }) }).errors)).toEqual(['n/required', 'm/required']);
    expect(validateSync({ tree: nested(3, bad) }).valid).toBe(true);
  });
});

test('the end of a span that reaches over all others is read once', async () => {
  const validator = compile({ rules: { 'items.*.amount': 'no_overlap:amount,ends,t' } }, OPTIONS);
  const { errors } = await expectProportion('span', validator, (count, size) => [
    { items: times(count, (amount) => ({ amount, ends: amount === 0 ? LARGE.digits(size) : amount + 1 })) },
  ]);
  expect(errors[0]).toMatchObject({ field: 'items.1.amount', validation: 'noOverlap' });
});

test('the roles of the writer are read once', async () => {
  await expectProportion('role', compile({ rules: { 'items.*': 'role:user' } }), (count, size) => [
    { items: times(count, () => 1) },
    { user: { id: 1, roles: LARGE.list(size) }, previous: null },
  ]);
});

test('of the dotted keys that fit a path, the longest is taken', () => {
  const [finder, body] = [new KeyFinder(), { 'a.b': {}, 'a.b.c': { d: 1 } }];
  const found = ['a.b.c.d', 'a.b.x', 'a.x'].map((path) => finder.keysIn(body, path).join(' '));
  expect(found).toEqual(['a.b.c d', 'a.b x', 'a x']);
});

test('a custom rule on each item that reads through a link does not get a copy of the list for each', async () => {
  const paths = [FieldPath.parse('lines.*.product.price', ['lines', '*', 'quantity'])];
  const validate = async (body) => {
    const run = new Run(readOptions({}), body, {});
    return body.lines.map((line, at) => {
      const context = run.ruleContext(`lines.${at}.quantity`, line, paths);
      return context.parent.product.price + context.body.lines[at].product.price;
    });
  };
  const lineOf = (price) => {
    const line = { product: `p${price}` };
    setLinked(line, 'product', { price });
    return line;
  };
  const seen = await expectProportion('lines', { validate }, (count) => [{ lines: times(count, lineOf) }]);
  expect(seen.slice(0, 3)).toEqual([0, 2, 4]);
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
