import request from 'supertest';
import { BOOT_TIMEOUT, contentType, moduleOf, startStrapi } from '../support/strapi';
import { addAdmin, PASSWORD } from './admins';

const id = (name) => `api.book.config.validators.${name}`;

const VALIDATORS = {
  base: { rules: { title: 'trim|required|max:10' } },
  book: {
    description: 'A book.',
    extends: id('base'),
    unknown: 'strip',
    labels: { title: { en: 'Title', es: 'Título' } },
    rules: {
      isbn: { 'available:isbn,book': 'That one is {x} <script>' },
      cover: 'file:image',
      'blocks.*': id('block'),
    },
  },
  block: { rules: { kind: 'required' }, variants: { by: 'kind', cases: { quote: id('quote') } } },
  quote: { rules: { text: `${id('base')}.rules.title`, source: 'exists:isbn,book' } },
  secret: { rules: { password: 'valid_password', coupon: 'spends' } },
  search: { query: { page: 'integer' }, headers: { 'x-shop': 'required' } },
  broken: { rules: { name: 'required|throws' } },
  note: { enforce: 'api::note.note', rules: { text: 'required' } },
};

const SETTINGS = `{
  locales: ['en', 'es'],
  errorFormat: 'problem',
  verifyPassword: () => (globalThis.sideEffect = true),
  rules: {
    spends: { async: true, test: async () => (globalThis.sideEffect = true) },
    throws: { test() { throw new Error('inner detail'); } },
  },
}`;

const INLINE = { extends: id('base'), rules: { count: 'required|integer' } };

const files = {
  ...contentType(
    'book',
    { title: { type: 'string' }, isbn: { type: 'string' } },
    { config: { create: { validate: id('book') }, update: { validate: id('book'), validate_partial: true } } },
  ),
  ...contentType('note', { text: { type: 'string' } }),
  'src/api/book/config/validators.json': JSON.stringify({ validators: VALIDATORS }, null, 2),
  'src/api/book/routes/more.js': moduleOf({
    routes: [
      { method: 'POST', path: '/orders', handler: 'book.find', config: { validate: INLINE } },
      { method: 'GET', path: '/search', handler: 'book.find', config: { validate: id('search') } },
      { method: 'PATCH', path: '/zebra', handler: 'book.find' },
    ],
  }),
};

let app;
let book;
const tokens = {};

const signed = (call, who) => (who ? call.auth(tokens[who], { type: 'bearer' }) : call);
const overview = (who) => signed(request(app.url).get('/validator/overview'), who);
const play = (who, trial) => signed(request(app.url).post('/validator/playground'), who).send(trial);
const outcome = async (who, name, body, rest = {}) =>
  (await play(who, { validator: id(name), body, ...rest }).expect(200)).body;
const failures = ({ result }) => result.errors?.map(({ field, validation }) => `${field} ${validation}`);

beforeAll(async () => {
  app = await startStrapi({ files, settings: SETTINGS });
  const roles = {
    owner: undefined,
    nobody: [],
    looker: ['plugin::validator.lookups'],
    reader: ['plugin::validator.read'],
    both: ['plugin::validator.read', 'plugin::validator.lookups'],
  };
  for (const [name, actions] of Object.entries(roles)) {
    const email = await addAdmin(app, name, actions);
    tokens[name] = (await request(app.url).post('/admin/login').send({ email, password: PASSWORD })).body.data.token;
  }
  book = await app.run((strapi) => strapi.documents('api::book.book').create({ data: { isbn: 'taken' } }));
}, BOOT_TIMEOUT);

afterAll(() => app?.stop());
jest.setTimeout(60_000);

describe('who may use the page', () => {
  const trial = { validator: id('base'), body: {} };

  test.each([
    ['no one signed in', 401, undefined],
    ['a role without permissions', 403, 'nobody'],
    ['a role that may only run lookups', 403, 'looker'],
    ['a role that may access the page', 200, 'reader'],
    ['a super admin', 200, 'owner'],
  ])('%s gets %i', async (_, status, who) => {
    expect([(await overview(who)).status, (await play(who, trial)).status]).toEqual([status, status]);
  });

  test('a full-access API token is no sign-in', async () => {
    tokens.api = await app.run(async (strapi) => {
      const token = { name: 'all', type: 'full-access', lifespan: null };
      return (await strapi.service('admin::api-token').create(token)).accessKey;
    });
    await signed(request(app.url).get('/api/books'), 'api').expect(200);
    expect([(await overview('api')).status, (await play('api', trial)).status]).toEqual([401, 401]);
  });

  test('the page is told whether lookups will run', async () => {
    const told = async (who) => (await overview(who)).body.mayLookUp;
    expect([await told('reader'), await told('both'), await told('owner')]).toEqual([false, true, true]);
  });
});

describe('the overview', () => {
  let all;
  const find = (name) => all.validators.find((validator) => validator.name === name);
  beforeAll(async () => (all = (await overview('reader')).body));

  test('gives a file relative to the project, and no path of the server', () => {
    expect(find('base')).toMatchObject({ id: id('base'), file: 'src/api/book/config/validators.json', line: 3 });
    expect(JSON.stringify(all)).not.toContain(app.dir);
  });

  test('resolves inheritance, references and cases', () => {
    const rows = find('book').parts[0].fields.map(({ field, rules, when }) =>
      [field, rules.map(({ text }) => text).join('|'), when].filter(Boolean).join(' '),
    );
    expect(rows).toEqual([
      'title trim|required|max:10',
      'isbn available:isbn,book',
      'cover file:image',
      'blocks array',
      'blocks.* object',
      'blocks.*.kind required',
      'blocks.*.text trim|required|max:10 kind = quote',
      'blocks.*.source exists:isbn,book kind = quote',
    ]);
    expect(find('book')).toMatchObject({ description: 'A book.', unknown: 'strip', reads: ['params'] });
    expect(find('search').reads).toEqual(['query', 'headers']);
  });

  test('offers a body that passes, unless none can be made up', async () => {
    expect((await outcome('reader', 'book', find('book').example)).result).toMatchObject({
      valid: true,
      value: { title: expect.any(String) },
    });
    expect(find('broken')).not.toHaveProperty('example');
  });

  test('gives labels in the language that the browser asks for', async () => {
    const { validators } = (await overview('reader').set('Accept-Language', 'es')).body;
    expect(validators.find(({ name }) => name === 'book').parts[0].fields[0].label).toBe('Título');
  });

  test('says where each validator is used', () => {
    expect(find('book').routes).toMatchObject([
      { method: 'POST', path: '/api/books', flags: [] },
      { method: 'PUT', path: '/api/books/:id', flags: ['validate_partial'] },
    ]);
    expect(find('search').routes).toMatchObject([{ method: 'GET', path: '/api/search' }]);
    expect(find('base').referrers).toEqual([
      { validator: id('book'), through: 'extends' },
      { validator: id('quote'), through: 'text' },
      { validator: 'POST /api/orders', through: 'extends' },
    ]);
    expect(find('quote').referrers).toEqual([{ validator: id('block'), through: 'case quote' }]);
    expect(find('note').enforce).toBe('api::note.note');
    expect(find('secret')).toMatchObject({ routes: [], referrers: [] });
  });

  test('lists the content API’s routes that take a body, the unguarded ones first', () => {
    const lines = all.routes.map(({ method, path, validator, enforced }) =>
      [method, path, validator, ...enforced].filter(Boolean).join(' '),
    );
    expect(lines.slice(-6)).toEqual([
      'PATCH /api/zebra',
      `POST /api/notes ${id('note')}`,
      `PUT /api/notes/:id ${id('note')}`,
      `POST /api/books ${id('book')}`,
      `PUT /api/books/:id ${id('book')}`,
      'POST /api/orders POST /api/orders',
    ]);
    expect(lines).toEqual(expect.arrayContaining(['POST /api/auth/local/register', 'POST /api/upload']));
    expect(lines.filter((line) => !/^(POST|PUT|PATCH) \/api\//.test(line))).toEqual([]);
  });
});

describe('the playground', () => {
  const clashing = { title: 'A', isbn: 'taken', cover: 99, blocks: [{ kind: 'quote', text: 'B', source: 'none' }] };

  test('gives the output of a valid body, and stores nothing', async () => {
    expect(await outcome('both', 'book', { title: ' A ', isbn: 'new', extra: 1 })).toEqual({
      result: { valid: true, value: { title: 'A', isbn: 'new' } },
      skipped: [],
    });
    expect(await app.run((strapi) => strapi.db.query('api::book.book').count())).toBe(1);
  });

  test('runs lookups, of media too, with the second permission', async () => {
    const answer = await outcome('both', 'book', clashing);
    expect(failures(answer)).toEqual(['isbn available', 'cover file', 'blocks.0.source exists']);
    expect(answer.result.errors[0].message).toBe('That one is {x} <script>');
  });

  test('leaves them out without it, and says so', async () => {
    expect(await outcome('reader', 'book', clashing, { mayLookUp: true })).toEqual({
      result: { valid: true, value: clashing },
      skipped: [
        { field: 'isbn', rule: 'available:isbn,book', reason: 'lookup' },
        { field: 'cover', rule: 'file:image', reason: 'lookup' },
        { field: 'blocks.*.source', rule: 'exists:isbn,book', reason: 'lookup' },
      ],
    });
    expect(failures(await outcome('reader', 'book', { isbn: 'taken' }))).toEqual(['title required']);
  });

  test('leaves the rules of the real route as they were', async () => {
    await outcome('reader', 'book', clashing);
    const errors = await app.run(
      async (strapi, path, body) =>
        (await strapi.service('plugin::validator.validator').get(path).validate(body)).errors,
      id('book'),
      clashing,
    );
    expect(errors).toHaveLength(3);
  });

  test('takes the record being updated from the parameters', async () => {
    const params = { id: book.documentId };
    expect((await outcome('both', 'book', { title: 'A', isbn: 'taken' }, { params })).result.valid).toBe(true);
  });

  test('never checks a password or runs an async rule, even for a super admin', async () => {
    expect(await outcome('owner', 'secret', { password: 'wrong', coupon: 'A' })).toMatchObject({
      result: { valid: true },
      skipped: [
        { field: 'password', rule: 'valid_password', reason: 'password' },
        { field: 'coupon', rule: 'spends', reason: 'async' },
      ],
    });
    expect(await app.run(() => globalThis.sideEffect)).toBeUndefined();
  });

  test('judges the query and the headers that it is given', async () => {
    expect(failures(await outcome('reader', 'search', {}, { query: { page: 'x' } }))).toEqual([
      'page integer',
      'x-shop required',
    ]);
    const { result } = await outcome('reader', 'search', {}, { query: { page: '2' }, headers: { 'X-Shop': 'a' } });
    expect(result).toMatchObject({ valid: true, query: { page: 2 } });
  });

  test('tries a route’s inline validator, but none that the client writes', async () => {
    const { body } = await play('reader', { validator: 'POST /api/orders', body: {} });
    expect(failures(body)).toEqual(['title required', 'count required']);
    await play('both', { validator: { rules: { a: 'exists:email,admin::user' } }, body: {} }).expect(400);
  });

  test.each([
    [404, { validator: 'constructor' }],
    [400, {}],
    [400, { validator: id('base'), headers: 'text' }],
  ])('answers %i to %j', async (status, trial) => {
    expect((await play('reader', trial)).body.error).toMatchObject({ status, message: expect.any(String) });
  });

  test('keeps the error of a custom rule in the log', async () => {
    const { status, text } = await play('reader', { validator: id('broken'), body: { name: 'A' } });
    expect(status).toBe(500);
    expect(text).not.toContain('inner detail');
    await overview('reader');
    expect(app.output()).toContain('inner detail');
  });
});
