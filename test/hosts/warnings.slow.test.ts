import request from 'supertest';
import { validatorFiles } from '../support/project';
import { startPostgres } from './support/databases';
import { BOOT_TIMEOUT, contentType, moduleOf, startStrapi } from './support/strapi';
import { bookshelf, model, node14 } from './support/strapi3';

jest.setTimeout(BOOT_TIMEOUT);

const validate = 'api.note.config.validators.note';
const ATTRIBUTES = { title: { type: 'string' }, kind: { type: 'string' }, code: { type: 'string' } };
const VALIDATORS = { [validate]: { rules: { title: 'required_if:kind', code: 'required_if:knid' } } };
const ENFORCED = { enforce: 'api::note.note', rules: { title: 'different:id|different:createdAt' } };

const route = (path, config) => ({ method: 'POST', path, handler: 'note.create', config });
const ROUTES = [
  route('/slip', { validator: validate }),
  route('/inline', { validate: { rules: { a: 'min:9|max:5' } } }),
];

const filesOf = (version) =>
  version === 3
    ? {
        ...validatorFiles(VALIDATORS),
        ...model('note', ATTRIBUTES),
        'api/note/config/routes.json': {
          routes: [route('/notes', { validate }), route('/again', { validate }), ...ROUTES],
        },
      }
    : {
        // Without a licence Releases is off, so `enforce` gives no warning of it.
        ...validatorFiles({ ...VALIDATORS, [`${validate}s`]: ENFORCED }, 'src/'),
        ...contentType('note', ATTRIBUTES, {
          config: { create: { validate }, update: { validate, validate_partial: true } },
        }),
        'src/api/note/routes/other.js': moduleOf({
          routes: [...ROUTES, route('/orders/:id', {}), route('/orders/submit', { validate })],
        }),
      };

let postgres;
beforeAll(async () => (postgres = await startPostgres()));
afterAll(() => postgres?.stop());

test.each([3, 4, 5])('Strapi %i starts, logs each warning once, and has none for an attribute', async (version) => {
  const legacy = version === 3 && { database: bookshelf(postgres), execPath: node14() };
  const app = await startStrapi({ version, files: filesOf(version), ...legacy });
  try {
    await request(app.url).post(version === 3 ? '/notes' : '/api/notes');
  } finally {
    await app.stop();
  }
  const lines = app.output().split('\n');
  const warnings = lines.filter((line) => line.includes('[validator]'));
  const hidden = warnings.filter((line) => /orders\/submit: POST \/api\/orders\/:id .*answers first/.test(line));
  expect([warnings.length, hidden.length]).toEqual(version === 3 ? [3, 0] : [4, 1]);
  expect(warnings).toEqual(
    expect.arrayContaining(
      [
        /warn.*validators\.json:\d+:\d+: .*"knid".*Did you mean "kind"/,
        /"validator" does not validate/,
        /"min:9" and "max:5"/,
      ].map((pattern) => expect.stringMatching(pattern)),
    ),
  );
});
