/** The specification gives each example as Markdown and as HTML. parse5, which we do not use, finds the text of that HTML. */
import { tests } from 'commonmark-spec';
import { parseFragment } from 'parse5';
import { compile } from '../../server/src';

const BLOCK = /^(?:blockquote|br|div|h\d|hr|li|ol|p|pre|table|td|tr|ul)$/;

function textOf({ nodeName, value, childNodes = [] }) {
  if (nodeName === '#text') return value;
  if (/^(?:script|style)$/.test(nodeName)) return '';
  const text = childNodes.map(textOf).join('');
  return BLOCK.test(nodeName) ? ` ${text} ` : text;
}

const graphemes = new Intl.Segmenter();

function countsOf(html) {
  const text = textOf(parseFragment(html)).replace(/\s+/g, ' ').trim();
  const words = text.split(' ').filter((word) => /[\p{L}\p{N}]/u.test(word));
  return { characters: [...graphemes.segment(text)].length, words: words.length };
}

function agrees(rules, v, { characters, words }) {
  const passes = (rule, limit) => compile({ rules: { v: [...rules, `${rule}:${limit}`] } }).validateSync({ v }).valid;
  const isExact = (rule, count) => passes(rule, count) && (count === 0 || !passes(rule, count - 1));
  return isExact('max_chars', characters) && isExact('max_words', words);
}

// The specification shows a tab as an arrow.
const examples = tests.map(({ number, markdown, html }) => ({
  number,
  markdown: markdown.replaceAll('→', '\t'),
  html: html.replaceAll('→', '\t'),
}));

test.each([
  ['markdown', ['rich_text:markdown'], []],
  ['html', ['rich_text:html'], []],
  // These are HTML from start to end, so only a named format has the Markdown inside them read.
  ['markdown', [], [148, 168, 191]],
  ['html', [], []],
])('the counts of each example as %s, with %j, are those of its reference text', (form, rules, different) => {
  expect(examples).toHaveLength(652);
  const wrong = examples.filter((example) => !agrees(rules, example[form], countsOf(example.html)));
  expect(wrong.map(({ number }) => number)).toEqual(different);
});
