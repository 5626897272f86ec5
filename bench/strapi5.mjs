import assert from 'node:assert/strict';
import { support } from './harness.mjs';
import { format, median, pairedRatio, printTable } from './measure.mjs';
import { ENFORCED, files, measure } from './workloads/writes.mjs';

const { databaseFiles, startStrapi } = support('strapi');

const ROUNDS = 150;

const database = await support('databases').startPostgres();

let app;
try {
  app = await startStrapi({ files: { ...files, ...databaseFiles(database) } });
  await database.sql('create index on deeps (slug)');
  const write = (name) =>
    app.run((strapi, uid) => strapi.documents(uid).create({ data: { title: 'Hi' } }), `api::${name}.${name}`);
  await write('bare');
  for (const name of ['plain', 'deep']) await assert.rejects(write(name), { name: 'ValidationError' });

  await app.run(measure, Object.keys(ENFORCED), 50, ROUNDS);
  const samples = await app.run(measure, Object.keys(ENFORCED), ROUNDS, 0);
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
