import { compile } from '../../server/src';

test('no pattern is quadratic: a megabyte of each would outlast the test', () => {
  const { validateSync } = compile({ rules: { v: 'min_words:999999999|max_chars:1' } });
  const units = [
    '<',
    '<a ',
    '<a "',
    '<a b="c" ',
    '<!--',
    '<style>',
    '<a:',
    '[',
    '[a]',
    '[a](',
    '[a]((b)',
    '![',
    '[a]: ',
  ];
  units.push(
    '*',
    '*a ',
    '_a ',
    ' _',
    '~~a',
    '`',
    '`a``',
    '\\',
    '> ',
    '- ',
    ' ',
    '\n',
    '|',
    '&',
    '&#',
    'a',
    '语',
    '\u0301',
    '🇧',
  );
  for (const unit of units) {
    const v = `${unit.repeat(1e6 / Buffer.byteLength(unit))}x`;
    expect([unit, validateSync({ v }).errors[0].validation]).toEqual([unit, 'minWords']);
  }
});
