import { shortcutOf } from '../../server/src/engine/generate/shortcuts';
import { Source } from '../../server/src/engine/generate/source';
import { readOptions } from '../../server/src/engine/options';
import { Workspace } from '../../server/src/engine/workspace';
import { Problems } from '../../server/src/language/problems';
import { BUILT_IN } from '../../server/src/rules';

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
  ...LIMITS.flatMap((name) => ['2', '1.5', BIG, `-${BIG}`, '9'.repeat(400)].map((limit) => `float|${name}:${limit}`)),
];

test('a shortcut lets through only what its rule passes, and what needs no cast', () => {
  const workspace = new Workspace([], readOptions({}), new Problems());
  const taken = new Set();
  for (const v of RULES) {
    const check = workspace.plan({ rules: { v } }).body.shape.fields[0].checks.pop();
    const { name, rule, params } = check;
    const source = new Source();
    const sure = VALUES.filter(source.evaluate(`(value) => ${shortcutOf(source, check, 'value') ?? false}`));
    if (sure.length > 0) taken.add(name);
    const isWrong = (value) => !rule.test(value, params) || (rule.cast && !Object.is(rule.cast(value), value));
    expect([v, sure.filter(isWrong)]).toEqual([v, []]);
  }
  expect(taken).toEqual(new Set([...BUILT_IN].flatMap(([name, rule]) => (rule.shortcut ? name : []))));
});
