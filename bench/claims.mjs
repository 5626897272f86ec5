// What claims cost writes that never collide, on PostgreSQL.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { support } from './harness.mjs';
import { elapsed, format, inTurns, median, pairedRatio, printTable } from './measure.mjs';

const { startPostgres } = support('databases');
const { knexConfig, knexPath } = support('knex');
const { contentType, moduleOf, startStrapi } = support('strapi');

const MODES = [false, 'process', 'database'];
const WRITERS = 8;
const postgres = await startPostgres();
const rows = [];

/** `write(mode)` makes `count` writes. */
async function measure(name, count, rounds, write) {
  const rate = (mode) => async () => (1000 * count) / (await elapsed(() => write(mode)));
  const turns = Object.fromEntries(MODES.map((mode) => [mode, rate(mode)]));
  await inTurns(turns, 15);
  const samples = await inTurns(turns, rounds);
  const share = (mode) => `${format(100 * pairedRatio(samples[mode], samples.false))}%`;
  rows.push([name, format(median(samples.false)), share('process'), share('database')]);
}

async function onKoa(count) {
  const app = fork(new URL('claims-app.mjs', import.meta.url), [knexPath(), JSON.stringify(knexConfig(postgres))]);
  const [port] = await once(app, 'message');
  const sockets = Array.from({ length: WRITERS }, () => connect({ port, host: '127.0.0.1', noDelay: true }));
  let written = 0;
  await measure('A Koa route with `knexStore`', count, 401, (mode) => {
    const last = written + count;
    async function client(socket) {
      while (written < last) {
        const body = JSON.stringify({ slug: `post-${written++}` });
        const head = `POST /${mode} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: application/json`;
        socket.write(`${head}\r\nContent-Length: ${body.length}\r\n\r\n${body}`);
        const [answer] = await once(socket, 'data');
        assert.equal(answer.toString('latin1', 0, 12), 'HTTP/1.1 200');
      }
    }
    return Promise.all(sockets.map(client));
  });
  assert.equal(await postgres.sql('select count(distinct slug) from posts'), String(written));
  sockets.forEach((socket) => socket.destroy());
  app.disconnect();
}

async function createArticles(strapi, count, writers) {
  globalThis.written ??= 0;
  const last = globalThis.written + count;
  async function writer() {
    while (globalThis.written < last) {
      await strapi
        .documents('api::article.article')
        .create({ data: { slug: `${process.pid}-${globalThis.written++}` } });
    }
  }
  await Promise.all(Array.from({ length: writers }, writer));
}

/** One process for each mode, since async storage that one of them turns on would slow the others too. */
async function onStrapi(count) {
  const { client, connection } = postgres;
  const entry = { enforce: 'api::article.article', rules: { slug: 'available:slug,article' } };
  const files = {
    ...contentType('article', { slug: { type: 'string' } }),
    'src/api/article/config/validators.json': { validators: { entry } },
    'config/database.js': moduleOf({ connection: { client, connection } }),
  };
  const apps = {};
  try {
    for (const claims of MODES) apps[claims] = await startStrapi({ files, settings: { claims } });
    await postgres.sql('create index on articles (slug)');
    await measure('Strapi 5 under `enforce`', count, 201, (mode) => apps[mode].run(createArticles, count, WRITERS));
  } finally {
    await Promise.all(Object.values(apps).map((app) => app.stop()));
  }
}

try {
  await onKoa(200);
  await onStrapi(48);
} finally {
  await postgres.stop();
}
printTable('Writes of distinct values', ['', 'A second without claims', '`process`', '`database`'], rows);
