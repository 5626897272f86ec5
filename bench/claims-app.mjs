// The Koa app of claims.mjs. Its arguments are the path of Knex, and its configuration as JSON.
import { Router } from '@koa/router';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import { createRequire } from 'node:module';
import { knexStore } from '../dist/server/knex.js';
import { createValidate } from '../dist/server/koa.js';

const knex = createRequire(import.meta.url)(process.argv[2])(JSON.parse(process.argv[3]));
await knex.raw('create table posts (id serial primary key, slug text); create index on posts (slug)');
const store = await knexStore(knex);

const router = new Router();
for (const claims of [false, 'process', 'database']) {
  router.post(
    `/${claims}`,
    createValidate({ store, claims })({ rules: { slug: 'available:slug,posts' } }),
    async (ctx) => {
      await knex('posts').insert(ctx.request.body);
      ctx.body = {};
    },
  );
}
const server = new Koa()
  .use(koaBody())
  .use(router.routes())
  .listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
