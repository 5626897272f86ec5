import { compile } from '../../server/src';
import { VALUES } from '../rules/values';

const MEGABYTE = 2 ** 20;

/** A start that a rule takes, what is repeated after it, and an end that spoils it. */
const SHAPES = [
  ...['a', 'A', '1', '0', ' ', 'a.', 'a-', 'ü', '東a', '\u0301\u0323', '+01:00'].map((unit) => ['', unit, '']),
  ...['a', 'a.', 'ü', '@', 'xn--a.'].flatMap((unit) => [
    ['https://', unit, '.com'],
    ['a@', unit, '!'],
  ]),
  ['https://example.com/', 'a', ' '],
  ['', 'é', '@example.com'],
  ['1', '0', '.5'],
  ['0.', '0', '1'],
  ['1e', '9', ''],
  ['+', '1 ', '1'],
  ['09:30:00.', '1', ''],
  ['Europe/', 'a', ''],
];

const TEXTS = SHAPES.map(([start, unit, end]) => start + unit.repeat(MEGABYTE / unit.length) + end);

const RULES =
  /^(?:url|email|phone|time|timezone|(?:after|before)\w*|integer|float|number|min|max|size|above|range|gte|multiple_of)\b/;

// There is no timing here: a rule that is quadratic in a megabyte would take hours, and never finish.
test.each(VALUES.filter(({ rule }) => RULES.test(rule)))(
  '$before $rule gives a verdict on a megabyte of text',
  ({ rule, before = [] }) => {
    const { validateSync } = compile({ rules: { v: [before, rule].flat(), a: [] } });
    expect(TEXTS.map((v) => typeof validateSync({ v, a: v }).valid)).toEqual(TEXTS.map(() => 'boolean'));
  },
);

test.each(['A', '東a', 'क\u0301', '\u0301\u0323'])('slug takes a megabyte of %j', (unit) => {
  const { v } = compile({ rules: { v: 'slug' } }).assertSync({ v: `${unit.repeat(MEGABYTE / unit.length)} end` });
  expect(v.slice(-3)).toBe('end');
});
