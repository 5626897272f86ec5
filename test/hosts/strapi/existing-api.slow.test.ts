/** The options that fit an existing API, on Strapi's routes. */
import request from 'supertest';
import { allow, BOOT_TIMEOUT, contentType, moduleOf, startStrapi } from '../support/strapi';

const SETTINGS = `{
  defaults: { status: 422, unknown: 'strip' },
  validators: { note: { rules: { title: 'trim|required|max:5' } } },
  errorFormat: ({ errors }) => ({ failed: errors.map(({ field }) => field) }),
}`;
const title = { title: { type: 'string' } };

let app;
beforeAll(async () => {
  const config = {
    create: { validate: 'note', validate_envelope: 'note' },
    update: { validate: 'note', validate_envelope: 'data', validate_partial: true },
  };
  const files = {
    ...contentType('note', title, { config }),
    'src/api/note/controllers/note.js':
      moduleOf(`require('@strapi/strapi').factories.createCoreController('api::note.note', {
      create: (ctx) => strapi.documents('api::note.note').create({ data: ctx.request.body.note }),
    })`),
  };
  app = await startStrapi({ files, settings: SETTINGS });
  await allow(app, 'public', ['api::note.note.create', 'api::note.note.update']);
}, BOOT_TIMEOUT);
afterAll(() => app?.stop());

test('a named validator, with the defaults, answers in the app’s own format from inside an envelope', async () => {
  const post = (body) => request(app.url).post('/api/notes').send(body);
  await post({ note: { title: 'too long' } }).expect(422, { failed: ['title'] });
  await post({ data: { title: 'a' } }).expect(422, { failed: ['note'] });
  const { body } = await post({ note: { title: ' a ', role: 'x' } }).expect(200);
  expect(body.title).toBe('a');

  const put = (sent) => request(app.url).put(`/api/notes/${body.documentId}`).send(sent);
  await put({}).expect(422, { failed: ['data'] });
  await put({ data: { title: 'b', role: 'x' } }).expect(200, /"title":"b"/);
});

test(
  'an envelope that Strapi’s own action would not read stops the start',
  async () => {
    const files = contentType('note', title, { config: { create: { validate: {}, validate_envelope: 'note' } } });
    const output = await startStrapi({ files }).then((started) => started.stop(), String);
    expect(output).toMatch(/POST \/api\/notes: Strapi's own create reads "data"/);
  },
  BOOT_TIMEOUT,
);
