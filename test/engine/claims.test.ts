/** How writes take turns in one process. Real databases and several processes are in test/hosts/claims. */
import Router from '@koa/router';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import { setTimeout as sleep } from 'timers/promises';
import { compile } from '../../server/src';
import { createValidate } from '../../server/src/koa';
import { serve } from '../support/koa';
import { memoryStore } from '../support/memory-store';

const SLUG = { slug: 'unexists:slug,post' };

async function until(holds) {
  while (!holds()) await sleep(2);
}

/** An app whose handlers stay at their write until the test lets them `finish` or `fail`. */
async function start(routes, options = {}) {
  const posts = [{ id: 1, slug: 'first', code: 'first', site: 'a' }];
  const store = memoryStore({ post: posts });
  const validate = createValidate({ store, ...options });
  const writing = [];
  const causes = [];
  let arrived = 0;

  const router = new Router();
  for (const [path, validators] of Object.entries(routes)) {
    const guards = [validators].flat().map((one) => validate(one.rules ? one : { rules: one }));
    router.post(path, ...guards, async (ctx) => {
      await new Promise((finish, fail) => writing.push({ ...ctx.request.body, finish, fail }));
      ctx.body = posts.push({ site: null, ...ctx.request.body });
    });
  }
  const app = new Koa()
    .use(koaBody())
    .use((_, next) => (arrived++, next()))
    .use(router.routes());
  app.on('error', ({ message }) => causes.push(message));
  const url = await serve(app);

  /** Resolves, to `{ status }` as a promise, once the request has gone as far as it can. */
  async function post(path, body, signal?) {
    const before = arrived;
    const init = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
      signal,
    };
    const status = fetch(url + path, init).then(
      (response) => response.status,
      () => 'gone',
    );
    await until(() => arrived > before);
    return { status };
  }
  return { post, writing, causes, store, posts };
}

test('a second write of a value waits, looks again and is refused, with no query but its lookup', async () => {
  const { post, writing, store } = await start({ '/': SLUG });
  const [first, second] = [await post('/', { slug: 'x' }), await post('/', { slug: 'x' })];
  expect([writing.length, store.queries.length]).toEqual([1, 1]);
  writing[0].finish();
  expect([await first.status, await second.status, store.queries.length]).toEqual([200, 400, 2]);
});

test('without claims both are written', async () => {
  const { post, writing } = await start({ '/': SLUG }, { claims: false });
  const both = [await post('/', { slug: 'x' }), await post('/', { slug: 'x' })];
  writing.forEach(({ finish }) => finish());
  expect(await Promise.all(both.map(({ status }) => status))).toEqual([200, 200]);
});

test('it goes ahead if the first handler throws, and those that wait keep their order', async () => {
  const { post, writing } = await start({ '/': SLUG });
  const all = [];
  for (const code of 'abc') all.push(await post('/', { slug: 'x', code }));
  writing[0].fail(new Error('No.'));
  await until(() => writing.length === 2);
  writing[1].finish();
  expect(await Promise.all(all.map(({ status }) => status))).toEqual([500, 200, 400]);
});

const SCOPED = { slug: 'available:slug,post,scope=site' };

test.each([
  ['case', { '/': SLUG }, { slug: 'cafe' }, { slug: 'CAFE' }, true],
  ['accents', { '/': SLUG }, { slug: 'cafe' }, { slug: 'Café' }, true],
  ['trailing space', { '/': SLUG }, { slug: 'cafe' }, { slug: 'cafe  ' }, true],
  ['type', { '/': SLUG }, { slug: 7 }, { slug: '7' }, true],
  ['a letter', { '/': SLUG }, { slug: 'mas' }, { slug: 'mass' }, false],
  ['script', { '/': SLUG }, { slug: '東京' }, { slug: '京都' }, false],
  ['column', { '/': { ...SLUG, code: 'unexists:code,post' } }, { slug: 'x' }, { code: 'x' }, false],
  ['scope', { '/': SCOPED }, { slug: 'x', site: 'a' }, { slug: 'x', site: 'b' }, false],
  ['the case of the scope', { '/': SCOPED }, { slug: 'x', site: 'a' }, { slug: 'x', site: 'A' }, true],
  [
    'a scope that a rule lacks',
    { '/': SCOPED, '/all': SLUG },
    { slug: 'x', site: 'a' },
    { slug: 'x', site: 'b' },
    true,
  ],
  ['nothing, under exists', { '/': { slug: 'exists:slug,post' } }, { slug: 'first' }, { slug: 'first' }, false],
  ['nothing, under warn', { '/': { rules: {}, warn: SLUG } }, { slug: 'x' }, { slug: 'x' }, false],
])('two writes that differ in %s', async (_, routes, first, second, waits) => {
  const { post, writing } = await start(routes);
  const both = [await post('/', first), await post('/', second)];
  expect(writing).toHaveLength(waits ? 1 : 2);
  writing[0].fail(new Error('No.'));
  await until(() => writing.length === 2);
  writing[1].finish();
  expect(await both[1].status).toBe(200);
});

test('a request that is refused anyway does not wait, and nor does the library', async () => {
  const { post, writing, store } = await start({ '/': { ...SLUG, code: 'required' } });
  await post('/', { slug: 'x', code: 'a' });
  expect(await (await post('/', { slug: 'x' })).status).toBe(400);
  const { validate } = compile({ rules: SLUG }, { store });
  expect([(await validate({ slug: 'x' })).valid, (await validate({ slug: 'x' })).valid]).toEqual([true, true]);
  writing[0].finish();
});

test('two validators on one route do not wait for each other', async () => {
  const { post, writing } = await start({ '/': [SLUG, SLUG] });
  const { status } = await post('/', { slug: 'x' });
  writing[0].finish();
  expect(await status).toBe(200);
});

test('two writes that name two values in opposite order both get an answer', async () => {
  const { post, writing } = await start({ '/': { 'slugs.*': 'unexists:slug,post' } });
  const all = [];
  for (const slugs of [['a'], ['b'], ['a', 'b'], ['b', 'a']]) all.push(await post('/', { slugs }));
  for (const turn of all.keys()) {
    await until(() => writing.length > turn);
    writing[turn].finish();
  }
  expect(await Promise.all(all.map(({ status }) => status))).toEqual([200, 200, 200, 200]);
});

test('a wait has a time limit, past which nothing is written', async () => {
  const { post, writing, causes } = await start({ '/': SLUG }, { limits: { timeout: 30 } });
  const first = await post('/', { slug: 'x' });
  expect(await (await post('/', { slug: 'x' })).status).toBe(503);
  expect(causes).toEqual(['Another write did not free a value within 30 ms.']);
  writing[0].fail(new Error('No.'));
  await first.status;
  await post('/', { slug: 'x', code: 'third' });
  expect(writing.map(({ code }) => code)).toEqual([undefined, 'third']);
  writing[1].finish();
});

test('a queue has a length', async () => {
  const { post, writing, causes } = await start({ '/': SLUG }, { limits: { queue: 2 } });
  const all = [];
  for (let count = 0; count < 4; count++) all.push(await post('/', { slug: 'x' }));
  expect([await all[3].status, causes]).toEqual([503, ['2 writes already wait for the same value.']]);
  writing[0].finish();
  expect(await Promise.all(all.map(({ status }) => status))).toEqual([200, 400, 400, 503]);
});

test('a client that hangs up keeps its claim while its handler writes', async () => {
  const { post, writing } = await start({ '/': SLUG });
  const leaving = new AbortController();
  const first = await post('/', { slug: 'x' }, leaving.signal);
  leaving.abort();
  expect(await first.status).toBe('gone');
  await sleep(20);
  const second = await post('/', { slug: 'x' });
  expect(writing).toHaveLength(1);
  writing[0].finish();
  expect(await second.status).toBe(400);
});

test('a handler that never ends loses its claim with its lease, and the log says so', async () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  const { post, writing } = await start({ '/': SLUG }, { limits: { lease: 50 } });
  const leaving = new AbortController();
  await post('/', { slug: 'x' }, leaving.signal);
  const second = await post('/', { slug: 'x' });
  await until(() => writing.length === 2);
  writing[1].finish();
  expect(await second.status).toBe(200);
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('has not ended after 50 ms'));
  warn.mockRestore();
  leaving.abort();
});

describe('"claims": "database" with a custom store', () => {
  function claiming(claim) {
    return { claims: 'database', store: { ...memoryStore({ post: [{ slug: 'first' }] }), claim } };
  }

  test('is refused at start-up unless the store opts in', () => {
    expect(() => createValidate(claiming(undefined))).toThrow('needs a store that has a "claim" method');
    expect(() => createValidate({ claims: true })).toThrow('"claims" is "process", "database" or false');
  });

  test('tries until the store grants the keys, and releases them before it answers', async () => {
    const release = jest.fn(async () => {});
    const claim = jest.fn().mockResolvedValueOnce(undefined).mockResolvedValue(release);
    const { post, writing } = await start({ '/': [SLUG, SLUG] }, claiming(claim));
    const { status } = await post('/', { slug: 'x' });
    await until(() => writing.length === 1);
    expect(claim.mock.calls).toEqual(Array(2).fill([[expect.stringMatching(/^[\da-f]{32}$/)], 30_000]));
    expect(release).not.toHaveBeenCalled();
    writing[0].finish();
    expect([await status, release.mock.calls.length]).toEqual([200, 1]);
  });

  test('gives 503 if the store fails, and releases a claim that comes too late', async () => {
    const release = jest.fn(async () => {});
    let grant;
    const claim = jest.fn().mockRejectedValueOnce(new Error('Down.'));
    claim.mockImplementation(() => new Promise((resolve) => (grant = resolve)));
    const { post, writing } = await start({ '/': SLUG }, { ...claiming(claim), limits: { timeout: 30 } });
    for (let count = 0; count < 2; count++) expect(await (await post('/', { slug: 'x' })).status).toBe(503);
    grant(release);
    await until(() => release.mock.calls.length === 1);
    expect(writing).toEqual([]);
  });

  test('a release that fails does not change the answer', async () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    const failing = claiming(async () => () => Promise.reject(new Error('Down.')));
    const { post, writing } = await start({ '/': SLUG }, failing);
    const { status } = await post('/', { slug: 'x' });
    writing[0].finish();
    expect(await status).toBe(200);
    expect(warn).toHaveBeenCalledWith(expect.stringMatching(/could not be released.*Down/));
    warn.mockRestore();
  });
});
