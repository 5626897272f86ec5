import { compile, defineRule } from '../../server/src';
import { brief, failures, problemsOf } from '../support/verdicts';

const leaves = (text) => (text ? [{ type: 'text', text }] : undefined);
const doc = (...content) => ({ type: 'doc', content });
const paragraph = (text) => ({ type: 'paragraph', content: leaves(text) });
const block = (type, text, more = {}) => ({ type, ...more, children: [{ type: 'text', text }] });
const messagesOf = (v, value, options?) =>
  compile({ rules: { v } }, options)
    .validateSync({ v: value })
    .errors?.map(({ message }) => message);

describe('empty rich text', () => {
  const EMPTY = [
    ...[
      '<p></p>',
      '<p>&nbsp;</p><p><br></p>',
      '<p class="MsoNormal"><o:p>&#8203;</o:p></p>',
      '<!-- a -->',
      '# ',
      '---',
    ],
    ...['<style>p {}</style>', '<ul><li></li></ul>', '[](/a)', '[a]: /b', '&nbsp;'],
    ...[doc(), doc(paragraph(' '), { type: 'text' }, { type: 'horizontalRule' }), JSON.stringify(doc(paragraph()))],
    ...[[], [block('heading', '\u3164')], JSON.stringify([block('paragraph', '')])],
  ];
  const FILLED = [
    ...['.', '<p>0</p>', '![](/a.png)', '<iframe src="/a"></iframe>', '<figure><oembed url="/a"></oembed></figure>'],
    ...[
      '<lite-youtube></lite-youtube>',
      '`<p></p>`',
      doc({ type: 'youtube' }),
      doc({ type: 'image' }),
      [block('image', '')],
    ],
  ];

  test.each(['required', 'required_if:a', 'required_when:a,1', 'required_unless:a,2', 'required_without_all:b'])(
    'fails %s, before or after rich_text',
    (rule) => {
      for (const v of [`rich_text|${rule}`, `${rule}|rich_text`]) {
        const passes = (value) => failures({ v, a: [], b: [] }, { v: value, a: 1 }).length === 0;
        expect([EMPTY.filter(passes), FILLED.filter(passes)]).toEqual([[], FILLED]);
      }
    },
  );

  test('is missing to the rules of other fields', () => {
    const rules = { v: 'rich_text', a: 'required_if:v', b: 'required_without_all:v' };
    for (const v of EMPTY.filter((one) => one.length !== 0))
      expect(failures(rules, { v })).toEqual(['b/requiredWithoutAll']);
    for (const v of FILLED) expect(failures(rules, { v })).toEqual(['a/requiredIf']);
  });

  test('is still judged by the other rules', () => {
    expect(failures({ v: 'rich_text|min_words:1|max:3' }, { v: '<p></p>' })).toEqual(['v/minWords', 'v/max']);
    expect(failures({ v: 'min_words:1' }, { v: [block('paragraph', '\u202d')] })).toEqual(['v/minWords']);
  });

  test('is refused by a later tier, in a list, and in the format that the field names', () => {
    const { errors } = compile({ rules: { v: 'rich_text' }, publish: { v: 'required' } }).validateSync({
      v: '<p></p>',
    });
    expect(brief(errors)).toEqual(['v/required']);
    expect(failures({ 'v.*': 'rich_text|required' }, { v: ['a', '<br>'] })).toEqual(['v.1/required']);
    expect(failures({ v: 'rich_text:html|required' }, { v: '---' })).toEqual([]);
  });
});

test.each([
  ['<div>\n\n    <p>One two</p>\n\n</div>', 2],
  ['<p align="center">One\n\n[two](/a "b c") three', 3],
  ['<div>\n\n1. One\n\n</div>', 1],
  ['One<o:p></o:p> <st1:place w:st="on">two</st1:place>', 2],
  ['{"type": "not a document"}', 4],
  ['\ufeff1. One\r\n2. two\r\n', 2],
])('the value tells the format of %j', (v, words) => {
  expect(failures({ v: `min_words:${words}|max_words:${words}` }, { v })).toEqual([]);
});

describe('a finding says what it means', () => {
  const rules = 'rich_text|headings:2,4|alt_text|link';
  const link = { type: 'link', attrs: { href: 'htp://a' } };

  test.each([
    ['Markdown', '## One\n#### Two\n![A cat](/a.png) ![](/b.png) [a](/a) [b](htp://a)'],
    [
      'HTML',
      '<h2>One</h2><h4>T<b>wo</b></h4><img src=/a.png alt="A cat"><img src=/b.png><a href=/a>a</a><a href=htp://a>',
    ],
    [
      'blocks',
      [
        block('heading', 'One', { level: 2 }),
        block('heading', 'Two', { level: 4 }),
        block('image', '', { image: { url: '/a.png', alternativeText: 'A cat' } }),
        block('image', '', { image: { url: '/b.png', alternativeText: 'b.png' } }),
        { type: 'paragraph', children: [block('link', 'a', { url: '/a' }), block('link', 'b', { url: 'htp://a' })] },
      ],
    ],
    [
      'Tiptap',
      doc(
        { type: 'heading', attrs: { level: 2 }, content: leaves('One') },
        { type: 'heading', attrs: { level: 4 }, content: leaves('Two') },
        { type: 'image', attrs: { src: '/a.png', alt: 'A cat' }, marks: [{ ...link, attrs: { href: '/a' } }] },
        { type: 'image', attrs: { src: '/b.png', alt: null }, marks: [link] },
      ),
    ],
  ])('in %s', (_, value) => {
    expect(messagesOf(rules, value)).toEqual([
      'v skips from level 2 to level 4 at the heading “Two”',
      'v has an image without alternative text: image 2, “/b.png”',
      'v has a link that is malformed or not allowed: link 2, to “htp://a”',
    ]);
  });

  test('a link that Tiptap has in pieces is one', () => {
    const piece = (href, ...more) => ({ type: 'text', text: 'a', marks: [...more, { type: 'link', attrs: { href } }] });
    const value = doc({ type: 'paragraph', content: [piece('/a'), piece('/a', { type: 'bold' }), piece(null)] });
    expect(messagesOf('link', value)).toEqual([expect.stringContaining('link 2,')]);
  });

  test('for each item of a list, shortly, and never as a template', () => {
    const { errors } = compile({ rules: { 'v.*': { 'headings:2': '{{position}}: {{item}}' } } }).validateSync({
      v: ['# {{args}} $&', `## a\n# ${'b'.repeat(500)}`],
    });
    expect(errors.map(({ message }) => message)).toEqual(['1: {{args}} $&', `2: ${'b'.repeat(80)}…`]);
  });
});

describe('past a limit', () => {
  const nested = (key) =>
    Array.from({ length: 600 }).reduce((inner) => ({ type: 'quote', [key]: [inner] }), paragraph());

  test.each([
    ['long text', 'a'.repeat(4_000_001), /more than 4000000 characters/],
    ['long blocks', [block('paragraph', 'a'.repeat(4_000_001))], /more than 4000000 characters/],
    ['deep HTML', '<div>'.repeat(513), /more than 512 levels/],
    ['deep quotes', `${'>'.repeat(520)} a`, /more than 512 levels/],
    ['deep brackets', '['.repeat(100_000), /more than 512 levels/],
    ['deep blocks', [nested('children')], /more than 512 levels/],
    ['deep JSON as text', JSON.stringify(doc(nested('content'))), /more than 512 levels/],
    ['very many blocks', '- a\n'.repeat(110_000), /too much markup/],
    [
      'one long address that is used often',
      `${'[a]\n\n'.repeat(20_000)}\n\n[a]: /${'b'.repeat(80_000)}`,
      /too much markup/,
    ],
    ['quotes that the parser reads again and again', '> # a\nb\n'.repeat(10_000), /too much markup/],
  ])('%s is the one error', (_, v, message) => {
    for (const rule of ['rich_text', 'max_words:1', 'headings']) {
      const { errors } = compile({ rules: { a: 'required', v: rule, z: 'required' } }).validateSync({ v });
      expect(errors).toEqual([{ field: 'v', validation: 'limit', message: expect.stringMatching(message) }]);
    }
  });

  test('text just within the limits is read to its end', () => {
    for (const v of [`${'>'.repeat(500)} # a`, `${'<div>'.repeat(500)}<h1>a`, `${'word '.repeat(799_000)}\n# a`])
      expect(failures({ v: 'headings:2' }, { v })).toEqual(['v/headings']);
  });

  test('in warn it is one warning, and stops nothing', () => {
    const { valid, warnings } = compile({ rules: {}, warn: { v: 'rich_text|headings', z: 'required' } }).validateSync({
      v: '<div>'.repeat(513),
    });
    expect([valid, brief(warnings)]).toEqual([true, ['v/limit', 'z/required']]);
  });
});

test('blocks that are changed between two calls are read again', () => {
  const { validateSync } = compile({ rules: { v: 'max_words:1' } });
  const v = [block('paragraph', 'one')];
  expect(validateSync({ v }).valid).toBe(true);
  v[0].children[0].text = 'one two';
  expect(validateSync({ v }).valid).toBe(false);
});

test.each([
  'rich_text:word',
  'rich_text:html,blocks',
  'headings:0,2',
  'headings:4,2',
  'headings:1,3,5',
  'link:ftp',
  'max_bytes',
])('%s is a mistake', (v) => expect(problemsOf(() => compile({ rules: { v } }))).toHaveLength(1));

test.each(['link', 'headings', 'rich_text', 'normalize', 'alt_text'])('a custom rule keeps the name %s', (name) => {
  const rules = { [name]: defineRule({ test: (value) => value === '<p></p>' }) };
  expect(failures({ v: `required|${name}` }, { v: '<p></p>' }, { rules })).toEqual([]);
});

test.each(['', ':html', ':markdown', ':blocks', ':tiptap'])('an example is found for rich_text%s', (format) => {
  const { example, validateSync } = compile({
    rules: { v: `required|rich_text${format}|min_words:3|headings|alt_text|link`, to: 'required|link:tel' },
  });
  expect(validateSync(example()).errors).toBeUndefined();
});
