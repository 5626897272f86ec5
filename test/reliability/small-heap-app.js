// A Koa app for heap.test.ts, which starts it under a small heap with the project's folder as its argument.
const { Router } = require('@koa/router');
const Koa = require('koa');
const { koaBody } = require('koa-body');
const { createValidate } = require('../../dist/server/koa');

const store = {
  model: (name) => ({
    name,
    columns: ['id', 'name', 'team'],
    read: async () => undefined,
    has: async (_, probes) => probes.map(({ value }) => value === 1),
  }),
};
const validate = createValidate({ root: process.argv[2], store, locales: ['en', 'es'] });

const router = new Router();
for (const name of process.argv.slice(3)) {
  router.post(`/${name}`, validate(`api.x.config.validators.${name}`), (ctx) => (ctx.status = 204));
}
router.get('/heap', (ctx) => {
  global.gc();
  ctx.body = { used: process.memoryUsage().heapUsed };
});

const server = new Koa()
  .use(koaBody({ jsonLimit: '20mb' }))
  .use(router.routes())
  .listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
