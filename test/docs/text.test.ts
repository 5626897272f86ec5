import { compile } from '../../server/src';
import { blocksOf, readPage } from '../support/docs';

/** The rows that have a rule and an input, each as code. */
const rowsOf = (page) =>
  [...readPage(page).matchAll(/^\| `([\w:,]+)` \| `(.+?)` \| `?(.+?)`? \|$/gm)].map((row) => row.slice(1));

test.each(rowsOf('docs/text.md'))('%s makes of %s what the page says', (rule, v, output) => {
  expect(compile({ rules: { v: rule } }).assertSync({ v }).v).toBe(output);
});

test.each(rowsOf('docs/rich-text.md'))('%s refuses %s with the message on the page', (rule, body, message) => {
  expect(compile({ rules: { body: ['rich_text', rule] } }).validateSync({ body }).errors).toMatchObject([{ message }]);
});

test.each([
  ['docs/text.md', { name: ' Zoe\u0308', phone: '\u202d202 555 0143\u202c', code: '042517', amount: '12.50' }],
  ['docs/rich-text.md', { body: `## Plans\n\n${'word '.repeat(50)}` }],
])('the validator on %s takes what it is meant for', (page, body) => {
  expect(compile(JSON.parse(blocksOf(page, 'json')[0])).validateSync(body).errors).toBeUndefined();
});
