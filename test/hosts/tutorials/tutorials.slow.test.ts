import { execFileSync } from 'child_process';
import { chmodSync, cpSync, existsSync, readdirSync, symlinkSync } from 'fs';
import { join } from 'path';
import { project, writeFiles } from '../../support/project';
import { baseFiles } from '../support/app-files';
import { userEnv } from '../support/command';
import { allow, contentType, installOf, moduleOf, PACKAGE, readJson, ROOT, startStrapi } from '../support/strapi';
import { follow, READY } from './reader';

jest.setTimeout(600_000);

let packed, strapi;
beforeAll(() => {
  strapi = installOf(5);
  packed = project({});
  execFileSync('npm', ['pack', '--silent', '--pack-destination', packed], { cwd: ROOT, env: userEnv() });
});

const apps = [];
// Under Jest, Node takes far longer than this to remove an install.
afterEach(() => execFileSync('rm', ['-rf', ...apps.splice(0)]));

function withTarball(files) {
  const dir = project(files);
  apps.push(dir);
  cpSync(packed, dir, { recursive: true });
  return dir;
}

test('the Koa tutorial works as it is written', () => {
  expect.hasAssertions();
  return follow('docs/tutorial-koa.md', { dir: withTarball({}), port: '3000', start: 'node server.js' });
});

/** Installing Strapi takes minutes, so once npm has installed the tarball, the app gets links to the example's. */
function addStrapi(dir) {
  const [modules, shared] = [dir, strapi].map((folder) => join(folder, 'node_modules'));
  for (const name of readdirSync(shared)) {
    if (!existsSync(join(modules, name))) symlinkSync(join(shared, name), join(modules, name));
  }
  const manifest = readJson(dir, 'package.json');
  const dependencies = { ...readJson(strapi, 'package.json').dependencies, ...manifest.dependencies };
  delete dependencies['@strapi/plugin-graphql'];
  writeFiles(dir, {
    'package.json': { ...manifest, dependencies },
    // Started through a link, Strapi would find the example's copy of the plugin.
    'node_modules/.bin/strapi': "#!/usr/bin/env node\nrequire('../@strapi/strapi/bin/strapi.js');\n",
  });
  chmodSync(join(modules, '.bin/strapi'), 0o755);
}

async function addEvents(dir, env) {
  const app = await startStrapi({ dir, env });
  try {
    const path = await app.run((strapi) => strapi.config.get('enabledPlugins').validator.pathToPlugin);
    expect(path).toBe(join(dir, 'node_modules', PACKAGE));
    await allow(app, 'public', ['api::event.event.create']);
    await app.run(async (strapi) => {
      for (const website of ['https://example.com', 'www.example.com']) {
        const data = { title: 'Summer fair', website, startDate: '2030-07-01', endDate: '2030-07-02' };
        await strapi.documents('api::event.event').create({ data, status: 'published' });
      }
    });
  } finally {
    await app.stop();
  }
}

test('the Strapi tutorial works as it is written', () => {
  const [text, date] = [{ type: 'string' }, { type: 'date' }];
  const attributes = { title: text, website: text, startDate: date, endDate: date };
  const dir = withTarball({
    'package.json': {
      name: 'events',
      version: '0.0.0',
      scripts: { develop: 'strapi develop --no-watch-admin --no-build-admin --no-install-deps' },
      strapi: { telemetryDisabled: true },
    },
    ...baseFiles({}),
    ...contentType('event', attributes, { options: { draftAndPublish: true } }),
    'src/index.js': moduleOf(
      `{ bootstrap({ strapi }) { strapi.server.httpServer.once('listening', () => console.log('${READY}')); } }`,
    ),
  });
  // The plugin's dependencies go into its own folder, where they cannot take the place of Strapi's.
  const env = { NODE_OPTIONS: '--preserve-symlinks', npm_config_install_strategy: 'shallow' };
  const afterCommands = () => (addStrapi(dir), addEvents(dir, env));
  const start = 'npm run develop';
  return follow('docs/tutorial-strapi.md', { dir, port: '1337', start, env, afterCommands });
});
