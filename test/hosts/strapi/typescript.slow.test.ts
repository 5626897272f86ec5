import { execFileSync, spawn } from 'child_process';
import { rmSync } from 'fs';
import { join } from 'path';
import request from 'supertest';
import { baseFiles } from '../support/app-files';
import { serve, userEnv } from '../support/command';
import { BOOT_TIMEOUT, contentType, writeApp } from '../support/strapi';
import { verdict } from './suite/client';

jest.setTimeout(BOOT_TIMEOUT);

const CLI = 'node_modules/@strapi/strapi/bin/strapi.js';
const STARTED = 'the app is listening';
const SCHEMA = 'src/api/note/content-types/note/schema.json';

const core = (factory, more = '') => `import { factories } from '@strapi/strapi';
export default factories.${factory}('api::note.note'${more});`;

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
      types: [],
      outDir: 'dist',
      rootDir: '.',
    },
    include: ['config', 'src/**/*.ts', 'src/**/*.json'],
  },
  ...baseFiles({}),
  'src/api/note/config/validators.json': { validators: { note: { rules: { title: 'required' } } } },
  [SCHEMA]: contentType('note', { title: { type: 'string' } })[SCHEMA],
  'src/api/note/controllers/note.ts': core('createCoreController'),
  'src/api/note/services/note.ts': core('createCoreService'),
  // Strapi's types do not list our keys, and only an object literal is checked for extra ones.
  'src/api/note/routes/note.ts': `const create = { auth: false as const, validate: 'api.note.config.validators.note' };
const update = { validate: 'api.note.config.validators.note', policies: [] };
${core('createCoreRouter', ', { config: { create, update } }')}`,
  'src/extensions/users-permissions/config/routes.json': {
    routes: [{ method: 'POST', path: '/auth/local/register', config: { validate: { rules: { nick: 'required' } } } }],
  },
  'src/index.ts': `import type { Validator } from 'strapi-plugin-request-validator';
export default {
  bootstrap({ strapi }) {
    const note: Validator = strapi.plugin('validator').service('validator').get('api.note.config.validators.note');
    strapi.server.httpServer.once('listening', () => console.log('${STARTED}', note.describe() !== undefined));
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
    expect(await post('/notes', { data: {} })).toEqual([400, 'title required']);
    expect(await post('/notes', { data: { title: 'four' } })).toEqual([201]);
  }));

test('strapi start guards its build, deployed without the sources', async () => {
  rmSync(join(dir, 'dist'), { recursive: true, force: true });
  // The first half of `strapi build`. The second, the admin panel, is built once, for the example.
  execFileSync(process.execPath, ['-e', 'require("@strapi/strapi").compileStrapi()'], { cwd: dir, env: userEnv() });
  rmSync(join(dir, 'src'), { recursive: true });

  await withStrapi(['start'], async (post) => {
    expect(await post('/notes', { data: {} })).toEqual([400, 'title required']);
    expect(await post('/auth/local/register', {})).toEqual([400, 'nick required']);
  });
});
