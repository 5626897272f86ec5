import assert from 'node:assert/strict';
import { support } from './harness.mjs';
import { elapsed, format, inTurns, median, pairedRatio, printTable } from './measure.mjs';
import { rules } from './signup.mjs';
import { filesOf } from './workloads/routes.mjs';

const { moduleOf, PACKAGE, readJson, startStrapi, writeApp } = support('strapi');

const { name, email, password, role } = rules;

const small = writeApp({ files: filesOf({ name, email, password, role }) });
const large = writeApp({ files: filesOf(rules) });

const manifest = readJson(large, 'package.json');
delete manifest.dependencies[PACKAGE];
const plugins = moduleOf({ 'users-permissions': { config: { jwtSecret: 'bench' } } });
const routesAlone = Object.entries(filesOf({})).filter(([file]) => !file.endsWith('validators.json'));
const bare = writeApp({
  files: { ...Object.fromEntries(routesAlone), 'package.json': manifest, 'config/plugins.js': plugins },
});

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

const turns = { bare: boot(bare, 200), small: boot(small, 400), large: boot(large, 400) };
// The first boot makes the database.
await inTurns(turns, 1);
const times = await inTurns(turns, 15);
const added = (app) => [
  `${format(median(times[app]))} ms`,
  `${format(100 * (pairedRatio(times[app], times.bare) - 1))}%`,
];
printTable(
  'Booting Strapi 5 with 500 routes',
  ['', 'Boot', 'Added'],
  [
    ['Without the plugin', `${format(median(times.bare))} ms`, ''],
    ['500 validators of 5 fields', ...added('small')],
    ['500 validators of 15 fields', ...added('large')],
  ],
);
