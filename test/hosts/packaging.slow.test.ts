import { execFileSync } from 'child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readlinkSync, renameSync, rmSync, symlinkSync } from 'fs';
import { join } from 'path';
import request from 'supertest';
import { pathToFileURL } from 'url';
import { project } from '../support/project';
import { verdict } from './strapi/suite/client';
import { userEnv } from './support/command';
import { contentType, PACKAGE, readJson, ROOT, startStrapi, writeApp } from './support/strapi';

jest.setTimeout(600_000);

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env: userEnv(), encoding: 'utf8', stdio: 'pipe' }).trim();

function tarball() {
  const folder = project({});
  return join(folder, run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', folder));
}

/** A repository of the files as they are now, committed or not. It has no build, so `prepare` must make one. */
function gitUrl() {
  const repository = project({});
  const files = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  run(repository, 'git', 'init');
  run(repository, 'git', 'add', '.');
  run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-m', 'test');
  return `git+${pathToFileURL(repository)}`;
}

/** An app inside `folder` that has Strapi 5 without the checkout's copy of the package, and so finds the folder's. */
function appIn(folder) {
  const create = { auth: false, validate: { rules: { title: 'required' } } };
  const dir = join(folder, 'app');
  renameSync(writeApp({ files: contentType('note', { title: { type: 'string' } }, { config: { create } }) }), dir);

  const modules = join(dir, 'node_modules');
  const shared = readlinkSync(modules);
  rmSync(modules);
  mkdirSync(modules);
  for (const name of readdirSync(shared)) if (name !== PACKAGE) symlinkSync(join(shared, name), join(modules, name));
  return dir;
}

describe.each([
  ['npm pack', tarball],
  ['a git URL', gitUrl],
])('installed from %s', (_, source) => {
  let folder;
  beforeAll(() => {
    folder = project({ 'package.json': { name: 'consumer', private: true } });
    run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', source());
  });

  test('has every file that its manifest names', () => {
    const installed = join(folder, 'node_modules', PACKAGE);
    const { exports, bin = {} } = readJson(installed, 'package.json');
    const targets = (entry) => (typeof entry === 'string' ? [entry] : Object.values(entry).flatMap(targets));
    expect(targets([exports, bin]).filter((path) => !existsSync(join(installed, path)))).toEqual([]);
  });

  test('is imported by name from ESM, with the libraries that its rules load', () => {
    const script = `import { compile } from '${PACKAGE}';
      import { createValidate } from '${PACKAGE}/koa';
      import { mongooseStore } from '${PACKAGE}/mongoose';
      const { errors } = await compile({ rules: { a: 'e164', b: 'datetime', c: 'iban' } }).validate({ a: '+1', b: 'x', c: 'x' });
      console.log(typeof createValidate, typeof mongooseStore, ...errors.map((error) => error.validation));`;
    const printed = run(folder, process.execPath, '--input-type=module', '-e', script);
    expect(printed).toBe('function function e164 datetime iban');
  });

  test('guards a route of Strapi 5', async () => {
    const app = await startStrapi({ dir: appIn(folder), env: { NODE_OPTIONS: '--preserve-symlinks' } });
    try {
      const path = await app.run((strapi) => strapi.config.get('enabledPlugins').validator.pathToPlugin);
      expect(path).toBe(join(folder, 'node_modules', PACKAGE));
      expect(verdict(await request(app.url).post('/api/notes').send({ data: {} }))).toEqual([400, 'title required']);
    } finally {
      await app.stop();
    }
  });
});
