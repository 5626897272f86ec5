import Router from '@koa/router';
import { once } from 'events';
import Koa from 'koa';
import { koaBody } from 'koa-body';
import { createValidate } from '../../../server/src/koa';
import { mongooseStore } from '../../../server/src/mongoose';
import { startMongo } from '../support/mongo';
import { MODELS, routesOf, RULES } from './app';
import { describeLookups } from './suite';

const TYPES = { integer: Number, decimal: Number, float: Number, boolean: Boolean, date: Date, datetime: Date };

function defineModels({ Schema }, connection) {
  for (const [name, { columns, links = {} }] of Object.entries(MODELS)) {
    const paths = [
      ...Object.entries(columns).map(([path, type]) => [path, TYPES[type] ?? String]),
      ...Object.keys(links).map((path) => [path, Schema.Types.ObjectId]),
    ];
    connection.model(name, new Schema({ ...Object.fromEntries(paths), publishedAt: Date }));
  }
  connection.model('User', new Schema({ email: { type: String, lowercase: true } }));
}

async function start(mongoose) {
  const mongo = await startMongo();
  const connection = await mongoose.createConnection(mongo.uri, { monitorCommands: true }).asPromise();
  defineModels(mongoose, connection);
  const { models } = connection;
  const queries = [];
  connection.getClient().on('commandStarted', ({ commandName }) => queries.push(commandName));

  const validate = createValidate({ store: mongooseStore(connection), limits: { timeout: 100_000 } });
  const router = new Router();
  validate.routes(router, routesOf(RULES), { probe: { accept: (ctx) => (ctx.body = {}) } });
  await validate.ready;
  async function authenticate(ctx, next) {
    if (ctx.get('authorization')) ctx.state.user = await models.User.findById(ctx.get('authorization').slice(7));
    await next();
  }
  const server = new Koa().use(authenticate).use(koaBody()).use(router.routes()).listen(0, '127.0.0.1');
  await once(server, 'listening');

  async function create(name, data, { draft = false } = {}) {
    const { id } = await models[name].create({ ...data, publishedAt: draft ? null : new Date() });
    return { id, key: id, token: id };
  }
  return {
    base: `http://127.0.0.1:${server.address().port}`,
    create,
    createUser: (name) => create('User', { email: `${name}@example.com` }),
    takeQueries: () => queries.splice(0),
    addSkus: (skus) => models.product.collection.insertMany(skus.map((sku) => ({ sku }))),
    holdsSku: (sku) => models.product.exists({ sku }),
    stop: () => Promise.all([once(server.close(), 'close'), connection.close()]).then(mongo.stop),
  };
}

for (const name of ['mongoose8', 'mongoose']) {
  const mongoose = require(name);
  describeLookups(`Koa with Mongoose ${mongoose.version}`, { has: {}, start: () => start(mongoose), batches: [1000] });
}
