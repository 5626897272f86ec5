import { Router } from '@koa/router';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import { rules } from './signup.mjs';

const done = (ctx) => (ctx.body = { name: ctx.request.body.name });
const router = new Router().post('/bare', done);
for (const [name, build] of Object.entries(JSON.parse(process.argv[2]))) {
  const { createValidate } = await import(`${build}/dist/server/koa.js`);
  router.post(`/${name}`, createValidate()({ rules }), done);
}
const server = new Koa()
  .use(koaBody())
  .use(router.routes())
  .listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
