import { readdirSync, readFileSync, symlinkSync } from 'fs';
import { join, relative } from 'path';
import { createFiles } from '../../server/src/init/new-files';
import { placesOf } from '../../server/src/init/placement';
import { Directory } from '../../server/src/language/directory';
import { project } from '../support/project';

const listing = (root) => readdirSync(root, { recursive: true }).sort();
const create = (root, ...files) => createFiles(new Map(files.map((file) => [join(root, file), 'new'])), root);

test('creates the files with their folders, and nothing else', () => {
  const root = project({});
  create(root, 'a/b/one.json', 'two.json');
  expect(listing(root)).toEqual(['a', 'a/b', 'a/b/one.json', 'two.json']);
  expect(readFileSync(join(root, 'two.json'), 'utf8')).toBe('new');
});

test.each([
  ['a file is in the place of a folder', 'mine/two.json', 'ENOTDIR'],
  ['the file has appeared meanwhile', 'mine', 'EEXIST'],
  ['the file is a link that leads nowhere', 'link', 'EEXIST'],
])('leaves all as it was if %s', (_, second, code) => {
  const root = project({ mine: 'old' });
  symlinkSync('lost', join(root, 'link'));
  expect(() => create(root, 'a/b/one.json', second)).toThrow(
    `"${second}" cannot be written (${code}), so no file was.`,
  );
  expect([listing(root), readFileSync(join(root, 'mine'), 'utf8')]).toEqual([['link', 'mine'], 'old']);
});

test('a validator takes neither a used name nor the components’ existing file', () => {
  const root = project({ 'src/api/myShop/index.js': '', 'src/api/components/config/validators.json': '' });
  const existing = new Directory(new Map([['plugins.blog.config.validators.post', {}]]));
  const places = placesOf(['api::my-shop.gift-card', 'plugin::blog.post', 'a.b-c', 'a-b.c'], root, existing);
  expect([...places.values()].map(({ file, name }) => `${relative(root, file)} ${name}`)).toEqual([
    'src/api/myShop/config/validators.json giftCard',
    'src/extensions/blog/config/validators.json post2',
    'src/api/components2/config/validators.json aBC',
    'src/api/components2/config/validators.json aBC2',
  ]);
});
