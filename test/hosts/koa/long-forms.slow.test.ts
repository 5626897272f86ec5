/** The handler gets all of a form, or does not run. */
import { bodyParser } from '@koa/bodyparser';
import multer from '@koa/multer';
import fc from 'fast-check';
import { koaBody } from 'koa-body';
import { gzipSync } from 'zlib';
import { createValidate } from '../../../server/src/koa';
import { check } from '../../support/property';
import { multipart, urlencoded } from '../suite/forms';
import { startRoute } from './support';

const validate = createValidate()({ rules: { list: 'array', 'rows.*.sku': 'string' } });
const withLimit = (parameterLimit, more = {}) => koaBody({ queryString: { parameterLimit }, ...more });

const PARSERS = {
  'koa-body': { parser: koaBody() },
  'koa-body with includeUnparsed': { parser: koaBody({ includeUnparsed: true }), takesAll: true },
  'koa-body with a higher limit': { parser: withLimit(1500) },
  'koa-body with both': { parser: withLimit(1500, { includeUnparsed: true }) },
  '@koa/bodyparser': { parser: bodyParser(), takesAll: true },
  'koa-body, multipart': { parser: koaBody({ multipart: true }), isMultipart: true },
  multer: { parser: multer().none(), isMultipart: true, takesAll: true },
};

/** The name of each input, and the value that all of them make. */
const LAYOUTS = {
  flat: [(index) => `f${index}`, (values) => Object.fromEntries(values.map((value, index) => [`f${index}`, value]))],
  indices: [(index) => `list[${index}]`, (list) => ({ list })],
  appended: [() => 'list[]', (list) => ({ list })],
  repeated: [() => 'list', (list) => ({ list })],
  rows: [(index) => `rows[${index}][sku]`, (values) => ({ rows: values.map((sku) => ({ sku })) })],
};

const numbered = (count, text = '') => Array.from({ length: count }, (_, index) => `${text}${index}`);
const flat = (count) => numbered(count).map((index) => `f${index}=${index}`);

/** A route whose middleware removes and adds the fields that the request's headers name. */
async function startWith(parser) {
  const edit = ({ request: { body }, headers }, next) => {
    for (const name of JSON.parse(headers['x-remove'] ?? '[]')) delete body[name];
    Object.assign(body, JSON.parse(headers['x-add'] ?? '{}'));
    return next();
  };
  const { send, handler, logged } = await startRoute([parser, edit, validate]);
  const post = (request, { remove = [], add = {} } = {}) => {
    handler.mockClear();
    const headers = { ...request.headers, 'x-remove': JSON.stringify(remove), 'x-add': JSON.stringify(add) };
    return send({ ...request, headers });
  };
  return { post, handler, logged };
}

const forms = fc.record({
  count: fc.oneof(fc.integer({ min: 1, max: 1990 }), fc.integer({ min: 985, max: 1015 })),
  layout: fc.constantFrom(...Object.values(LAYOUTS)),
  text: fc.constantFrom('', 'a b', 'é'),
  removed: fc.integer({ min: 0, max: 10 }),
  added: fc.integer({ min: 0, max: 10 }),
  gapEvery: fc.constantFrom(Infinity, Infinity, 1, 7, 500),
  encodesNames: fc.boolean(),
  chunked: fc.boolean(),
});

test.each(Object.entries(PARSERS))('%s', async (_, { parser, isMultipart, takesAll }) => {
  const { post, handler } = await startWith(parser);
  const passed = [];
  await check(
    fc.asyncProperty(forms, async ({ count, layout: [nameOf, whole], text, gapEvery, ...form }) => {
      const values = numbered(count, text);
      const remove = numbered(form.removed, '_token');
      const add = Object.fromEntries(numbered(form.added, 'added').map((name) => [name, 'x']));
      const inputs = [...remove.map((name) => [name, 'secret']), ...values.map((value, at) => [nameOf(at), value])];
      const parts = inputs.map(
        ([name, value], at) =>
          `${form.encodesNames ? encodeURIComponent(name) : name}=${encodeURIComponent(value)}` +
          ((at + 1) % gapEvery === 0 ? '&' : ''),
      );
      const request = isMultipart ? multipart(inputs) : urlencoded(parts.join('&'));

      const { status, body } = await post({ ...request, chunked: form.chunked }, { remove, add });
      passed.push(status === 200);
      const isTooLong = !isMultipart && request.body.length > 56 * 1024;
      if (status === 200 || count < 300 || (takesAll && !isTooLong)) {
        expect(body.body).toEqual({ ...whole(values), ...add });
      } else {
        expect(handler).not.toHaveBeenCalled();
      }
    }),
    60,
  );
  expect(passed).toContain(true);
});

describe('where the text is gone', () => {
  test.each([
    ['_csrf removed', ['_csrf=abc', ...flat(1100)].join('&'), { remove: ['_csrf'] }],
    ['a field added', flat(1100).join('&'), { add: { user: '1' } }],
    ['one added that is as long as the lost one', flat(1001).join('&'), { add: { g1000: '1000' } }],
    ['empty parts', flat(1100).join('&&'), {}],
    ['nothing but empty parts between two fields', `a=1${'&'.repeat(1000)}b=2`, {}],
    ['most fields removed', flat(1100).join('&'), { remove: numbered(990, 'f') }],
    ['a list that another spelling would make as long', Array(1500).fill('list[]=').join('&'), {}],
  ])('a long form with %s is refused, and the log names the setting', async (_, text, edits) => {
    const { post, logged } = await startWith(koaBody());
    expect((await post(urlencoded(text), edits)).status).toBe(413);
    expect(logged).toEqual([expect.stringContaining('includeUnparsed: true')]);
  });

  test('a compressed long form is refused, and a short one is not', async () => {
    const { post } = await startWith(koaBody());
    const zipped = (count) => ({
      headers: { ...urlencoded('').headers, 'content-encoding': 'gzip' },
      body: gzipSync(flat(count).join('&')),
    });
    expect([(await post(zipped(1100))).status, (await post(zipped(20))).status]).toEqual([413, 200]);
  });

  test.each([
    ['a long text', new URLSearchParams({ _csrf: 'abc', text: 'Привет, мир! (да) ~'.repeat(500) }).toString(), 1],
    ['900 fields', ['_csrf=abc', ...flat(900)].join('&'), 900],
  ])('a form with %s passes', async (_, text, count) => {
    const { post } = await startWith(koaBody());
    expect(Object.keys((await post(urlencoded(text), { remove: ['_csrf'] })).body.body)).toHaveLength(count);
  });

  test('a higher limit lets a long form through', async () => {
    const { post } = await startWith(withLimit(5000));
    expect(Object.keys((await post(urlencoded(flat(1100).join('&')))).body.body)).toHaveLength(1100);
  });
});

describe('where the text is kept', () => {
  test.each([
    ['first', ['owner=you', ...flat(1100)]],
    ['last', [...flat(1100), 'owner=you']],
  ])('a value that a middleware has set stays, when the client sent its own %s', async (_, parts) => {
    const { post } = await startWith(bodyParser());
    const { body } = await post(urlencoded(parts.join('&')), { add: { owner: 'me' } });
    expect(body.body).toMatchObject({ owner: 'me', f1099: '1099' });
  });

  test('a field that a middleware sets as the client did is no sign that the parser read so far', async () => {
    const { post } = await startWith(bodyParser());
    const { body } = await post(urlencoded([...flat(1100), 'owner=me'].join('&')), { add: { owner: 'me' } });
    expect(Object.keys(body.body)).toHaveLength(1101);
  });

  test('a list that was cut, and that a middleware has changed since, is refused', async () => {
    const { post } = await startWith(bodyParser());
    const text = numbered(1100, 'list[]=').join('&');
    expect((await post(urlencoded(text), { add: { list: ['a', 'b'] } })).status).toBe(413);
  });
});
