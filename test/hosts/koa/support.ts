import { bodyParser } from '@koa/bodyparser';
import multer from '@koa/multer';
import { Router } from '@koa/router';
import { once } from 'events';
import http from 'http';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import { serve } from '../../support/koa';
import { brief } from '../../support/verdicts';
import { echo } from '../suite/echo';

/** Without it, multer reads the name of an input as Latin-1. */
const NAMES = { defParamCharset: 'utf8' };

/** Each way to read all three kinds of body, given a folder for uploads. */
export const PARSERS = {
  'koa-body': (uploadDir) => [koaBody({ multipart: true, formidable: { uploadDir, maxFields: Infinity } })],
  '@koa/bodyparser, multer in memory': () => [bodyParser(), multer(NAMES).any()],
  '@koa/bodyparser, multer on disk': (dest) => [bodyParser(), multer({ ...NAMES, dest }).any()],
  'koa-body, multer in memory': () => [koaBody({ includeUnparsed: true }), multer(NAMES).any()],
};

/** Node's own client, since `fetch` sends no body with a GET and picks the framing itself. */
async function exchange(url, { method = 'POST', path = '/', headers, body, chunked }) {
  const framing = chunked ? { 'transfer-encoding': 'chunked' } : { 'content-length': Buffer.byteLength(body ?? '') };
  const request = http.request(url + path, { method, agent: false, headers: { ...framing, ...headers } });
  const [response] = await once(request.end(body), 'response');
  const text = Buffer.concat(await response.toArray()).toString();
  const answer = /json/.test(response.headers['content-type']) ? JSON.parse(text) : text;
  const errors = Array.isArray(answer.data) ? brief(answer.data) : [];
  return { status: response.statusCode, headers: response.headers, body: answer, errors };
}

/** `build(router, handler, app)` adds the routes. `handler` echoes what it is given, and `logged` has the app's errors. */
export async function start(build, App = Koa, router = new Router()) {
  const handler = jest.fn(echo);
  const logged = [];
  const app = new App().on('error', (error) => logged.push(error.message));
  build(router, handler, app);
  const url = await serve(app.use(router.routes()));
  return { url, handler, logged, send: (request = {}) => exchange(url, request) };
}

export const startRoute = (middleware, App?) =>
  start((router, handler) => router.all('/', ...middleware, handler), App);
