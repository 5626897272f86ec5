// Usage: [BASE=commit] [PARTS=library,koa,strapi,startup] npm run bench -- compare
// The workloads on the build of an earlier commit and on this checkout's, in turns. The default is release 0.2.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../scripts/steps/command.mjs';
import { support } from './harness.mjs';
import { elapsed, format, inTurns, median, pairedRatio, printTable } from './measure.mjs';
import { rules } from './signup.mjs';
import { startKoa } from './workloads/requests.mjs';
import { filesOf } from './workloads/routes.mjs';
import * as writes from './workloads/writes.mjs';

const { allow, databaseFiles, installOf, moduleOf, PACKAGE, readJson, startStrapi, writeApp } = support('strapi');

function buildOf(commit) {
  const hash = execSync('git rev-parse --short "$BASE"', { cwd: ROOT, env: { ...process.env, BASE: commit } });
  const dir = join(ROOT, '.cache', 'builds', String(hash).trim());
  if (existsSync(join(dir, 'dist/server/index.js'))) return dir;
  mkdirSync(dir, { recursive: true });
  execSync(`git archive ${String(hash).trim()} | tar -x -C "$DIR"`, { cwd: ROOT, env: { ...process.env, DIR: dir } });
  if (!existsSync(join(dir, 'node_modules'))) symlinkSync(join(ROOT, 'node_modules'), join(dir, 'node_modules'));
  execSync('node scripts/bundle-readers.mjs && npx tsc -p server', { cwd: dir, stdio: 'inherit' });
  return dir;
}

const BASE = process.env.BASE ?? 'f7cc6b4';
const BUILDS = { before: buildOf(BASE), after: ROOT };
const rows = [];

async function forEachBuild(make) {
  return { before: await make(BUILDS.before, 'before'), after: await make(BUILDS.after, 'after') };
}

const report = (name, { before, after }, queries) =>
  rows.push([name, `${format(pairedRatio(after, before))}×`, queries ? `${queries.before} → ${queries.after}` : '']);

/** V8 compiles the same code a little differently in each process, and favours one place in the order. So both vary. */
function library() {
  const ratiosOf = (...builds) =>
    JSON.parse(execFileSync(process.execPath, [join(ROOT, 'bench/compare-library.mjs'), ...builds]));
  const pairs = Array.from({ length: 9 }, () => [
    ratiosOf(BUILDS.before, BUILDS.after),
    ratiosOf(BUILDS.after, BUILDS.before),
  ]);
  for (const name of Object.keys(pairs[0][0])) {
    const ratio = median(pairs.map(([forth, back]) => Math.sqrt(forth[name] / back[name])));
    rows.push([name, `${format(ratio)}×`, '']);
  }
}

async function koa() {
  const { turns, stop } = await startKoa(BUILDS);
  await inTurns(turns, 10);
  const { before, after } = await inTurns(turns, 61);
  stop();
  report('A Koa route', { before: before.map((rate) => 1 / rate), after: after.map((rate) => 1 / rate) });
}

/** An app that loads the plugin from `build`, and not from its node_modules. */
function appWith(build, files) {
  const {
    [PACKAGE]: _,
    '@strapi/plugin-graphql': __,
    ...dependencies
  } = readJson(installOf(5), 'package.json').dependencies;
  const manifest = { name: 'bench', version: '0.0.0', dependencies, strapi: { telemetryDisabled: true } };
  const plugins = {
    'users-permissions': { config: { jwtSecret: 'bench' } },
    validator: { enabled: true, resolve: join(build, 'package.json') },
  };
  return writeApp({ files: { ...files, 'package.json': manifest, 'config/plugins.js': moduleOf(plugins) } });
}

/** Runs in the app. */
async function audit(strapi) {
  let queries = 0;
  const count = () => queries++;
  const start = performance.now();
  strapi.db.connection.on('query', count);
  for await (const entry of strapi.plugin('validator').service('validator').audit()) throw new Error(entry.uid);
  strapi.db.connection.off('query', count);
  return { time: performance.now() - start, queries };
}

/** Each time is taken over that of the first type, which has no validator, so that neither process has an edge. */
async function compareWrites(apps, types, url) {
  const [bare, ...guarded] = Object.keys(types);
  let first = 0;
  const turns = await forEachBuild(
    (_, name) => () => apps[name].run(writes.measure, [bare, ...guarded], 5, (first += 5), url(apps[name])),
  );
  await inTurns(turns, 10);
  const samples = await inTurns(turns, 60);
  for (const action of Object.keys(samples.after[0])) {
    for (const type of guarded) {
      const shares = (_, name) =>
        samples[name].flatMap(({ [action]: all }) =>
          all[type].times.map((time, round) => time / all[bare].times[round]),
        );
      const queries = await forEachBuild((_, name) => samples[name][0][action][type].queries);
      report(`\`${action}\`, ${writes.DESCRIPTIONS[type]}`, await forEachBuild(shares), queries);
    }
  }
}

async function strapi() {
  const stops = [];
  try {
    const apps = await forEachBuild(async (build) => {
      const database = await support('databases').startPostgres();
      stops.unshift(database.stop);
      const app = await startStrapi({ dir: appWith(build, { ...writes.files, ...databaseFiles(database) }) });
      stops.unshift(app.stop);
      const routes = Object.keys(writes.ROUTED).flatMap((name) => [
        `api::${name}.${name}.create`,
        `api::${name}.${name}.update`,
      ]);
      await allow(app, 'public', ['api::topic.topic.find', ...routes]);
      return app;
    });
    await compareWrites(apps, writes.ENFORCED, () => undefined);
    await compareWrites(apps, writes.ROUTED, ({ url }) => url);

    const audits = await inTurns(await forEachBuild((_, name) => () => apps[name].run(audit)), 41);
    const times = await forEachBuild((_, name) => audits[name].map(({ time }) => time));
    report('The audit', times, await forEachBuild((_, name) => audits[name][0].queries));
  } finally {
    for (const stop of stops) await stop();
  }
}

async function startup() {
  const turns = await forEachBuild((build) => {
    const dir = appWith(build, filesOf(rules));
    return async () => {
      let app;
      const time = await elapsed(async () => (app = await startStrapi({ dir })));
      await app.stop();
      return time;
    };
  });
  // The first boot makes the database.
  await inTurns(turns, 1);
  report('Booting with 500 validators', await inTurns(turns, 11));
}

const parts = { library, koa, strapi, startup };
for (const name of process.env.PARTS?.split(',') ?? Object.keys(parts)) await parts[name]();
printTable(`This checkout against ${BASE}`, ['Workload', 'Time', 'Queries'], rows);
