import request from 'supertest';
import { createAjv, judgeOpenApi } from '../../export/support';
import { allow, BOOT_TIMEOUT, contentType, moduleOf, startStrapi } from '../support/strapi';

const note = (name) => `api.note.config.validators.${name}`;
const ATTRIBUTES = { title: { type: 'string' }, views: { type: 'integer' }, thread: { type: 'json' } };

const files = {
  ...contentType('note', ATTRIBUTES, {
    config: { create: { validate: note('note') }, update: { validate: note('note'), validate_partial: true } },
  }),
  ...contentType('plain', ATTRIBUTES),
  'src/api/note/config/validators.json': {
    validators: {
      note: { rules: { title: 'required|string|max:5', thread: note('comment'), stray: 'string' } },
      comment: { rules: { text: 'required|string', 'replies.*': note('comment') } },
      signup: { rules: { username: 'required|string|min:4', stray: 'string' } },
    },
  },
  'src/api/note/routes/custom.js': moduleOf(`{ routes: [{
    method: 'POST',
    path: '/ping',
    handler: (ctx) => (ctx.body = {}),
    config: { auth: false, validate: { unknown: 'reject', rules: { word: 'required|in:ping' } } },
  }, {
    method: 'POST',
    path: '/wrapped',
    handler: (ctx) => (ctx.body = {}),
    config: { auth: false, validate: { rules: { word: 'required' } }, validate_envelope: 'note' },
  }] }`),
  'src/extensions/users-permissions/config/routes.json': {
    routes: [{ method: 'POST', path: '/auth/local/register', config: { validate: note('signup') } }],
  },
  'src/index.js': moduleOf(`{
    register: ({ strapi }) => strapi.contentAPI.addInputParams({ clientId: { schema: (z) => z.string().max(3).optional() } }),
  }`),
};

let app, document;

beforeAll(async () => {
  app = await startStrapi({ files });
  await allow(app, 'public', ['api::note.note.create', 'api::plain.plain.create']);
  // What `strapi openapi generate` calls.
  document = await app.run((strapi) => {
    const load = process.mainModule.require('module').createRequire(`${process.cwd()}/package.json`);
    return load('@strapi/openapi').generate(strapi, { type: 'content-api' }).document;
  });
}, BOOT_TIMEOUT);

afterAll(() => app?.stop());

const bodyOf = (method, path) => document.paths[path][method].requestBody.content['application/json'].schema;

test('a core route shows its validator under data, beside the attributes that it has no rules for', () => {
  const { properties, required } = bodyOf('post', '/notes').properties.data;
  expect(properties.title).toEqual({ type: 'string', maxLength: 5, pattern: '\\S' });
  expect(properties.views).toEqual(bodyOf('post', '/plains').properties.data.properties.views);
  expect(required).toContain('title');
  expect(bodyOf('put', '/notes/{id}').properties.data.required).toBeUndefined();
});

test('an envelope holds the fields', () => {
  const { properties, required } = bodyOf('post', '/wrapped');
  expect([required, properties.note.required]).toEqual([['note'], ['word']]);
});

test('references are written out, so that the schema works where it stands', () => {
  const accepts = createAjv().compile(bodyOf('post', '/notes').properties.data.properties.thread);
  expect([accepts({ text: 'a', replies: [{ text: 'b' }] }), accepts({}), accepts({ text: 'a', replies: [1] })]).toEqual(
    [true, false, false],
  );
});

test('a custom route and a plugin’s route show flat fields', () => {
  expect(bodyOf('post', '/ping')).toMatchObject({
    type: 'object',
    properties: { word: { type: 'string', enum: ['ping'] } },
    required: ['word'],
    additionalProperties: false,
  });
  expect(bodyOf('post', '/auth/local/register').properties).toMatchObject({ username: { minLength: 4 }, email: {} });
});

test('an OpenAPI validator accepts the guarded operations', () => {
  const paths = Object.fromEntries(
    ['/notes', '/ping', '/auth/local/register'].map((path) => [path, document.paths[path]]),
  );
  expect(judgeOpenApi({ ...document, paths })).toEqual({ valid: true });
}, 60_000);

test.each([
  ['a key that only the validator knows', { stray: 'a' }, 400],
  ['a parameter added with addInputParams', { clientId: 'abc' }, 201],
  ['a wrong value of that parameter', { clientId: 'abcd' }, 400],
])('Strapi treats %s as on a route without a validator', async (_, more, status) => {
  const send = (path) =>
    request(app.url)
      .post(path)
      .send({ data: { title: 'a', ...more } });
  const [guarded, plain] = [await send('/api/notes'), await send('/api/plains')];
  expect([guarded.status, plain.status]).toEqual([status, status]);
  expect(guarded.body.error).toEqual(plain.body.error);
});
