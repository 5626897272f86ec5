import { Router } from '@koa/router';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import request from 'supertest';
import { createValidate } from '../../server/src/koa';
import { serve } from '../support/koa';
import { project } from '../support/project';
import { brief } from '../support/verdicts';

const binary = (start) => Buffer.concat([Buffer.from(start, 'latin1'), Buffer.alloc(64)]);

const FILES = {
  'a.png': binary('\x89PNG\r\n\x1a\n'),
  'png.txt': binary('\x89PNG\r\n\x1a\n'),
  'a.jpg': binary('\xff\xd8\xff\xe0'),
  'a.heic': binary('\0\0\0\x18ftypheic'),
  'a.mp4': binary('\0\0\0\x18ftypisom'),
  'a.m4a': binary('\0\0\0\x18ftypM4A '),
  'a.mp3': binary('ID3'),
  'a.pdf': '%PDF-1.4\n%%EOF\n',
  'a.csv': 'a,b\r\n1,2\r\n\x1a',
  'a.svg': '<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg"/>',
  'text.png': 'GIF89a is how this text starts',
  'g.mpeg': binary('G'),
  'binary.csv': binary('\x01'),
  'big.txt': 'x'.repeat(1025),
};
const all = Object.keys(FILES);

/** Each rule, and the only files that pass it. */
const PASSING = {
  file: all,
  'file:image': ['a.png', 'png.txt', 'a.jpg', 'a.heic'],
  'file:video': ['a.mp4'],
  'file:audio,video': ['a.mp4', 'a.m4a', 'a.mp3'],
  'mimes:jpg,PDF': ['a.jpg', 'a.pdf'],
  'mimes:image/*': ['a.png', 'png.txt', 'a.jpg', 'a.heic'],
  'mimes:csv,svg': ['a.csv', 'a.svg'],
  'mimes:audio/*,image/png': ['a.png', 'png.txt', 'a.m4a', 'a.mp3'],
  'max_size:1kb': all.filter((name) => name !== 'big.txt'),
};

async function start(rule) {
  const parse = koaBody({ multipart: true, formidable: { uploadDir: project({}) } });
  const router = new Router().post(
    '/',
    parse,
    createValidate()({ rules: { f: 'object', 'f.*': rule } }),
    (ctx) => (ctx.status = 204),
  );
  return serve(new Koa().use(router.routes()));
}

test.each(Object.entries(PASSING))('%s judges content, and takes nothing but uploads', async (rule, passing) => {
  const url = await start(rule);
  const upload = request(url).post('/');
  all.forEach((name, index) => upload.attach(`f.n${index}`, Buffer.from(FILES[name]), name));
  const failed = (await upload).body.data?.map(({ field }) => all[Number(field.slice('f.n'.length))]) ?? [];
  expect(all.filter((name) => !failed.includes(name))).toEqual(passing);

  const f = { a: { filepath: __filename, path: __filename, size: 1, toJSON: 1 }, b: 'a.png', c: 1, d: true, e: [[]] };
  expect(brief((await request(url).post('/').send({ f })).body.data)).toHaveLength(Object.keys(f).length);
});
