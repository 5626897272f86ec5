import fc from 'fast-check';
import { compile } from '../../server/src';
import { showsNothing } from '../../server/src/language/characters';
import { codeOf, shortcutsOf } from '../../server/src/engine/generate/shortcuts';
import { Source } from '../../server/src/engine/generate/source';
import { spellOut } from '../../server/src/engine/generate/fixed-pattern';
import { readOptions } from '../../server/src/engine/options';
import { Workspace } from '../../server/src/engine/workspace';
import { Problems } from '../../server/src/language/problems';
import { BUILT_IN } from '../../server/src/rules';
import { check } from '../support/property';
import { failures } from '../support/verdicts';

const BIG = '9007199254740993';
const NUMBERS = [0, -0, 1, 2, 3, -1, 1.5, 2.5, 2 ** 53, 2 ** 53 + 2, 1e300, -1e300, NaN, Infinity, -Infinity];
const TEXTS = ['', 'a', 'ab', 'abc', 'abcd', '😀', '😀😀', '😀😀😀', '1', '3', '01', 'true'];
const VALUES = [
  ...NUMBERS,
  ...TEXTS,
  true,
  false,
  null,
  undefined,
  [],
  [1],
  [1, 2],
  [1, 2, 3],
  {},
  { a: 1, b: 2, c: 3 },
  new Date(0),
];

const LIMITS = ['min', 'max', 'above', 'under', 'gt', 'gte', 'lt', 'lte'];
const RULES = [
  ...'string number float integer boolean array object min:2 max:2 object|min:2 object|max:2 range:1,2 in:a,1,true equals:ab'.split(
    ' ',
  ),
  'integer|in:01,2',
  'digits:2',
  'regex:^[a-c]{2}$',
  ...LIMITS.flatMap((name) => ['2', '1.5', BIG, `-${BIG}`, '9'.repeat(400)].map((limit) => `float|${name}:${limit}`)),
];

test('a shortcut lets through only what its rule passes, and what needs no cast', () => {
  const workspace = new Workspace([], readOptions({}), new Problems());
  const taken = new Set();
  for (const v of RULES) {
    const last = workspace.plan({ rules: { v } }).body.shape.fields[0].checks.pop();
    const { name, rule, params } = last;
    const source = new Source();
    const sure = VALUES.filter(source.evaluate(`(value) => ${codeOf(shortcutsOf(source, last, 'value')) ?? false}`));
    if (sure.length > 0) taken.add(name);
    const isWrong = (value) => !rule.test(value, params) || (rule.cast && !Object.is(rule.cast(value), value));
    expect([v, sure.filter(isWrong)]).toEqual([v, []]);
  }
  expect(taken).toEqual(new Set([...BUILT_IN].flatMap(([name, rule]) => (rule.shortcut || rule.pattern ? name : []))));
});

test('a pattern that is spelt out takes the ASCII text that the pattern does, and no other', () => {
  const step = fc.constantFrom(
    ...String.raw`\d \w a K - \. . [a-c] [A-Z_] [\d.-] [^a] \s \D (a) | \$ $`.split(' '),
    ' ',
  );
  const counted = fc
    .tuple(step, fc.constantFrom('', '', '', '', '{2}', '{0}', '{1,2}', '?', '{2}?'))
    .map((two) => two.join(''));
  const source = fc.array(counted, { minLength: 1, maxLength: 2 }).map((steps) => `^${steps.join('')}$`);
  const letters = ['', ...'1aAkK\u212a_-. $\n'];
  const texts = letters.flatMap((a) => letters.flatMap((b) => ['', 'a', '11'].map((end) => a + b + end)));
  let spelt = 0;
  const property = fc.property(source, fc.constantFrom('', 'i', 'iu'), (text, flags) => {
    fc.pre(!/[|$][{?]/.test(text));
    const pattern = new RegExp(text, flags);
    const { tests, showsText } = spellOut(pattern, 'value') ?? {};
    if (!tests) return;
    spelt++;
    const taken = texts.filter(new Source().evaluate(`(value) => ${tests.join(' && ')}`));
    expect(taken).toEqual(texts.filter((one) => pattern.test(one) && !one.includes('\u212a')));
    if (showsText) expect(taken.filter(showsNothing)).toEqual([]);
  });
  check(property);
  expect(spelt).toBeGreaterThan(30);
});

test('the predicate does not take a key that all objects have come to inherit for one that was sent', () => {
  const { validateSync } = compile({ rules: { role: 'required', 'items.*.admin': 'required' } });
  expect(validateSync({ role: 'a', items: [{ admin: 'a' }] }).valid).toBe(true);
  for (const [key, body] of [
    ['role', { items: [] }],
    ['admin', { role: 'a', items: [{}] }],
  ]) {
    Object.defineProperty(Object.prototype, key, { value: 'a', configurable: true, writable: true });
    const { valid } = validateSync(body);
    delete Object.prototype[key];
    expect(valid).toBe(false);
  }
});

test('each call gets a result of its own, and a custom rule runs once whether or not the body is valid', () => {
  const { validateSync } = compile({ rules: { a: 'string' } });
  const body = { a: 'a' };
  expect(validateSync(body)).not.toBe(validateSync(body));

  const test = jest.fn(() => true);
  for (const b of [1, 'x'])
    failures({ a: 'string|counted', b: 'integer' }, { a: 'a', b }, { rules: { counted: { test } } });
  expect(test).toHaveBeenCalledTimes(2);
});
