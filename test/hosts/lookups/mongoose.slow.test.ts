import { mongooseStore } from '../../../server/src/mongoose';
import { connectMongo, startMongo } from '../support/databases';
import { describeTotals } from '../totals/suite';
import { mongooseBookings } from '../totals/tables';
import { MODELS } from './app';
import { serveLookups } from './koa-host';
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
  const connection = await connectMongo(mongoose, mongo.uri, { monitorCommands: true }).asPromise();
  defineModels(mongoose, connection);
  const { models } = connection;
  const queries = [];
  connection.getClient().on('commandStarted', ({ commandName }) => queries.push(commandName));

  const served = await serveLookups(mongooseStore(connection), (id) => models.User.findById(id));

  async function create(name, data, { draft = false } = {}) {
    const { id } = await models[name].create({ ...data, publishedAt: draft ? null : new Date() });
    return { id, key: id, token: id };
  }
  return {
    base: served.base,
    connection,
    create,
    createUser: (name) => create('User', { email: `${name}@example.com` }),
    takeQueries: () => queries.splice(0),
    addSkus: (skus) => models.product.collection.insertMany(skus.map((sku) => ({ sku }))),
    holdsSku: (sku) => models.product.exists({ sku }),
    stop: () => Promise.all([served.stop(), connection.close()]).then(mongo.stop),
  };
}

for (const name of ['mongoose8', 'mongoose']) {
  const mongoose = require(name);
  describeLookups(
    `Koa with Mongoose ${mongoose.version}`,
    { has: {}, start: () => start(mongoose), batches: [1000] },
    (current) => describeTotals(() => mongooseBookings(mongoose, current().app.connection), { hasTables: false }),
  );
}
