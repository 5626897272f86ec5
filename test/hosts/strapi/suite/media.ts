import { join } from 'path';
import { verdict } from './client';

const SAMPLES = join(__dirname, '../../../cases/files');

/** Has Strapi's own upload service store a file, measuring it as it does. */
function store(strapi, path, type, alternativeText) {
  const { size } = require('fs').statSync(path);
  const name = require('path').basename(path);
  const files = { path, filepath: path, name, originalFilename: name, type, mimetype: type, size };
  const data = { fileInfo: { alternativeText } };
  return strapi
    .plugin('upload')
    .service('upload')
    .upload({ data, files })
    .then(([{ id }]) => id);
}

export function mediaTests(t) {
  test.each([
    ['image.jpg', 'image/jpeg', 'A red field', [200]],
    ['image.png', 'image/png', ' ', [400, 'cover altText']],
    ['image.png', 'image/png', null, [400, 'cover altText']],
    ['../../../examples/strapi/favicon.png', 'image/png', 'A square', [400, 'cover dimensions']],
    ['document.pdf', 'application/pdf', 'A page', [400, 'cover dimensions', 'cover mimes']],
  ])('%s (%s) with the alternative text %j', async (name, type, text, expected) => {
    const id = await t.app.run(store, join(SAMPLES, name), type, text);
    expect(verdict(await t.post('/picture', { cover: id }))).toEqual(expected);
  });
}
