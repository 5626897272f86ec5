import assert from 'node:assert/strict';
import { support } from './harness.mjs';
import { format, median, pairedRatio, printTable } from './measure.mjs';

const { contentType, moduleOf, startStrapi } = support('strapi');

const ROUNDS = 150;

const string = { type: 'string' };
const attributes = {
  ...{ title: string, slug: string, body: { type: 'text' }, seats: { type: 'integer' } },
  topic: { type: 'relation', relation: 'manyToOne', target: 'api::topic.topic' },
  seo: { type: 'component', component: 'shared.seo' },
};
const scalars = { title: 'trim|required|min:5|max:120', slug: 'required|alpha_dash', body: 'max:5000', seats: 'min:1' };

/** Content types that differ in their validator alone. `bare` has none. */
const RULES = {
  bare: undefined,
  plain: scalars,
  deep: { ...scalars, slug: `${scalars.slug}|available:slug,deep`, topic: 'required', 'seo.title': 'required|max:60' },
};

const database = await support('databases').startPostgres();
const { client, connection, sql } = database;
const validators = {};
const files = {
  ...contentType('topic', { name: string }),
  'src/components/shared/seo.json': {
    collectionName: 'seos',
    info: { displayName: 'SEO' },
    attributes: { title: string },
  },
  'src/api/topic/config/validators.json': { validators },
  'config/database.js': moduleOf({ connection: { client, connection } }),
};
for (const [name, rules] of Object.entries(RULES)) {
  Object.assign(files, contentType(name, attributes, { options: { draftAndPublish: true } }));
  if (rules) validators[name] = { enforce: `api::${name}.${name}`, rules };
}

/** Runs in the app. The types take turns at each action; it gives their milliseconds and queries by action and type. */
async function measure(strapi, names, rounds, first) {
  const topic = (await strapi.documents('api::topic.topic').create({ data: { name: 'News' } })).documentId;
  const dataOf = (n) => ({
    title: `Article ${n}`,
    slug: `article-${n}`,
    body: 'Some text. '.repeat(50),
    seats: 5,
    topic,
    seo: { title: 'Title' },
  });
  const entries = {};
  const actions = {
    create: async (documents, name, n) => (entries[name] = (await documents.create({ data: dataOf(n) })).documentId),
    update: (documents, name, n) => documents.update({ documentId: entries[name], data: { title: `Changed ${n}` } }),
    publish: (documents, name) => documents.publish({ documentId: entries[name] }),
  };

  let queries = 0;
  const count = () => queries++;
  strapi.db.connection.on('query', count);
  const samples = {};
  for (let round = 0; round < rounds; round++) {
    for (const [action, act] of Object.entries(actions)) {
      for (const turn of names.keys()) {
        const name = names[(round + turn) % names.length];
        const [start, before] = [performance.now(), queries];
        await act(strapi.documents(`api::${name}.${name}`), name, first + round);
        // Strapi reads the entry again for its events, after it has answered. That belongs to this write.
        for (let seen; seen !== queries || strapi.db.connection.client.pool.numUsed() > 0;) {
          seen = queries;
          await new Promise(setImmediate);
        }
        const sample = ((samples[action] ??= {})[name] ??= { times: [] });
        sample.times.push(performance.now() - start);
        sample.queries = queries - before;
      }
    }
  }
  strapi.db.connection.off('query', count);
  return samples;
}

let app;
try {
  app = await startStrapi({ files });
  await sql('create index on deeps (slug)');
  const write = (name) =>
    app.run((strapi, uid) => strapi.documents(uid).create({ data: { title: 'Hi' } }), `api::${name}.${name}`);
  await write('bare');
  for (const name of ['plain', 'deep']) await assert.rejects(write(name), { name: 'ValidationError' });

  await app.run(measure, Object.keys(RULES), 50, ROUNDS);
  const samples = await app.run(measure, Object.keys(RULES), ROUNDS, 0);
  const rows = Object.entries(samples).map(([action, { bare, plain, deep }]) => [
    `\`${action}\``,
    `${format(median(bare.times))} ms, ${bare.queries} queries`,
    ...[plain, deep].map(
      ({ times, queries }) => `${(100 * (pairedRatio(times, bare.times) - 1)).toFixed(1)}%, ${queries - bare.queries}`,
    ),
  ]);
  printTable(
    'Writes under `enforce`',
    [
      '',
      'Without `enforce`',
      'Time and queries added by rules on scalars',
      'With a lookup, a relation and a component',
    ],
    rows,
  );
} finally {
  await app?.stop();
  await database.stop();
}
