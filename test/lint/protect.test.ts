/** What `check` says of `protect`, and of a validator on the media library. */
import { main } from '../../server/src/cli/main';
import { contentType } from '../hosts/support/app-files';
import { validatorsOf } from '../support/docs';
import { project } from '../support/project';

const link = (target) => ({ type: 'relation', relation: 'manyToOne', target });
const [POST, MEDIA] = ['api::post.post', 'plugin::upload.file'];

async function checked(validators) {
  const root = project({
    'package.json': { dependencies: { '@strapi/strapi': '5.54.0' } },
    ...contentType('firm', { name: { type: 'string' } }),
    ...contentType('author', { active: { type: 'boolean' }, name: { type: 'string' }, firm: link('api::firm.firm') }),
    ...contentType('post', {
      author: link('api::author.author'),
      editor: link('admin::user'),
      name: { type: 'string' },
    }),
    'src/api/post/config/validators.json': { validators },
  });
  const { problems, warnings } = JSON.parse((await main(['check', '--json'], root)).stdout);
  return [...problems.map(({ message }) => message), ...warnings.map(({ code, message }) => `${code}: ${message}`)];
}

const protecting = (rules, more = {}) => checked({ post: { enforce: POST, protect: true, rules, ...more } });

test.each([
  [{ 'author.firm.name': 'required' }, '"required" reads further than one link'],
  [{ 'author.firm': 'required' }, '"required" reads further than one link'],
  [{ name: 'different:author.firm.name' }, '"different" reads further than one link'],
  [{ name: 'exists:name,author' }, '"exists" looks up a record that the entry has no link to'],
  [{ author: 'exists:id,author,scope=name' }, '"exists" has a scope'],
  [{ editor: 'required' }, '"required" reads a link to "admin::user"'],
])('%j reads further than it protects', async (rules, message) => {
  expect(await protecting(rules)).toEqual([expect.stringContaining(`unprotected: ${message}`)]);
  expect(await protecting(rules, { protect: false })).toEqual([]);
});

test('what it does protect, and what only warns, is no cause for a warning', async () => {
  const rules = { author: 'required|exists:id,author,where=active:true', name: 'different:author.name' };
  expect(await protecting(rules, { warn: { 'author.firm.name': 'required' } })).toEqual([]);
});

test('the manual’s validator for the media library has no mistake', async () => {
  expect(await checked({ media: validatorsOf('docs/enforce.md').media })).toEqual([]);
});

test('protect does not pass through extends', async () => {
  const parent = { enforce: 'api::firm.firm', protect: true, rules: { name: 'required' } };
  const post = { enforce: POST, extends: 'api.post.config.validators.parent', rules: { editor: 'required' } };
  expect(await checked({ parent, post })).toEqual([]);
});

test.each([
  [{ protect: true }, '"protect" needs "enforce" beside it.'],
  [{ enforce: POST, protect: 'yes' }, '"protect" is true or false.'],
  [{ enforce: MEDIA, protect: true }, 'Put "protect" on the validators of the types that use the files.'],
  [{ enforce: MEDIA, rules: { files: 'required' } }, 'fields are "file"'],
  [{ enforce: MEDIA, rules: { mime: 'in:image/png' } }, 'fields are "file"'],
  [{ enforce: MEDIA, rules: { 'file.width': 'max:100' } }, 'fields are "file"'],
  [{ enforce: MEDIA, rules: { file: 'alt_text' } }, '"alternativeText": "required"'],
])('%j is a mistake', async (v, message) => {
  expect(await checked({ v })).toEqual([expect.stringContaining(message)]);
});
