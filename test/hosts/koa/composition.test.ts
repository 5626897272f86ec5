/** Several validators on one request, and validators ahead of their routes. */
import { Router as Router15 } from '@koa/router';
import { readdirSync } from 'fs';
import { koaBody } from 'koa-body';
import Router12 from '../../../examples/strapi/node_modules/@koa/router';
import { createValidate } from '../../../server/src/koa';
import { memoryStore } from '../../support/memory-store';
import { project } from '../../support/project';
import { entry, json, multipart, png, textNamedPng } from '../suite/forms';
import { PARSERS, start as startApp, startRoute } from './support';

const validate = createValidate({ store: memoryStore({ post: [{ id: 7, slug: 'mine' }] }) });

describe.each(Object.entries(PARSERS))('two validators after %s', (_, parsers) => {
  const first = {
    headers: { 'x-count': 'integer' },
    query: { 'ids.*': 'integer' },
    rules: { name: 'trim', avatar: 'alias:picture|required' },
    warn: { name: 'min:5' },
  };
  const second = { headers: { 'x-flag': 'boolean' }, query: { ids: 'max:2' }, rules: { name: 'max:3', cv: 'file' } };
  const third = { rules: { avatar: 'file:image' } };

  test.each([
    ['a form', ['name', ' Ann '], ''],
    ['an entry', entry({ name: ' Ann ' }), 'files.'],
  ])('all hold, for %s with uploads', async (_, text, prefix) => {
    const uploads = project({});
    const { send } = await startRoute([...parsers(uploads), validate(first), validate(second), validate(third)]);
    const sendWith = (picture) => {
      const { headers, body } = multipart([text, [`${prefix}picture`, picture], [`${prefix}cv`, png('cv.png')]]);
      return send({ path: '/?ids[]=1', headers: { ...headers, 'x-count': '3', 'x-flag': 'true' }, body });
    };
    expect((await sendWith(textNamedPng)).errors).toEqual(['avatar/file']);
    expect(readdirSync(uploads)).toEqual([]);

    const { body } = await sendWith(png());
    expect(body.validated).toMatchObject({
      headers: { 'x-count': 3, 'x-flag': true },
      query: { ids: [1] },
      warnings: [{ field: 'name' }],
    });
    expect(body.validated.body).toEqual({ name: 'Ann', avatar: '<a.png>', cv: '<cv.png>' });
    expect(Object.values(body.files).sort()).toEqual(['<a.png>', '<cv.png>']);
  });
});

describe.each([
  [15, Router15],
  [12, Router12],
])('params ahead of the route, on @koa/router %i', (version, Router) => {
  const start = (build) => startApp(build, undefined, new Router());
  const anything = version === 12 ? '/c/:rest*' : '/c/*rest';
  const byId = () => validate({ params: { id: 'integer' } });
  const passOn = (_, next) => next();
  const get = (send, path) => send({ method: 'GET', path });

  test.each([
    ['with a path', (router, handler) => router.use('/c', byId()).get('/c/:id', handler)],
    ['without a path', (router, handler) => router.use(byId()).get('/c/:id', handler)],
    ['with the parameter', (router, handler) => router.use('/c/:id', byId()).get('/c/:id', handler)],
    ['twice', (router, handler) => router.use(byId(), byId()).use(passOn).get('/c/:id', byId(), handler)],
    ['before a catch-all', (router, handler) => router.use(byId()).all(anything, passOn).get('/c/:id', handler)],
    ['over a nested router', (router, handler) => router.use('/c', byId(), new Router().get('/:id', handler).routes())],
    [
      'in a nested router',
      (router, handler) => router.use(new Router({ prefix: '/c' }).use(byId()).get('/:id', handler).routes()),
    ],
  ])('router.use %s judges them, and the handler gets the output', async (_, build) => {
    const { send } = await start(build);
    expect((await get(send, '/c/abc')).errors).toEqual(['params:id/integer']);
    expect((await get(send, '/c/7')).body).toMatchObject({ params: { id: 7 }, validated: { params: { id: 7 } } });
  });

  test('a route with a fixed path has none', async () => {
    const { send } = await start((router, handler) => router.use(byId()).get('/c/new', handler).get('/c/:id', handler));
    expect((await get(send, '/c/new')).status).toBe(200);
  });

  test.each([
    ['app.use', (router, handler, app) => app.use(byId()) && router.get('/c/:id', handler)],
    [
      'a fixed route that passes on',
      (router, handler) => router.use(byId()).get('/c/new', passOn).get('/c/:id', handler),
    ],
  ])('behind %s they cannot be known, and the request stops', async (_, build) => {
    const { send, handler, logged } = await start(build);
    expect((await get(send, '/c/new')).status).toBe(500);
    expect(logged).toEqual([expect.stringContaining('Put validate() on the route')]);
    expect(handler).not.toHaveBeenCalled();
  });

  test('the app may still set them', async () => {
    const rename = (ctx, next) => ((ctx.params = { id: 'other' }), next());
    const { send } = await start((router, handler) => router.use(byId()).get('/c/:id', rename, handler));
    expect((await get(send, '/c/7')).body.params).toEqual({ id: 'other' });
  });

  test('available knows the record', async () => {
    const guard = validate({ rules: { slug: 'available:slug,post' } });
    const { send } = await start((router, handler) => router.use(koaBody(), guard).post('/posts/:id', handler));
    expect((await send({ ...json({ slug: 'mine' }), path: '/posts/7' })).status).toBe(200);
    expect((await send({ ...json({ slug: 'mine' }), path: '/posts/8' })).errors).toEqual(['slug/available']);
  });
});
