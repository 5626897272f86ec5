// Usage: node scripts/prepare.mjs [host…|all]
// Installs and builds the package, then sets up each host's app with it. A step whose result is there is skipped.
import { join } from 'node:path';
import { readJson, ROOT } from './steps/command.mjs';
import { install } from './steps/install.mjs';
import { buildPackage, placePackage } from './steps/package.mjs';
import { buildSqlite } from './steps/sqlite.mjs';

const APPS = readJson(ROOT, 'scripts', 'apps.json');

async function prepareApp(app) {
  await install(app);
  await buildSqlite(app);
  placePackage(app);
}

async function prepare(hosts) {
  const unknown = hosts.find((host) => !Object.hasOwn(APPS, host));
  if (unknown) throw new Error(`Unknown host "${unknown}". The hosts are ${Object.keys(APPS).join(', ')}.`);
  await install(ROOT);
  await buildPackage();
  await Promise.all(hosts.map((host) => prepareApp(join(ROOT, APPS[host]))));
}

const named = process.argv.slice(2);
await prepare(named.includes('all') ? Object.keys(APPS) : named).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
