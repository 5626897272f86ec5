import multer from '@koa/multer';
import { readdirSync } from 'fs';
import { koaBody } from 'koa-body';
import { createValidate } from '../../../server/src/koa';
import { project } from '../../support/project';
import { json, multipart, png, textNamedPng } from '../suite/forms';
import { startRoute } from './support';

const validate = createValidate();

describe.each(['memory', 'disk'])('in %s', (storage) => {
  const LAYOUTS = {
    single: (upload) => upload.single('photo'),
    array: (upload) => upload.array('photo'),
    fields: (upload) => upload.fields([{ name: 'photo' }, { name: 'other' }]),
    any: (upload) => upload.any(),
  };

  async function startWith(layout, validator) {
    const dest = project({});
    const made = [];
    const filesOf = ({ file, files, request }) => [file, files, request.file, request.files];
    const note = (ctx, next) => (made.push(filesOf(ctx)), next());
    const parser = layout(multer(storage === 'disk' ? { dest } : {}));
    return { ...(await startRoute([parser, note, validate(validator), note])), dest, made };
  }

  describe.each(Object.entries(LAYOUTS))('%s', (_, layout) => {
    test('a file is judged by its content, and a refused one is deleted', async () => {
      const { send, dest } = await startWith(layout, { rules: { photo: 'required|file:image|max_size:100b' } });
      const sendFile = (file) => send(multipart([['photo', file]]));
      const large = { ...png(), content: Buffer.concat([png().content, Buffer.alloc(100)]) };
      expect((await sendFile(textNamedPng)).errors).toEqual(['photo/file']);
      expect((await sendFile(large)).errors).toEqual(['photo/maxSize']);
      expect((await send(multipart([['title', 'a']]))).errors).toEqual(['photo/required']);
      expect(readdirSync(dest)).toEqual([]);
      expect((await sendFile(png())).body.validated.body).toEqual({ photo: '<a.png>' });
    });

    test.each([
      [{ rules: { title: 'required' } }, { title: 'a' }],
      [{ unknown: 'strip', rules: { title: 'required' } }, { title: 'a' }],
      [{ query: { page: 'integer' } }, { title: 'a' }],
      [{ rules: { photo: 'array|file:image' } }, { title: 'a', photo: ['<a.png>'] }],
    ])('the files are left as multer made them, under %j', async (validator, body) => {
      const { send, made, dest } = await startWith(layout, validator);
      const answer = await send(
        multipart([
          ['title', 'a'],
          ['photo', png()],
        ]),
      );
      expect(answer.body.body).toEqual(body);
      made[0].forEach((before, index) => expect(made[1][index]).toBe(before));
      expect(JSON.stringify([answer.body.file, answer.body.files])).toContain('<a.png>');
      expect(readdirSync(dest)).toHaveLength(storage === 'disk' ? 1 : 0);
    });
  });

  test('unknown: reject refuses a file that has no rules', async () => {
    const { send } = await startWith(LAYOUTS.any, { unknown: 'reject', rules: { title: 'string' } });
    expect((await send(multipart([['script', png()]]))).errors).toEqual(['script/unknown']);
  });
});

test('fields that imitate one of its files are no file', async () => {
  const { send } = await startRoute([koaBody(), multer().any(), validate({ rules: { photo: 'file:any' } })]);
  const photo = { fieldname: 'photo', originalname: 'a.png', path: __filename, size: 1 };
  expect((await send(json({ photo }))).errors).toEqual(['photo/file']);
  const fields = Object.entries(photo).map(([key, value]) => [`photo[${key}]`, String(value)]);
  expect((await send(multipart(fields))).errors).toEqual(['photo/file']);
});
