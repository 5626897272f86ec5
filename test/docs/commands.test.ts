import { readdirSync } from 'fs';
import { join } from 'path';
import { readPage } from '../support/docs';

const pages = readdirSync(join(__dirname, '../../docs')).filter((name) => name.endsWith('.md'));

test('the manual has npx run this package by its full name alone, since a shorter one may be a stranger’s', () => {
  const text = ['README.md', ...pages.map((name) => `docs/${name}`)].map(readPage).join('\n');
  const names = [...text.matchAll(/npx\s+([\w-]*validator)/g)].map(([, name]) => name);
  expect([...new Set(names)]).toEqual(['strapi-plugin-request-validator']);
});
