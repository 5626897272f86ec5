import { project, validatorFiles } from '../../support/project';
import { ECHO } from '../suite/hosts/strapi';
import { startPostgres } from '../support/databases';
import { BOOT_TIMEOUT, moduleOf, PACKAGE, startStrapi } from '../support/strapi';
import { bookshelf } from '../support/strapi3';
import { post, TITLE } from './app';

let postgres;
beforeAll(async () => (postgres = await startPostgres()), BOOT_TIMEOUT);
afterAll(() => postgres?.stop());

const PROBE = { ...validatorFiles({ [TITLE]: { rules: {} } }), 'api/probe/controllers/probe.js': ECHO };

/** What an app prints that must not start. */
const failureOf = ({ files, ...options }) =>
  startStrapi({ version: 3, database: bookshelf(postgres), files: { ...PROBE, ...files }, ...options }).then(
    (app) => app.stop().then(() => 'It started.'),
    String,
  );

/** A routes.json whose route number n is on line n + 1. */
const lined = (routes) => `{ "routes": [\n${routes.map((route) => JSON.stringify(route)).join(',\n')}\n] }`;

describe('one start reports, with file and line,', () => {
  const ROUTES = [
    [post('/a', { validate: `${TITLE}s` }), `Unknown validator "${TITLE}s". Did you mean "${TITLE}"?`],
    [post('/b', { valdate: TITLE }), 'Unknown route key "valdate". Did you mean "validate"?'],
    [post('/c', { validate: TITLE, validate_partial: 1 }), '"validate_partial" is true or false.'],
    [post('/d', { validate: { rules: { a: 'exists:id,nomodel' } } }), 'Unknown model "nomodel".'],
    [post('/e', { validate: { enforce: 'api::post.post' } }), '"enforce"'],
    [post('/f', { policies: ['plugins::validator.validate'] }), 'The route has no "validate".'],
    [{ ...post('/g', {}), validate: TITLE }, '"validate" belongs in the route\'s "config".'],
    [post('/h', { validate: false }), 'Expected an object.'],
  ];
  let lines;
  const lineAt = (place) => lines.find((line) => line.includes(place));

  beforeAll(async () => {
    const files = {
      'api/probe/config/routes.json': lined(ROUTES.map(([route]) => route)),
      'api/post/config/validators.json': '{ "validators": { "post": {\n"enforce": "api::post.post" } } }',
      'extensions/users-permissions/config/routes.json': lined([
        post('/auth/local/register', { policies: [], prefix: '', validate: 'nowhere' }, 'Auth.register'),
      ]),
    };
    lines = (await failureOf({ files })).split('\n');
  }, BOOT_TIMEOUT);

  test.each(ROUTES.map(([route, message], index) => [JSON.stringify(route.config), message, index + 2]))(
    'the route config %s',
    (_, message, line) => expect(lineAt(`api/probe/config/routes.json:${line}:`)).toContain(message),
  );

  test('a route of an extension', () => {
    expect(lineAt('extensions/users-permissions/config/routes.json:2:')).toContain('Unknown validator "nowhere"');
  });

  test('enforce', () => {
    expect(lineAt('api/post/config/validators.json:2:')).toContain('"enforce" needs Strapi 4 or 5.');
  });
});

test('a route that is added after the router has loaded stops the start', async () => {
  const files = {
    'config/middleware.js': moduleOf({
      load: { after: ['parser', 'router', 'late'] },
      settings: { late: { enabled: true } },
    }),
    'middlewares/late/index.js': moduleOf(`(strapi) => ({
      initialize: () => strapi.config.routes.push(${JSON.stringify(post('/late', { validate: TITLE }))}),
    })`),
  };
  expect(await failureOf({ files })).toContain('route POST /late: It has "validate" but is not guarded.');
});

test('a misspelt setting stops the start', async () => {
  expect(await failureOf({ settings: { errorformat: 'problem' } })).toContain('Did you mean "errorFormat"?');
});

test('settings under the key of Strapi 4 and 5 stop the start', async () => {
  const files = { 'config/plugins.js': moduleOf({ validator: { config: {} } }) };
  expect(await failureOf({ files })).toContain('the settings go under "request-validator"');
});

test('a package named strapi-plugin-validator stops the start', async () => {
  const dependencies = { [PACKAGE]: '*', 'strapi-plugin-validator': '*' };
  const NODE_PATH = project({
    'strapi-plugin-validator/package.json': {},
    'strapi-plugin-validator/config/routes.json': { routes: [] },
  });
  const files = { 'package.json': { dependencies, strapi: { telemetryDisabled: true } } };
  expect(await failureOf({ files, env: { NODE_PATH } })).toContain('Uninstall strapi-plugin-validator');
});

test('`strapi develop` survives a mistake, and refuses the routes that are validated or were meant to be', async () => {
  const routes = [post('/a', { validate: `${TITLE}s` }), post('/b', { valdate: TITLE }), post('/c', {})];
  const files = { ...PROBE, 'api/probe/config/routes.json': { routes } };
  const app = await startStrapi({ version: 3, database: bookshelf(postgres), files, env: { AUTO_RELOAD: 'true' } });
  try {
    const statusOf = async (path) => (await fetch(app.url + path, { method: 'POST' })).status;
    expect(await Promise.all(['/a', '/b', '/c'].map(statusOf))).toEqual([503, 503, 200]);
    expect(app.output()).toMatch(/Unknown route key "valdate"[^]*"strapi start" would stop here/);
  } finally {
    await app.stop();
  }
});
