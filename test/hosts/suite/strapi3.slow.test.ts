import { describeHost } from '.';
import { startMongo, startPostgres } from '../support/databases';
import { BOOT_TIMEOUT } from '../support/strapi';
import { bookshelf, mongooseConnector, node14 } from '../support/strapi3';
import { strapi3Host } from './hosts/strapi3';

describe.each([
  ['Node 14, Bookshelf', node14, startPostgres, bookshelf],
  ['this Node, Bookshelf', () => process.execPath, startPostgres, bookshelf],
  ['Node 14, Mongoose', node14, startMongo, mongooseConnector],
])('%s', (_, node, startDatabase, connector) => {
  let server;
  beforeAll(async () => (server = await startDatabase()), BOOT_TIMEOUT);
  afterAll(() => server?.stop());

  describeHost(
    'Strapi 3',
    strapi3Host(() => ({ database: connector(server), execPath: node() })),
  );
});
