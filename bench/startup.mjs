import assert from 'node:assert/strict';
import { support } from './harness.mjs';
import { elapsed, format, inTurns, median, pairedRatio, printTable } from './measure.mjs';
import { rules } from './signup.mjs';

const { moduleOf, PACKAGE, readJson, startStrapi, writeApp } = support('strapi');

const numbers = (count) => [...Array(count).keys()];

/** 50 APIs, each with 10 routes and a sign-up validator for each. No two validators are alike. */
const files = Object.fromEntries(
  numbers(50).flatMap((api) => {
    const validators = numbers(10).map((n) => [
      `v${n}`,
      { rules: { ...rules, [`note_${api}_${n}`]: `string|max:${n + 1}` } },
    ]);
    const routes = validators.map(([name]) => {
      const config = { auth: false, validate: `api.a${api}.config.validators.${name}` };
      return { method: 'POST', path: `/a${api}/${name}`, handler: `a${api}.create`, config };
    });
    return [
      [`src/api/a${api}/config/validators.json`, { validators: Object.fromEntries(validators) }],
      [`src/api/a${api}/routes/a${api}.js`, moduleOf({ routes })],
      [`src/api/a${api}/controllers/a${api}.js`, moduleOf('{ create: () => ({}) }')],
    ];
  }),
);

const ours = writeApp({ files });
const manifest = readJson(ours, 'package.json');
delete manifest.dependencies[PACKAGE];
const plugins = moduleOf({ 'users-permissions': { config: { jwtSecret: 'bench' } } });
const routesAlone = Object.fromEntries(Object.entries(files).filter(([name]) => !name.endsWith('validators.json')));
const bare = writeApp({ files: { ...routesAlone, 'package.json': manifest, 'config/plugins.js': plugins } });

const boot = (dir, status) => async () => {
  let app;
  const time = await elapsed(async () => (app = await startStrapi({ dir })));
  try {
    assert.equal((await fetch(`${app.url}/api/a49/v9`, { method: 'POST' })).status, status);
  } finally {
    await app.stop();
  }
  return time;
};

const turns = { bare: boot(bare, 200), ours: boot(ours, 400) };
// The first boot makes the database.
await inTurns(turns, 1);
const times = await inTurns(turns, 15);
printTable(
  'Booting Strapi 5 with 500 routes',
  ['', 'Boot', 'Added'],
  [
    ['Without the plugin', `${format(median(times.bare))} ms`, ''],
    [
      'With 500 validators',
      `${format(median(times.ours))} ms`,
      `${format(100 * (pairedRatio(times.ours, times.bare) - 1))}%`,
    ],
  ],
);
