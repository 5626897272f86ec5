import { execFileSync, spawnSync } from 'child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'fs';
import { dirname, join } from 'path';
import request from 'supertest';
import { pathToFileURL } from 'url';
import { project, writeFiles } from '../support/project';
import { verdict } from './strapi/suite/client';
import { userEnv } from './support/command';
import { program } from './support/programs';
import { contentType, PACKAGE, readJson, ROOT, startStrapi, writeApp } from './support/strapi';

jest.setTimeout(600_000);

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env: userEnv(), encoding: 'utf8', stdio: 'pipe' }).trim();

let packed;
function tarball() {
  const folder = project({});
  return (packed ??= join(folder, run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', folder)));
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

test('the tarball is small, and beside the build holds only files of the repository', () => {
  const tracked = new Set(run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0'));
  const files = run(ROOT, 'tar', '-tzf', tarball())
    .replace(/^package\//gm, '')
    .split('\n');
  expect(files.filter((file) => !file.startsWith('dist/') && !tracked.has(file))).toEqual([]);
  expect(statSync(tarball()).size).toBeLessThan(1_300_000);
});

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

  test('has every page and picture that its README and docs link to', () => {
    const installed = join(folder, 'node_modules', PACKAGE);
    const docs = readdirSync(join(ROOT, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
    const targets = ['README.md', ...docs.map((name) => `docs/${name}`)].flatMap((page) =>
      [...readFileSync(join(installed, page), 'utf8').matchAll(/\]\((?!\w+:)([^)#]+)/g)].map(([, path]) =>
        join(dirname(page), path),
      ),
    );
    expect(targets).toContain('docs/rules.md');
    expect(targets.filter((path) => !existsSync(join(installed, path)))).toEqual([]);
  });

  test('npx finds it by the name of the package, without the registry', () => {
    expect(run(folder, 'npx', '--offline', '--no', '--', PACKAGE, '--help')).toContain(`Usage: npx ${PACKAGE} `);
  });

  test('makes an example from a pattern on Node 14, with the library that it bundles', () => {
    const script = `require('${PACKAGE}').compile({ rules: { a: 'required|regex:^(?<id>[A-Z]{3})-7$' } }).example().a`;
    expect(run(folder, program('NODE14'), '-p', script)).toMatch(/^[A-Z]{3}-7$/);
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

  test('has the request-validator command', () => {
    const path = 'api.x.config.validators.v';
    const cwd = writeFiles(join(folder, 'command'), {
      'api/x/config/validators.json': { validators: { v: { rules: { n: 'required|integer|even' } } } },
      'rules.mjs': `import { defineRule } from '${PACKAGE}';
        export const even = defineRule({ test: (value) => value % 2 === 0 });
        setInterval(() => {}, 1000);`,
    });
    const bin = join(folder, 'node_modules/.bin/request-validator');
    const command = (args, input) => spawnSync(bin, args, { cwd, input, encoding: 'utf8', timeout: 60_000 });
    const withRules = (args, input) => command([...args, '--rules', 'rules.mjs'], input);

    expect(command(['--version']).stdout).toBe(`${readJson(ROOT, 'package.json').version}\n`);
    expect(command(['chek']).status).toBe(2);
    expect(command(['check'])).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^api.x.config.validators.json:5:9: /),
    });
    expect(withRules(['check'])).toMatchObject({ status: 0, stderr: '' });
    expect(withRules(['run', path], Buffer.from('\ufeff{ "n": 2 }\r\n', 'utf16le'))).toMatchObject({
      status: 0,
      stderr: 'Valid.\n',
    });
    expect(withRules(['run', path], '{ "n": 3 }')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('(even)'),
    });
    expect(withRules(['run', path], '')).toMatchObject({
      status: 1,
      stderr: 'standard input: The file is empty.\n1 mistake.\n',
    });
    expect(JSON.parse(withRules(['schema', '--openapi']).stdout).components.schemas[path].required).toEqual(['n']);
    expect(withRules(['types']).stdout).toContain(`"${path}": ApiXV;`);
    expect(existsSync(join(folder, 'node_modules', PACKAGE, 'config/validators.schema.json'))).toBe(true);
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
