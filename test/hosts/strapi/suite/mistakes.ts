import { contentType, moduleOf, startStrapi } from '../../support/strapi';

const route = (path, more) => ({ method: 'POST', path, handler: 'note.create', ...more });

const FILES = {
  ...contentType(
    'note',
    { title: { type: 'string' } },
    { config: { update: { validate: 'api.note.config.validators.ntoe' } } },
  ),
  'src/api/note/config/validators.json': `{ "validators": {
    "note": { "rules": { "title": "requierd" } },
    "other": { "rules": {
      "title": "unexists:titel,note",
      "note": "api.note.config.validators.noet" } } } }`,
  'src/api/note/routes/other.js': moduleOf({
    routes: [
      route('/model', { config: { validate: { rules: { title: 'exists:title,noet' } } } }),
      route('/key', { config: { valdate: {} } }),
      route('/stray', { validate: {} }),
      route('/notes', { config: { validate: {} } }),
    ],
  }),
  'src/extensions/users-permissions/config/routes.json': `{ "routes": [
    { "method": "POST", "path": "/auth/local/regster", "config": { "validate": {} } } ] }`,
  // Stands for a Strapi, or another plugin, that composes a route without the middleware.
  'src/index.js': moduleOf(`{ register({ strapi }) {
    const api = strapi.server.api('content-api');
    const { routes } = api;
    api.routes = (router) => routes({ ...router, routes: router.routes.filter(({ path }) => path !== '/missed') });
  } }`),
  'src/api/note/routes/missed.js': moduleOf({ routes: [route('/missed', { config: { validate: {} } })] }),
};

/** One boot reports them all, and the app does not start. */
export function mistakeTests(version) {
  let output;
  beforeAll(async () => {
    output = await startStrapi({ version, files: FILES }).then(
      (app) => app.stop().then(() => 'It started.'),
      (error) => error.message,
    );
  });

  test.each([
    ['an unknown rule', /validators\.json:2:\d+: .*"requierd".*Did you mean "required"/],
    ['an unknown column', /validators\.json:4:\d+: .*"titel".*Did you mean "title"/],
    ['a misspelt reference in a file', /validators\.json:5:\d+: .*Did you mean "api\.note\.config\.validators\.note"/],
    [
      'a misspelt reference on a route',
      /route PUT \/api\/notes\/:id: .*Did you mean "api\.note\.config\.validators\.note"/,
    ],
    ['an unknown model in an inline validator', /route POST \/api\/model: .*"noet".*Did you mean "note"/],
    ['a misspelt route key', /route POST \/api\/key: .*Did you mean "validate"/],
    ['a route key outside config', /route POST \/api\/stray: "validate" belongs in the route's "config"/],
    ['a route behind one that has no validator', /route POST \/api\/notes: An earlier route .*api::note\.note\.create/],
    ['an overlay entry without a route', /routes\.json:2:5: .*Did you mean "POST \/auth\/local\/register"/],
    ['a route that did not get its middleware', /route POST \/missed: .*did not attach/],
  ])('%s stops the boot', (_, expected) => {
    expect(output).toContain(`Strapi ${version} stopped`);
    expect(output).toMatch(expected);
  });
}
