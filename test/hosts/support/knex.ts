import { createRequire } from 'module';
import { join } from 'path';
import { project } from '../../support/project';
import { installOf } from './strapi';

let path;

/** Strapi's install has Knex and its three drivers, one of which takes minutes to compile. */
export const knexPath = () => (path ??= createRequire(join(installOf(5), 'package.json')).resolve('knex'));

/** As `startPostgres`, with nothing to start. */
export const startSqlite = async () => ({
  client: 'better-sqlite3',
  connection: { filename: join(project({}), 'data.db') },
  stop: async () => {},
});

/** Knex's own configuration for one of these servers. */
export const knexConfig = ({ client, connection }, more = {}) => ({
  client: client === 'mysql' ? 'mysql2' : client,
  connection: { ...connection },
  useNullAsDefault: true,
  ...more,
});
