import { Router } from '@koa/router';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import { createValidate } from '../dist/server/koa.js';
import { rules } from './signup.mjs';

const done = (ctx) => (ctx.body = { name: ctx.request.body.name });
const router = new Router().post('/bare', done).post('/ours', createValidate()({ rules }), done);
const server = new Koa()
  .use(koaBody())
  .use(router.routes())
  .listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
