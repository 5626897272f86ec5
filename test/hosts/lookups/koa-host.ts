import Router from '@koa/router';
import { once } from 'events';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import { createValidate } from '../../../server/src/koa';
import { routesOf, RULES } from './app';

/** The lookup app on Koa. A user's token is their id. */
export async function serveLookups(store, findUser) {
  // Some of the routes are there to show a default that is warned of.
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  const validate = createValidate({ store, limits: { timeout: 100_000 } });
  const router = new Router();
  validate.routes(router, routesOf(RULES), { probe: { accept: (ctx) => (ctx.body = {}) } });
  await validate.ready;
  async function authenticate(ctx, next) {
    if (ctx.get('authorization')) ctx.state.user = await findUser(ctx.get('authorization').slice(7));
    await next();
  }
  const server = new Koa().use(authenticate).use(koaBody()).use(router.routes()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stop = () => once(server.close(), 'close').then(() => warn.mockRestore());
  return { base: `http://127.0.0.1:${server.address().port}`, stop };
}
