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
  for (const name of Object.keys(ENFORCED)) await database.sql(`create index on ${name}s (slug)`);
  const write = (name) =>
    app.run((strapi, uid) => strapi.documents(uid).create({ data: { title: 'Hi' } }), `api::${name}.${name}`);
  await write('bare');
  for (const name of ['plain', 'deep']) await assert.rejects(write(name), { name: 'ValidationError' });

  await app.run(measure, Object.keys(ENFORCED), 50, ROUNDS);
  const samples = await app.run(measure, Object.keys(ENFORCED), ROUNDS, 0);
  const rows = Object.entries(samples).map(([action, { bare, plain, deep }]) => [
    action,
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

  const shares = Object.entries(samples).map(([action, { bare, deep }]) => {
    const share = (added) => `${(100 * median(bare.times.map((time, round) => added(round) / time))).toFixed(1)}%`;
    const ahead = (round) => deep.ahead[round] - bare.ahead[round];
    return [
      action,
      share((round) => ahead(round) - deep.waits[round]),
      share((round) => deep.waits[round]),
      share((round) => deep.times[round] - bare.times[round] - ahead(round)),
    ];
  });
  printTable(
    'Where the last column goes',
    ['', 'Building queries and judging', 'Waiting for reads and the lookup', 'In the transaction, with the lock'],
    shares,
  );
} finally {
  await app?.stop();
  await database.stop();
}
