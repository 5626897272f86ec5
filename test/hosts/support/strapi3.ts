/** What only a Strapi 3 app needs. */
import { moduleOf } from './app-files';
import { program } from './programs';

const SERVER = { host: '127.0.0.1', port: 0, admin: { autoOpen: false, auth: { secret: 'test-admin-secret' } } };

/** What every app needs. `database` is a connection, and `settings` are the plugin's, as data or as source. */
export function strapi3Files({ database, settings = {} }) {
  return {
    'config/server.js': moduleOf(SERVER),
    'config/database.js': moduleOf({ defaultConnection: 'default', connections: { default: database } }),
    'config/plugins.js': moduleOf(`{
      'request-validator': ${typeof settings === 'string' ? settings : JSON.stringify(settings)},
    }`),
    'extensions/users-permissions/config/jwt.js': moduleOf({ jwtSecret: 'test-user-secret' }),
    'api/.gitkeep': '',
    'public/uploads/.gitkeep': '',
    'favicon.ico': '',
  };
}

/** An API with one model, and so with its core controller and service. */
export const model = (name, attributes, options = {}) => ({
  [`api/${name}/models/${name}.settings.json`]: {
    kind: 'collectionType',
    collectionName: `${name}s`,
    info: { name },
    options,
    attributes,
  },
});

/** The connection to a server from `startPostgres`. */
export const bookshelf = ({ client, connection: { user, ...rest } }) => ({
  connector: 'bookshelf',
  settings: { client, username: user, ...rest },
  options: {},
});

/** The connection to a server from `startMongo`. */
export const mongooseConnector = ({ uri }) => ({ connector: 'mongoose', settings: { uri }, options: {} });

/** The newest Node that Strapi 3 supports. */
export const node14 = () => program('NODE14');

/** Lets these roles call every action of a controller. */
export const allow = (app, roles, controller) =>
  app.run(
    async (strapi, roles, controller) => {
      const permissions = strapi.query('permission', 'users-permissions');
      for (const { id, role } of await permissions.find({ controller })) {
        if (roles.includes(role.type)) await permissions.update({ id }, { enabled: true });
      }
    },
    roles,
    controller,
  );
