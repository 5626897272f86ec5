import { startMariadb, startMysql, startPostgres } from '../support/databases';
import { BOOT_TIMEOUT, moduleOf } from '../support/strapi';
import { startBlog } from './app';
import { documentIdOf, documentsOf } from './documents';
import { sharedBehaviour } from './shared';

// They have a pool of connections, and give ids, dates and JSON in forms of their own.
describe.each([
  [5, 'PostgreSQL', startPostgres],
  [5, 'MariaDB', startMariadb],
  [5, 'MySQL', startMysql],
  ['5.61', 'PostgreSQL', startPostgres],
])('Strapi %s on %s', (version, _, start) => {
  let database, blog;
  beforeAll(async () => {
    database = await start();
    const { client, connection } = database;
    blog = await startBlog({
      version,
      files: { 'config/database.js': moduleOf({ connection: { client, connection } }) },
    });
  }, BOOT_TIMEOUT);
  afterAll(async () => {
    await blog?.stop();
    await database?.stop();
  });

  sharedBehaviour(
    () => blog,
    documentsOf(() => blog),
    documentIdOf,
  );
});
