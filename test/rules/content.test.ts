import { readdirSync } from 'fs';
import { createRequire } from 'module';
import { join } from 'path';
import { compile } from '../../server/src';
import { countCharacters, countWords } from '../../server/src/rules/prose/count';
import { proseOf } from '../../server/src/rules/prose/read';
import { installOf } from '../hosts/support/strapi';
import { readPage } from '../support/docs';
import { brief } from '../support/verdicts';

const readableText = (value) => proseOf(value, 'any').text;
const leaf = (text) => (typeof text === 'string' ? { type: 'text', text } : text);
const node = (type, ...children) => ({ type, children: children.map(leaf) });
const IMAGE = { ...node('image', ''), image: { url: '/a.png', alternativeText: 'A cat' } };
const errorsOf = (rules, body) => brief(compile({ rules }).validateSync(body).errors);

test.each([
  ['Plain,  with\n\nbreaks. ', 'Plain, with breaks.'],
  [
    '2 * 3 < 7 > 1, snake_case_name, a[0][1], R&D, ?a=1&copy=2',
    '2 * 3 < 7 > 1, snake_case_name, a[0][1], R&D, ?a=1&copy=2',
  ],
  ['# Title\n\n> - [x] *one* **two _three_** ~~four~~\n\n---\n1. five', 'Title one two three four five'],
  [
    '[![logo](a.png)](b) see [the docs](https://a.b/c_(d) "Title") or <https://a.b/_c_>',
    'see the docs or https://a.b/_c_',
  ],
  ['[one][1] and [two]\n\n[1]: https://a.b "c"\n[Two]: /d', 'one and two'],
  ['`<b>` and \\*stars\\*\n```js\n# a * b * c\n```', '<b> and *stars* # a * b * c'],
  ['| a | b |\n|---|:-:|\n| 1 | 2 |', 'a b 1 2'],
  ['<h1>One</h1><p>t<b>w</b>o<br/>three&nbsp;&amp;&#x20;&eacute;</p>', 'One two three & é'],
  ['<p>1. May</p><img alt="a > b" src="c"><a\n  href="d"\n  >link</a\n>', '1. May link'],
  ['<style>p { a: b }</style>a<!-- b c -->d<script>e("</p>")</script>', 'ad'],
  ['&lt;b&gt;bold&lt;/b&gt;', '<b>bold</b>'],
  [
    [
      node('heading', 'One'),
      node('paragraph', 't', node('link', 'w'), 'o *3*'),
      IMAGE,
      node('list', node('list-item', 'a'), node('list-item', 'b')),
    ],
    'One two *3* a b',
  ],
])('the readable text of %j', (value, text) => {
  expect(readableText(value)).toBe(text);
});

test("words agree with what Strapi's Markdown preview renders of this project's docs", () => {
  const MarkdownIt = createRequire(join(installOf(5), 'package.json'))('markdown-it');
  const rendered = (tokens) =>
    tokens
      .map(({ type, content, children }) => {
        if (type === 'inline') return `${rendered(children)} `;
        return /break$/.test(type) ? ' ' : type === 'image' ? '' : content;
      })
      .join('');
  const pages = readdirSync(join(__dirname, '../../docs')).filter((name) => name.endsWith('.md'));
  expect(pages.length).toBeGreaterThan(10);
  for (const page of pages) {
    const source = readPage(`docs/${page}`);
    const theirs = countWords(rendered(new MarkdownIt().parse(source, {})).replace(/\s/g, ' '), Infinity);
    const ratio = countWords(readableText(source), Infinity) / theirs;
    expect([page, ratio]).toEqual([page, expect.closeTo(1, 2)]);
  }
}, 300_000);

const WORDS = [
  ["Don't re-enter — it's 3.5 km… to https://a.b/c!", 7],
  ['one—two 👍 &', 2],
  ['Привет, мир', 2],
  ['مرحبا بالعالم', 2],
  ['नमस्ते दुनिया', 2],
  ['안녕하세요 세계', 2],
  ['ሰላም፡ዓለም', 2],
  ['我们喜欢学习中文。', 4],
  ['私はStrapiが好きです', 6],
  ['ฉันชอบกินข้าว', 4],
];

test.each(WORDS)('%s has %i words', (text, count) => {
  expect(countWords(text, Infinity)).toBe(count);
});

test('without a dictionary, as on Node 14, the words of a script without spaces are estimated', () => {
  const { Segmenter } = Intl;
  delete Intl.Segmenter;
  try {
    for (const [text, count] of WORDS) expect(Math.abs(countWords(text, Infinity) - count)).toBeLessThanOrEqual(1);
  } finally {
    Intl.Segmenter = Segmenter;
  }
});

test('characters are those that a reader sees', () => {
  expect(['e\u0301', '👨‍👩‍👧', '🇧🇷🇫🇷', '한글'.normalize('NFD')].map(countCharacters)).toEqual([1, 1, 2, 2]);
});

describe('blank blocks', () => {
  const BLANK = [
    [node('paragraph', ' ')],
    [node('heading', ''), node('paragraph', '\n\u00a0\u200b', node('link', ''))],
    [node('list', node('list-item', ''))],
  ];
  const GIVEN = [[node('paragraph', ''), node('quote', '.')], [IMAGE], [node('video', '')], [node('folder')]];

  test.each(['required', 'required|array', 'required_when:kind,post', 'required_without_all:other'])(
    'fail %s',
    (rule) => {
      const isValid = (v) => errorsOf({ v: rule }, { kind: 'post', v }).length === 0;
      expect(BLANK.filter(isValid)).toEqual([]);
      expect(GIVEN.filter(isValid)).toEqual(GIVEN);
    },
  );

  test.each(BLANK.map((v) => [v]))('count as not given to other fields and to the content rules', (v) => {
    const rules = { v: 'min_words:3|invalid_when:kind,link', a: 'required_if:v', b: 'required_without_any:v' };
    expect(errorsOf(rules, { kind: 'link', v })).toEqual(['b/requiredWithoutAny']);
  });

  test('do not get past the rules of a field that wants something else', () => {
    expect(errorsOf({ v: 'email' }, { v: BLANK[0] })).toEqual(['v/email']);
  });
});

test('blocks that never end are refused', () => {
  const loop = node('paragraph');
  loop.children.push(loop, loop);
  expect(errorsOf({ v: 'required|max_words:5' }, { v: [loop] })).toEqual(['v/limit']);
});

test.each([
  { v: 'required|min_words:30|max_words:31|max_chars:90' },
  { v: 'required|array|min_words:3' },
  { v: 'required|min_of:2,a.hero|min_of:1,a.text|max_of:2,a.hero', 'v.*.title': 'required' },
])('an example is found for %j', (rules) => {
  const { example, validateSync } = compile({ rules });
  expect(validateSync(example())).toMatchObject({ valid: true });
});
