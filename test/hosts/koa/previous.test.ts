import { bodyParser } from '@koa/bodyparser';
import Router from '@koa/router';
import Koa from 'koa';
import request from 'supertest';
import { createValidate } from '../../../server/src/koa';
import { blocksOf, runExample } from '../../support/docs';
import { serve } from '../../support/koa';
import { brief, problemsOf, warningsOf } from '../../support/verdicts';

const USERS = { ann: { id: 1 }, bob: { id: 2 }, cashier: { id: 1, role: 'cashier' } };

async function serving(addRoutes) {
  const router = new Router();
  addRoutes(router);
  const signIn = (ctx, next) => ((ctx.state.user = USERS[ctx.get('user')]), next());
  const url = await serve(new Koa().use(signIn).use(bodyParser()).use(router.routes()));
  return async (user, method, path, body) =>
    brief((await request(url)[method](path).set({ user }).send(body)).body.data);
}

/** Its reads and writes take a moment, as a database's do. */
function slowOrders() {
  const rows = [];
  const pause = () => new Promise((resolve) => setTimeout(resolve, 5));
  return {
    rows,
    find: async (id) => (await pause(), rows[id] && { ...rows[id] }),
    create: (ctx) => (ctx.body = { id: rows.push(ctx.request.body) - 1 }),
    update: async (ctx) => (await pause(), (ctx.body = Object.assign(rows[ctx.params.id], ctx.request.body))),
  };
}

test('the manual’s routes work as written', async () => {
  const orders = slowOrders();
  const send = await serving((router) => runExample(blocksOf('docs/business-rules.md', 'js')[0])(router, orders));
  expect(await send('bob', 'post', '/orders', { customerId: 1, stage: 'paid' })).toEqual([
    'customerId/currentUser',
    'stage/transitions',
    'stage/role',
  ]);
  expect(await send('ann', 'post', '/orders', { customerId: 1, sku: 'A' })).toEqual([]);
  expect(await send('bob', 'patch', '/orders/0', { customerId: 2 })).toEqual(['customerId/currentUser']);
  expect(await send('ann', 'patch', '/orders/0', { sku: 'B', stage: 'paid' })).toEqual(['sku/immutable', 'stage/role']);
  expect(await send('cashier', 'patch', '/orders/0', { stage: 'paid' })).toEqual([]);
  expect(await send('ann', 'patch', '/orders/0', { note: 'Thanks' })).toEqual([]);
  expect(orders.rows).toEqual([{ customerId: 1, sku: 'A', stage: 'paid', note: 'Thanks' }]);
});

test('of ten requests for one version at once, on two routes, one is stored', async () => {
  const orders = slowOrders();
  orders.rows.push({ version: 1 });
  const guard = createValidate()(
    { rules: { version: 'gt:_previous.version' } },
    { previous: ({ params }) => orders.find(params.id) },
  );
  const send = await serving((router) =>
    router.put('/orders/:id', guard, orders.update).put('/orders/:id/pay', guard, orders.update),
  );
  const all = await Promise.all(
    Array.from({ length: 10 }, (_, at) => send('ann', 'put', `/orders/0${at % 2 ? '/pay' : ''}`, { version: 2 })),
  );
  expect(all.filter((errors) => errors.length === 0)).toHaveLength(1);
});

test('without the flag, a rule about a change is a mistake, and a path is warned of', () => {
  const validate = createValidate();
  for (const rule of ['immutable', 'transitions:a>b', 'role:token', 'current_user'])
    expect(problemsOf(() => validate({ rules: { v: rule } }))[0].message).toContain('the flag "previous"');
  const when = [{ unless: { _previous: 'required' }, rules: { v: 'required' } }];
  for (const definition of [{ rules: { v: 'gte:_previous.v' } }, { when }])
    expect(warningsOf(() => validate(definition))).toEqual([expect.stringContaining('the flag "previous"')]);
  expect(problemsOf(() => validate({}, { previous: true }))[0].message).toContain(
    'a function of the context, or false',
  );
});

test('a condition reads the parameters of the route', async () => {
  const when = [{ if: { '_ctx.params.kind': 'in:lab' }, rules: { licence: 'required' } }];
  const send = await serving((router) =>
    router.use(createValidate()({ when })).post('/:kind', (ctx) => (ctx.body = {})),
  );
  expect(await send('ann', 'post', '/lab', {})).toEqual(['licence/required']);
  expect(await send('ann', 'post', '/hall', {})).toEqual([]);
});
