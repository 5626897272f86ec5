/** What the tests of files share. */
import { readdirSync, readFileSync } from 'fs';
import { join } from 'path';
import request from 'supertest';
import { sample } from '../../support/uploads';

export const PNG = { name: 'image.png', type: 'image/png', content: sample('image.png') };
export const JPEG = { name: 'image.jpg', type: 'image/jpeg', content: sample('image.jpg') };
export const PDF = { name: 'document.pdf', type: 'application/pdf', content: sample('document.pdf') };

export function filesOf(host) {
  /** Sends a form to one of the upload plugin's routes: those under `/api` with the full token, and the rest as the owner. */
  function send(path, files, fields = {}, method = 'post') {
    const sent = path.startsWith('/api')
      ? request(host().url)[method](path).auth(host().token.token, { type: 'bearer' })
      : host().owner(method, path);
    for (const [key, value] of Object.entries(fields))
      sent.field(key, typeof value === 'object' ? JSON.stringify(value) : String(value));
    for (const { name, type, content } of files) sent.attach('files', content, { filename: name, contentType: type });
    return sent;
  }

  /** All that the local provider holds, and the rows of the library. */
  async function library() {
    const folder = join(host().dir, 'public/uploads');
    const rows = await host().run((strapi) => strapi.db.query('plugin::upload.file').findMany({ orderBy: 'id' }));
    return { rows, held: readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]) };
  }

  async function add(file = PNG, fileInfo = {}) {
    const { body, text } = await send('/upload', [file], { fileInfo });
    if (!body[0]) throw new Error(text);
    return body[0];
  }

  const addFolder = async (name, parent?) =>
    (await host().owner('post', '/upload/folders', { name, parent })).body.data;

  return { send, library, add, addFolder };
}
