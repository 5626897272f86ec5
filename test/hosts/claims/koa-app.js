// One process of a Koa app on a real database. Its one argument is JSON: `knex` and `config`, or `uri`, and `options`.
const { once } = require('events');
const Koa = require('koa');
const { koaBody } = require('koa-body');
const { setTimeout: sleep } = require('timers/promises');
const { createValidate } = require('../../../dist/server/koa');

const { knex: knexPath, config, uri, options } = JSON.parse(process.argv[2]);
const queries = [];

async function onSql() {
  const knex = require(knexPath)(config);
  knex.on('query', ({ sql }) => queries.push(sql));
  process.on('SIGTERM', () => knex.destroy().then(() => process.exit()));
  const store = await require('../../../dist/server/knex').knexStore(knex);
  return { store, insert: (row) => knex('posts').insert(row) };
}

async function onMongo() {
  const { createConnection, Schema } = require('mongoose');
  const connection = await createConnection(uri, { monitorCommands: true }).asPromise();
  connection.getClient().on('commandStarted', ({ commandName }) => queries.push(commandName));
  const posts = connection.model(
    'posts',
    new Schema({ slug: String, code: String, site: String, guests: Number, starts: Number, ends: Number }),
  );
  const store = require('../../../dist/server/mongoose').mongooseStore(connection);
  return { store, insert: (row) => posts.create(row) };
}

async function main() {
  const { store, insert } = await (uri ? onMongo() : onSql());
  const validate = createValidate({ store, ...options });
  const [slug, code] = ['available:slug,posts,scope=site,ignore_case=true', 'unexists:code,posts'];
  const guards = { '/': validate({ rules: { slug, code } }), '/reversed': validate({ rules: { code, slug } }) };
  const [guests, ends] = ['max_sum:10,guests,posts,scope=site', 'no_overlap:starts,ends,posts,scope=site'];
  guards['/book'] = validate({ rules: { guests, starts: [], ends } });
  await validate.ready;

  async function write(ctx) {
    const { then, pause = 20, ...row } = ctx.request.body;
    if (then) process.send('holding');
    if (then === 'wait') await once(process, 'message');
    await sleep(pause);
    if (then === 'throw') throw new Error('The handler failed.');
    await insert(row);
    ctx.body = { queries: queries.splice(0) };
  }
  const app = new Koa().use(koaBody()).use((ctx) => guards[ctx.path](ctx, () => write(ctx)));
  app.on('error', ({ message }) => console.error(message));
  const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port));
}

process.on('disconnect', () => process.exit());
main();
