// An import script: many creates at once under `enforce`, beside a large table, on Strapi 5 and PostgreSQL.
import assert from 'node:assert/strict';
import { support } from './harness.mjs';
import { format, inTurns, median, pairedRatio, printTable } from './measure.mjs';

const { contentType, moduleOf, startStrapi } = support('strapi');

const STORED = 200_000;
const [FEW, MANY] = [500, 5000];
const ROUNDS = Number(process.env.ROUNDS ?? 15);
/** An article has the rule, and a twin is the same without it. */
const TYPES = ['article', 'twin'];

/** Runs in the app. Gives the milliseconds that the creates took, and the name of each error. */
async function createAll(strapi, uid, count) {
  const create = (_, n) => strapi.documents(uid).create({ data: { slug: `new-${n}` } });
  const start = performance.now();
  const outcomes = await Promise.allSettled(Array.from({ length: count }, create));
  const time = performance.now() - start;
  return { time, errors: outcomes.flatMap(({ reason }) => (reason ? `${reason.name}: ${reason.message}` : [])) };
}

const database = await support('databases').startPostgres();
const { client, connection, sql } = database;
let app;

/** Every turn starts from the same rows. */
async function turn(name, count) {
  const { time, errors } = await app.run(createAll, `api::${name}.${name}`, count);
  const written = await sql(
    `with gone as (delete from ${name}s where id > ${STORED} returning 1) select count(*) from gone`,
  );
  assert.equal(Number(written), count - errors.length);
  if (name === 'twin') assert.deepEqual(errors, []);
  return { time, errors };
}

async function measure(title, reasons) {
  const turns = (count) => Object.fromEntries(TYPES.map((name) => [name, () => turn(name, count)]));
  await inTurns(turns(FEW), 1);
  const few = await inTurns(turns(FEW), ROUNDS);
  const many = await turn('article', MANY);

  const times = (name) => few[name].map(({ time }) => time);
  const refused = few.article.flatMap(({ errors }) => errors);
  for (const reason of [...refused, ...many.errors]) reasons.add(reason);
  return [
    title,
    ...['twin', 'article'].map((name) => `${format(median(times(name)))} ms`),
    `${format(pairedRatio(times('article'), times('twin')))}×`,
    `${refused.length} of ${format(ROUNDS * FEW)}`,
    `${format(many.time / median(times('article')))}×`,
    `${many.errors.length} of ${format(MANY)}`,
  ];
}

try {
  const article = { enforce: 'api::article.article', rules: { slug: 'available:slug,article' } };
  app = await startStrapi({
    files: {
      ...Object.assign({}, ...TYPES.map((name) => contentType(name, { slug: { type: 'string' } }))),
      'src/api/article/config/validators.json': { validators: { article } },
      'config/database.js': moduleOf({ connection: { client, connection, pool: { min: 2, max: 10 } } }),
    },
  });
  for (const name of TYPES) {
    await sql(`
      insert into ${name}s (document_id, slug, published_at)
        select 'd' || n, 'stored-' || n, now() from generate_series(1, ${STORED}) as n`);
  }
  await sql('vacuum analyze');
  const taken = app.run((strapi) => strapi.documents('api::article.article').create({ data: { slug: 'stored-1' } }));
  await assert.rejects(taken, { name: 'ValidationError' });

  const reasons = new Set();
  const rows = [await measure('No index', reasons)];
  for (const name of TYPES) await sql(`create index on ${name}s (slug)`);
  rows.push(await measure('An index on `slug`', reasons));
  printTable(
    `${FEW} creates at once, beside ${format(STORED)} rows`,
    ['', 'Without `enforce`', 'With `available`', 'Ratio', 'Refused', `${format(MANY)} against ${FEW}`, 'Refused'],
    rows,
  );
  for (const reason of reasons) console.log(`\nRefused with ${reason}`);
} finally {
  await app?.stop();
  await database.stop();
}
