import { execFileSync, fork } from 'child_process';
import { once } from 'events';
import { readFileSync, symlinkSync } from 'fs';
import { join } from 'path';
import { project } from '../../support/project';
import { baseFiles, databaseFiles } from './app-files';
import { startPostgres } from './databases';
import { program } from './programs';
import { strapi3Files } from './strapi3';

export { contentType, databaseFiles, moduleOf } from './app-files';

export const ROOT = join(__dirname, '../../..');
export const PACKAGE = 'strapi-plugin-request-validator';
/** For `beforeAll`: a boot takes seconds, but may have to build the package first. */
export const BOOT_TIMEOUT = 300_000;

export const QUIET = { STRAPI_TELEMETRY_DISABLED: 'true', STRAPI_DISABLE_UPDATE_NOTIFICATION: 'true', BROWSER: 'none' };

/**
 * A version is an entry here and in scripts/apps.json. `5` is the example's, and the newest that runs on Node 20.
 * `optional` plugins load only when asked for. `node` names the program that it needs in place of this Node, and
 * `startDatabase` gives it a server in place of SQLite.
 */
const VERSIONS = {
  5: { baseFiles, optional: ['@strapi/plugin-graphql'] },
  // It has no SQLite driver, which would have to be compiled once more for its Node.
  '5.61': { baseFiles, optional: [], node: 'NODE22', startDatabase: startPostgres },
  '5.20': { baseFiles, optional: [] },
  4: { baseFiles, optional: [] },
  3: { baseFiles: strapi3Files, optional: [] },
};

/** The Node that this version of Strapi runs on. */
export const nodeOf = (version) => (VERSIONS[version].node ? program(VERSIONS[version].node) : process.execPath);

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

/** The folder whose node_modules hold this version of Strapi and the package as its sources are now. */
export function installOf(version) {
  execFileSync(process.execPath, ['scripts/prepare.mjs', `strapi${version}`], { cwd: ROOT, stdio: 'inherit' });
  return join(ROOT, readJson(ROOT, 'scripts/apps.json')[`strapi${version}`]);
}

/** Writes a temporary app and gives its folder. `files` replace the base ones, and `plugins` names optional ones. */
export function writeApp({ version = 5, files = {}, plugins = [], ...options }) {
  const install = installOf(version);
  const { baseFiles, optional } = VERSIONS[version];
  const dependencies = { ...readJson(install, 'package.json').dependencies, [PACKAGE]: '*' };
  for (const name of optional) if (!plugins.includes(name)) delete dependencies[name];

  const manifest = { name: 'test-app', version: '0.0.0', dependencies, strapi: { telemetryDisabled: true } };
  const dir = project({ 'package.json': manifest, ...baseFiles(options), ...files });
  symlinkSync(join(install, 'node_modules'), join(dir, 'node_modules'), 'junction');
  return dir;
}

/** Collects what a child process prints, and ends it on request. */
export function watch(child) {
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const closed = once(child, 'close');
  return { output: () => output, closed, stop: () => (child.kill('SIGKILL'), closed) };
}

/**
 * Boots an app in a child process, on a free port. Rejects with its output if it does not start.
 * Takes the options of `writeApp`, or the `dir` of an app that is already written; `execPath` picks another Node.
 * A version without SQLite gets a database server that ends with the app, unless `files` configure one.
 */
export async function startStrapi({ version = 5, ...options }) {
  const hasDatabase = options.dir || options.files?.['config/database.js'];
  const database = hasDatabase ? undefined : await VERSIONS[version].startDatabase?.();
  if (!database) return boot({ version, ...options });

  try {
    const app = await boot({ version, ...options, files: { ...options.files, ...databaseFiles(database) } });
    return { ...app, stop: () => app.stop().finally(database.stop) };
  } catch (error) {
    await database.stop();
    throw error;
  }
}

async function boot({ version, env = {}, execPath = nodeOf(version), ...options }) {
  const dir = options.dir ?? writeApp({ version, ...options });
  const child = fork(join(__dirname, 'launch.js'), [String(version)], {
    cwd: dir,
    env: { ...process.env, NODE_ENV: 'development', FORCE_COLOR: '0', ...QUIET, ...env },
    execPath,
    execArgv: [],
    silent: true,
  });
  const { output, closed, stop } = watch(child);

  const waiting = new Map();
  child.on('message', (message) => waiting.get(message.id)?.(message));
  async function reply(id) {
    const ended = closed.then(() => ({ error: { message: `Strapi ${version} stopped:\n${output()}` } }));
    const { value, error } = await Promise.race([new Promise((resolve) => waiting.set(id, resolve)), ended]);
    if (error) throw Object.assign(new Error(), error);
    return value;
  }

  /** Calls `action(strapi, ...args)` inside the app. It is sent as source, so it sees none of the test's variables. */
  function run(action, ...args) {
    const id = waiting.size;
    child.send({ id, source: String(action), args });
    return reply(id);
  }

  return { url: `http://127.0.0.1:${await reply('listening')}`, dir, output, stop, run };
}

/** On Strapi 4 and 5, lets the `public` or `authenticated` role call actions such as `api::plan.plan.create`. */
export const allow = (app, role, actions) =>
  app.run(
    async (strapi, type, actions) => {
      const { id } = await strapi.db.query('plugin::users-permissions.role').findOne({ where: { type } });
      for (const action of actions) {
        await strapi.db.query('plugin::users-permissions.permission').create({ data: { action, role: id } });
      }
    },
    role,
    actions,
  );
