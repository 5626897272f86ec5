import { startPostgres } from '../support/databases';
import { BOOT_TIMEOUT, moduleOf, nodeOf } from '../support/strapi';
import { LANDING, startSite } from './app';
import { auditBehaviour, auditOf, clear } from './audit';
import { auditCommand, commandBehaviour } from './command';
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

describe('Strapi 5.61', () => {
  let site;
  beforeAll(async () => (site = await startSite({ version: '5.61' })), BOOT_TIMEOUT);
  afterAll(() => site?.stop());

  describe('enforce on a component', () => componentBehaviour(() => site));
  describe('publish and warn', () => tierBehaviour(() => site));
  describe('the audit', () => auditBehaviour(() => site));

  // The other tests of the command copy an SQLite file, which this app does not have.
  test('the audit command gives what the service gives', async () => {
    await clear(site);
    await site.create(LANDING, { seo: { title: 'Bare' } });
    const { code, stdout } = await auditCommand(site.dir, ['--json'], {}, nodeOf('5.61'));
    const { entries } = await auditOf(site);
    expect([code, entries.length, JSON.parse(stdout)]).toEqual([0, 1, { entries }]);
  });
});
