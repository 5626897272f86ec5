import { compile } from '../../server/src';
import { snakeCase } from '../../server/src/language/names';
import { BUILT_IN } from '../../server/src/rules';
import { TRANSFORMS, VALUES } from '../rules/values';

const MEGABYTE = 2 ** 20;

/** A start that a rule takes, what is repeated after it, and an end that spoils it. */
const SHAPES = [
  ...['a', 'A', '1', '0', ' ', 'a.', 'a-', 'ü', '東a', '\u0301\u0323', '+01:00'].map((unit) => ['', unit, '']),
  ...['a', 'a.', 'ü', '@', 'xn--a.'].flatMap((unit) => [
    ['https://', unit, '.com'],
    ['a@', unit, '!'],
  ]),
  ...['\u200b', ' \u200b', '\u200d', '\u202d', 'ب\u200c'].map((unit) => ['é\u202d', unit, 'é']),
  ...['<a ', '<a b="', '<!--', '<<b>b>'].map((unit) => ['', unit, '']),
  ['https://example.com/', 'a', ' '],
  ['mailto:', 'a@b,', '?\n'],
  ['', 'é', '@example.com'],
  ['1', '0', '.5'],
  ['0.', '0', '1'],
  ['0.', '7', ''],
  ['1e', '9', ''],
  ['1e-', '9', ''],
  ['+', '1 ', '1'],
  ['09:30:00.', '1', ''],
  ['Europe/', 'a', ''],
];

const TEXTS = SHAPES.map(([start, unit, end]) => start + unit.repeat(MEGABYTE / unit.length) + end);

/** Each rule as its own example has it, and in each form that has its values listed. */
const FORMS = new Set(
  [
    ...[...BUILT_IN].map(([name, { usage = snakeCase(name) }]) => [usage]),
    ...[...VALUES, ...TRANSFORMS].map(({ rule, before = [] }) => [before, rule].flat()),
    ['rich_text', 'required', 'alt_text'],
  ].map((rules) => JSON.stringify(rules)),
);

const model = (name) => ({
  name,
  columns: ['code', 'email', 'slug', 'category', 'auction', 'guests', 'day', 'starts', 'ends', 'room'],
  read: async () => undefined,
  has: async (_, probes) => probes.map(() => false),
  tally: async (tallies) => tallies.map(() => ({ others: 0 })),
});
const options = {
  store: { model, options: ['max_count', 'max_sum', 'no_overlap'], media: async (ids) => ids.map(() => undefined) },
};

// There is no timing here: a rule that is quadratic in a megabyte would take hours, and never finish.
test.each([...FORMS])('%s gives a verdict on a megabyte of text', async (rules) => {
  const { validate } = compile({ rules: { v: JSON.parse(rules), a: [] } }, options);
  for (const v of TEXTS) expect(typeof (await validate({ v, a: v, guests: v, starts: v })).valid).toBe('boolean');
});

test.each(['A', '東a', 'क\u0301', '\u0301\u0323'])('slug takes a megabyte of %j', (unit) => {
  const { v } = compile({ rules: { v: 'slug' } }).assertSync({ v: `${unit.repeat(MEGABYTE / unit.length)} end` });
  expect(v.slice(-3)).toBe('end');
});

test.each([
  ['trim', 'я', '\u200b'],
  ['normalize', 'я', '\u0301'],
  ['slug', 'я', '\u0301'],
  ['strip_tags', '<a ', '='],
])('%s does not overflow the stack of a pattern on ten million characters', (rule, start, unit) => {
  expect(compile({ rules: { v: rule } }).validateSync({ v: start + unit.repeat(1e7) }).valid).toBe(true);
});
