import { startPostgres } from '../support/databases';
import { BOOT_TIMEOUT, moduleOf } from '../support/strapi';
import { startSite } from './app';
import { auditBehaviour } from './audit';
import { commandBehaviour } from './command';
import { componentBehaviour } from './components';
import { tierBehaviour } from './tiers';

describe.each([5, '5.20', 4])('Strapi %s', (version) => {
  let site;
  beforeAll(async () => (site = await startSite({ version })), BOOT_TIMEOUT);
  afterAll(() => site?.stop());

  describe('the audit command', () => commandBehaviour(() => site));
  // The quick tests have these.
  if (version === 5) return;
  describe('enforce on a component', () => componentBehaviour(() => site));
  describe('publish and warn', () => tierBehaviour(() => site));
  describe('the audit', () => auditBehaviour(() => site));
});

describe('the audit on PostgreSQL', () => {
  let database, site;
  beforeAll(async () => {
    database = await startPostgres();
    const { client, connection } = database;
    site = await startSite({
      version: 5,
      files: { 'config/database.js': moduleOf({ connection: { client, connection } }) },
    });
  }, BOOT_TIMEOUT);
  afterAll(async () => {
    await site?.stop();
    await database?.stop();
  });

  auditBehaviour(() => site);
});
