/** One table of requests, over each parser and each order. */
import { bodyParser } from '@koa/bodyparser';
import multer from '@koa/multer';
import { once } from 'events';
import { readdirSync } from 'fs';
import http2 from 'http2';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import Koa2 from 'koa2';
import { gzipSync } from 'zlib';
import { createValidate } from '../../../server/src/koa';
import { project } from '../../support/project';
import { json, multipart, png, textNamedPng, typed, urlencoded } from '../suite/forms';
import { PARSERS, start, startRoute } from './support';

const validate = createValidate();
// Nothing is required, so that a body which is taken for an empty one passes.
const VALIDATOR = { rules: { age: 'integer', 'address.zip': 'digits:4', avatar: 'file:image' } };

const BAD = JSON.stringify({ age: 'old' });
/** Each request, and its errors where a parser reads it first. */
const INVALID = {
  JSON: [json({ age: 'old' }), ['age/integer']],
  'JSON in chunks': [{ ...json({ age: 'old' }), chunked: true }, ['age/integer']],
  'JSON in gzip': [
    { headers: { 'content-type': 'application/json', 'content-encoding': 'gzip' }, body: gzipSync(BAD) },
    ['age/integer'],
  ],
  'JSON:API': [typed('application/vnd.api+json', BAD), ['age/integer']],
  'a form': [urlencoded('address[zip]=abc'), ['address.zip/digits']],
  'multipart text': [multipart([['age', 'old']]), ['age/integer']],
  'multipart brackets': [multipart([['address[zip]', 'abc']]), ['address.zip/digits']],
  'multipart dots': [multipart([['address.zip', 'abc']]), ['address.zip/digits']],
  'a multipart entry': [multipart([['data', BAD]]), ['age/integer']],
  'a file': [multipart([['avatar', textNamedPng]]), ['avatar/file']],
  'a bad file after a good one': [
    multipart([
      ['avatar', png()],
      ['avatar', textNamedPng],
    ]),
    ['avatar/file'],
  ],
  text: [typed('text/plain', BAD)],
  XML: [typed('application/xml', '<age>old</age>')],
  bytes: [typed('application/octet-stream', BAD)],
  'no type': [{ body: BAD }],
  'no type, in chunks': [{ body: BAD, chunked: true }],
  'a DELETE': [{ ...json({ age: 'old' }), method: 'DELETE' }],
  'a GET': [{ ...json({ age: 'old' }), method: 'GET' }],
  'a multipart DELETE': [{ ...multipart([['age', 'old']]), method: 'DELETE' }],
};

const VALID = [
  json({ age: '7', address: { zip: '1234' } }),
  urlencoded('age=7&address[zip]=1234'),
  multipart([
    ['age', '7'],
    ['address[zip]', '1234'],
    ['avatar', png()],
  ]),
];

const onRoute = (order) => (parsers, guard) => (router, handler) => router.all('/', ...order(parsers, guard), handler);

/** Reads whatever the parsers before it have left, as a handler that takes the stream itself would. */
const readsTheRest = bodyParser({ parsedMethods: ['GET', 'POST', 'DELETE'], detectJSON: () => true });

const RIGHT_ORDERS = {
  'parsers, validator': onRoute((parsers, guard) => [...parsers, guard()]),
  'parsers, two validators': onRoute((parsers, guard) => [...parsers, guard(), guard()]),
  'parsers, a query validator, validator': onRoute((parsers, guard) => [
    ...parsers,
    validate({ query: { page: 'integer' } }),
    guard(),
  ]),
  'a query validator, parsers, validator': onRoute((parsers, guard) => [
    validate({ query: { page: 'integer' } }),
    ...parsers,
    guard(),
  ]),
  'parsers in app.use, validator in router.use': (parsers, guard) => (router, handler, app) => {
    parsers.forEach((parser) => app.use(parser));
    router.use(guard()).all('/', handler);
  },
};

const WRONG_ORDERS = {
  'validator, parsers': onRoute((parsers, guard) => [guard(), ...parsers]),
  'validator in app.use, parsers on the route': (parsers, guard) => (router, handler, app) => {
    app.use(guard());
    router.all('/', ...parsers, handler);
  },
  'one parser, validator, the others': onRoute(([first, ...rest], guard) => [first, guard(), ...rest, readsTheRest]),
  'a parser that patches Node’s request too, validator, parsers': onRoute((parsers, guard) => [
    bodyParser({ patchNode: true }),
    guard(),
    ...parsers,
  ]),
  'a default body, validator, parsers': onRoute((parsers, guard) => [
    (ctx, next) => ((ctx.request.body = { source: 'web' }), next()),
    guard(),
    ...parsers,
  ]),
  'no parser': onRoute((_, guard) => [guard()]),
};

describe.each([
  ['Koa 3', Koa],
  ['Koa 2', Koa2],
])('%s', (_, App) => {
  describe.each(Object.entries(PARSERS))('%s', (_, parsers) => {
    test.each(Object.entries({ ...RIGHT_ORDERS, ...WRONG_ORDERS }))('%s', async (order, assemble) => {
      const uploads = project({});
      const { send, handler } = await start(
        assemble(parsers(uploads), () => validate(VALIDATOR)),
        App,
      );
      for (const [name, [request, errors]] of Object.entries(INVALID)) {
        const answer = await send(request);
        expect([name, handler.mock.calls.length]).toEqual([name, 0]);
        expect([400, 415, 500]).toContain(answer.status);
        if (errors && order in RIGHT_ORDERS) expect([name, answer.errors]).toEqual([name, errors]);
      }
      expect(readdirSync(uploads)).toEqual([]);

      for (const request of order in RIGHT_ORDERS ? VALID : []) {
        const { body } = await send(request);
        const avatar = request === VALID[2] ? '<a.png>' : undefined;
        expect(body.body).toEqual({ age: '7', address: { zip: '1234' }, avatar });
      }
    });
  });
});

describe('the error says what to change', () => {
  const patchesNode = koaBody({ patchNode: true, patchKoa: false });
  test.each([
    ['multipart, with a parser for JSON', [bodyParser()], multipart([['age', '7']]), 500, '@koa/multer'],
    ['JSON, with multer', [multer().none()], json({}), 500, '@koa/bodyparser'],
    ['a DELETE', [koaBody()], { ...json({}), method: 'DELETE' }, 500, 'DELETE among its "parsedMethods"'],
    ['a body on ctx.req', [patchesNode], json({ age: 'old' }), 500, 'patchKoa'],
    ['a type that no parser takes', [koaBody()], typed('application/pdf', '%PDF'), 415, 'ctx.request.body'],
    [
      'a body that was read into some other place',
      [async (ctx, next) => ((ctx.state.raw = await ctx.req.toArray()), next())],
      json({ age: 'old' }),
      415,
      'ctx.request.body',
    ],
  ])('%s', async (_, parsers, request, status, advice) => {
    const { send, logged } = await startRoute([...parsers, validate(VALIDATOR)]);
    expect([(await send(request)).status, logged]).toEqual([status, [expect.stringContaining(advice)]]);
  });
});

test.each([
  ['no body', { method: 'GET' }],
  ['an empty one', { ...typed('application/json', ''), method: 'DELETE' }],
  ['an empty one in chunks', { ...typed('application/json', ''), method: 'DELETE', chunked: true }],
])('%s needs no parser', async (_, request) => {
  const { send } = await startRoute([validate(VALIDATOR)]);
  expect((await send(request)).body.body).toEqual({});
});

test('a body that a serverless platform has parsed is judged', async () => {
  const platform = (ctx, next) => ((ctx.req.body = { age: ctx.query.age }), next());
  const { send } = await startRoute([platform, bodyParser({ enableRawChecking: true }), validate(VALIDATOR)]);
  expect((await send({ ...json({}), path: '/?age=old' })).errors).toEqual(['age/integer']);
  expect((await send({ ...json({}), path: '/?age=7' })).status).toBe(200);
});

test('over HTTP/2, a body with no stated length is not let through', async () => {
  const app = new Koa().use(validate(VALIDATOR)).use((ctx) => (ctx.status = 204));
  app.silent = true;
  const server = http2.createServer(app.callback()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const client = http2.connect(`http://127.0.0.1:${server.address().port}`);
  const statusOf = async (body) => {
    const stream = client.request({ ':method': 'POST', 'content-type': 'application/json' });
    return (await once(stream.end(body).resume(), 'response'))[0][':status'];
  };
  try {
    expect([await statusOf(BAD), await statusOf(undefined)]).toEqual([415, 204]);
  } finally {
    client.destroy();
    server.close();
  }
});

describe('a validator with no body rules leaves the body alone', () => {
  const queryOnly = () => validate({ query: { page: 'integer' }, rules: { '_ctx.params': 'object' } });

  test.each([
    [json([1, 2]), [1, 2]],
    [typed('text/plain', 'words'), 'words'],
    [multipart([['a[b]', '1']]), { 'a[b]': '1' }],
    [multipart([['data', '{']]), { data: '{' }],
  ])('%#', async (request, body) => {
    const { send } = await startRoute([koaBody({ multipart: true }), queryOnly()]);
    expect((await send(request)).body).toMatchObject({ body, validated: { body } });
    expect((await send({ ...request, path: '/?page=x' })).errors).toEqual(['query:page/integer']);
  });

  test('for the handler to read', async () => {
    const stream = async (ctx) => (ctx.body = Buffer.concat(await ctx.req.toArray()).toString());
    const { send } = await startRoute([queryOnly(), stream]);
    expect((await send(json({ a: 1 }))).body).toBe('{"a":1}');
  });
});
