import { compile } from '../../server/src';
import { blocksIn, sectionOf } from '../support/docs';

/** The rows that have a rule and an input, each as code. */
const rowsOf = (heading) =>
  [...sectionOf('docs/rules.md', heading).matchAll(/^\| `([\w:,]+)` \| `(.+?)` \| `?(.+?)`? \|$/gm)].map((row) =>
    row.slice(1),
  );

test.each(rowsOf('What transforms keep'))('%s makes of %s what the page says', (rule, v, output) => {
  expect(compile({ rules: { v: rule } }).assertSync({ v }).v).toBe(output);
});

test.each(rowsOf('Rich text'))('%s refuses %s with the message on the page', (rule, body, message) => {
  expect(compile({ rules: { body: ['rich_text', rule] } }).validateSync({ body }).errors).toMatchObject([{ message }]);
});

test('the validator of rich text takes what it is meant for', () => {
  const { validateSync } = compile(JSON.parse(blocksIn(sectionOf('docs/rules.md', 'Rich text'), 'json')[0]));
  expect(validateSync({ body: `## Plans\n\n${'word '.repeat(50)}` }).errors).toBeUndefined();
});
