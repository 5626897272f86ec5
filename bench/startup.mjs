import assert from 'node:assert/strict';
import { support } from './harness.mjs';
import { elapsed, format, inTurns, median, pairedRatio, printTable } from './measure.mjs';
import { rules } from './signup.mjs';

const { moduleOf, PACKAGE, readJson, startStrapi, writeApp } = support('strapi');

const numbers = (count) => [...Array(count).keys()];

const { name, email, password, role } = rules;

/** 50 APIs, each with 10 routes and a validator for each. No two validators are alike. */
function filesOf(fields) {
  const apis = numbers(50).flatMap((api) => {
    const validators = numbers(10).map((n) => [
      `v${n}`,
      { rules: { ...fields, [`note_${api}_${n}`]: `string|max:${n + 1}` } },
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
  });
  return Object.fromEntries(apis);
}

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
