import { compile } from '../../server/src';

const UNITS = [
  ...[
    '<',
    '<a ',
    '<a "',
    '<a b="c" ',
    '<!--',
    '<!-- --',
    '<?',
    '<![CDATA[',
    '<style>',
    '<a:',
    '<p>',
    '</x>',
    '<x a="<x " ',
  ],
  ...['[', '[a]', '[a](', '[a]((b)', '[a](b "', '![', '[a]: ', '[a]: b\n', '*', '*a ', '_a ', ' _', '~~a', '`', '`a``'],
  ...['\\', '> ', '- ', '- a\n', '> # a\nb\n', ' ', '\n', '|', '|a|\n|-|\n', '&', '&#', 'a', '语', '\u0301', '🇧'],
];

test.each(UNITS)('a megabyte of %j gets its verdict, where quadratic time would outlast the test', (unit) => {
  const { validateSync } = compile({ rules: { v: 'min_words:999999999|max_chars:1', w: 'strip_links|strip_tags' } });
  for (const start of ['', 'a ']) {
    const v = `${start}${unit.repeat(1e6 / Buffer.byteLength(unit))}x`;
    expect(validateSync({ v, w: v }).errors[0].validation).toMatch(/^(?:minWords|limit)$/);
  }
});
