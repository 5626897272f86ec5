/** The files of a Strapi 4 or 5 app. */

/** A module's source. `value` is either data, or the source of an expression. */
export const moduleOf = (value) => `module.exports = ${typeof value === 'string' ? value : JSON.stringify(value)};\n`;

const SERVER = `({ env }) => ({
  host: '127.0.0.1',
  port: env.int('PORT', 0),
  app: { keys: ['test-key-one', 'test-key-two'] },
  logger: { updates: { enabled: false }, startup: { enabled: false } },
})`;

const ADMIN = `({ env }) => ({
  serveAdminPanel: env.bool('SERVE_ADMIN', false),
  autoOpen: false,
  auth: { secret: 'test-admin-secret' },
  apiToken: { salt: 'test-token-salt' },
  transfer: { token: { salt: 'test-transfer-salt' } },
  secrets: { encryptionKey: 'test-encryption-key' },
  rateLimit: { enabled: false },
  ai: { enabled: false },
  flags: { nps: false, promoteEE: false },
})`;

const SQLITE = `{
  connection: { client: 'sqlite', connection: { filename: process.cwd() + '/.tmp/data.db' }, useNullAsDefault: true },
}`;

/** The file that has an app use a server from `startPostgres` or `startMariadb`. */
export const databaseFiles = ({ client, connection }) => ({
  'config/database.js': moduleOf({ connection: { client, connection } }),
});

/** What every app needs. `settings` are the plugin's, as data or as source; `declared` is more of plugins.js. */
export function baseFiles({ settings = {}, declared = '' }) {
  return {
    'config/server.js': moduleOf(SERVER),
    'config/admin.js': moduleOf(ADMIN),
    'config/database.js': moduleOf(SQLITE),
    'config/plugins.js': moduleOf(`{
      'users-permissions': { config: { jwtSecret: 'test-user-secret', ratelimit: { enabled: false, max: 1e6 } } },
      validator: { config: ${typeof settings === 'string' ? settings : JSON.stringify(settings)} },
      ${declared}
    }`),
    'public/uploads/.gitkeep': '',
    'favicon.png': '',
  };
}

/**
 * An API with one content type, whose plural is `name` and an "s", and its core controller, service and router.
 * `config` is the router's, by action. The other keys, such as `kind` and `options`, go into the schema.
 */
export function contentType(name, attributes, { config = {}, ...schema } = {}) {
  const core = (factory, ...args) =>
    moduleOf(`require('@strapi/strapi').factories.${factory}(...${JSON.stringify([`api::${name}.${name}`, ...args])})`);
  return {
    [`src/api/${name}/content-types/${name}/schema.json`]: {
      kind: 'collectionType',
      collectionName: `${name.replace(/-/g, '_')}s`,
      info: { singularName: name, pluralName: `${name}s`, displayName: name },
      options: { draftAndPublish: false },
      attributes,
      ...schema,
    },
    [`src/api/${name}/controllers/${name}.js`]: core('createCoreController'),
    [`src/api/${name}/services/${name}.js`]: core('createCoreService'),
    [`src/api/${name}/routes/${name}.js`]: core('createCoreRouter', { config }),
  };
}
