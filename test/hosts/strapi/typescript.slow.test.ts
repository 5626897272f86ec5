import { execFileSync, spawn, spawnSync } from 'child_process';
import { rmSync } from 'fs';
import { join } from 'path';
import request from 'supertest';
import { blocksOf } from '../../support/docs';
import { writeFiles } from '../../support/project';
import { auditCommand } from '../editorial/command';
import { baseFiles } from '../support/app-files';
import { serve, userEnv } from '../support/command';
import { BOOT_TIMEOUT, contentType, writeApp } from '../support/strapi';
import { verdict } from './suite/client';

jest.setTimeout(BOOT_TIMEOUT);

const CLI = 'node_modules/@strapi/strapi/bin/strapi.js';
const STARTED = 'the app is listening';
const SCHEMA = 'src/api/article/content-types/article/schema.json';
const DOCUMENTED_ROUTE = blocksOf('docs/strapi.md', 'ts')[0];

const core = (factory) => `import { factories } from '@strapi/strapi';
export default factories.${factory}('api::article.article');`;

const FILES = {
  // The JSON files reach dist/ through `include`, as in the app that Strapi generates.
  'tsconfig.json': {
    compilerOptions: {
      module: 'CommonJS',
      moduleResolution: 'Node',
      target: 'ES2019',
      esModuleInterop: true,
      resolveJsonModule: true,
      skipLibCheck: true,
      allowJs: true,
      noEmitOnError: true,
      types: [],
      outDir: 'dist',
      rootDir: '.',
    },
    include: ['config', 'src/**/*.ts', 'src/**/*.json'],
  },
  ...baseFiles({}),
  'src/api/article/config/validators.json': blocksOf('docs/strapi.md', 'json')[0],
  [SCHEMA]: contentType('article', { title: { type: 'string' }, slug: { type: 'string' } })[SCHEMA],
  'src/api/article/controllers/article.ts': core('createCoreController'),
  'src/api/article/services/article.ts': core('createCoreService'),
  'src/api/article/routes/article.ts': DOCUMENTED_ROUTE,
  'src/api/article/routes/submit.ts': blocksOf('docs/strapi.md', 'ts').find((code) => code.includes('RouterConfig')),
  'src/extensions/users-permissions/config/routes.json': {
    routes: [{ method: 'POST', path: '/auth/local/register', config: { validate: { rules: { nick: 'required' } } } }],
  },
  'src/index.ts': `import type { Validator } from 'strapi-plugin-request-validator';
export default {
  async bootstrap({ strapi }) {
    const role = await strapi.db.query('plugin::users-permissions.role').findOne({ where: { type: 'public' } });
    await strapi.db.query('plugin::users-permissions.permission').create({ data: { action: 'api::article.article.create', role: role.id } });
    const article: Validator = strapi.plugin('validator').service('validator').get('api.article.config.validators.article');
    strapi.server.httpServer.once('listening', () => console.log('${STARTED}', article.describe() !== undefined));
  },
};`,
};

let dir;
beforeAll(() => (dir = writeApp({ files: FILES })));

/** `strapi develop` forks a worker, so the command gets a process group of its own to be stopped by. */
async function withStrapi(args, action) {
  let child;
  const start = (env) => (child = spawn(process.execPath, [CLI, ...args], { cwd: dir, env, detached: true }));
  try {
    const server = await serve(start, STARTED);
    await action(async (path, body) => verdict(await request(server.url).post(`/api${path}`).send(body)));
  } finally {
    if (child.exitCode === null) process.kill(-child.pid, 'SIGKILL');
  }
}

test('strapi develop guards a TypeScript app', () =>
  withStrapi(['develop', '--no-watch-admin', '--no-build-admin', '--no-install-deps'], async (post) => {
    expect(await post('/articles', { data: { slug: 'a' } })).toEqual([400, 'title required']);
    expect(await post('/articles/submit', { data: { slug: 'a' } })).toEqual([400, 'title required']);
    expect(await post('/articles', { data: { title: 'Four', slug: 'four' } })).toEqual([201]);
  }));

test('the audit compiles the app by itself', async () => {
  const validators = { long: { enforce: 'api::article.article', warn: { title: 'min:5' } } };
  writeFiles(dir, { 'src/api/shared/config/validators.json': { validators } });
  rmSync(join(dir, 'dist'), { recursive: true });
  const { code, stdout } = await auditCommand(dir);
  expect([code, stdout]).toEqual([0, expect.stringContaining('1 with warnings only')]);
});

test('strapi start guards its build, deployed without the sources', async () => {
  rmSync(join(dir, 'dist'), { recursive: true, force: true });
  // The first half of `strapi build`. The second, the admin panel, is built once, for the example.
  execFileSync(process.execPath, ['-e', 'require("@strapi/strapi").compileStrapi()'], { cwd: dir, env: userEnv() });
  rmSync(join(dir, 'src'), { recursive: true });

  await withStrapi(['start'], async (post) => {
    expect(await post('/articles', { data: { slug: 'a' } })).toEqual([400, 'title required']);
    expect(await post('/auth/local/register', {})).toEqual([400, 'nick required']);
  });
});

test.each([5, 4])(
  'on Strapi %i the documented route compiles, and a misspelt key or a wrong uid does not',
  (version) => {
    const files = {
      'route.ts': DOCUMENTED_ROUTE,
      'key.ts': DOCUMENTED_ROUTE.replace('validate:', 'valdate:'),
      'uid.ts': DOCUMENTED_ROUTE.replace('api::article.article', 'article'),
    };
    const options = '--noEmit --strict --skipLibCheck --esModuleInterop --target es2019 --module commonjs --types node';
    const args = ['node_modules/typescript/bin/tsc', ...options.split(' '), ...Object.keys(files)];
    const { stdout } = spawnSync(process.execPath, args, { cwd: writeApp({ version, files }), encoding: 'utf8' });
    expect(stdout.match(/^\S+(?=\(\d+,\d+\): error)/gm)).toEqual(['key.ts', 'uid.ts']);
  },
);
