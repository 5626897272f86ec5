import { startMariadb, startPostgres } from '../support/databases';
import { BOOT_TIMEOUT, databaseFiles } from '../support/strapi';
import { startSite } from './app';
import { constraintBehaviour } from './constraints';
import { defaultLocaleBehaviour } from './default-locale';
import { editorsBehaviour } from './editors';
import { jsonBehaviour, liveWeightBehaviour, memoryBehaviour, weighingBehaviour } from './memory';
import { verdictBehaviour } from './verdicts';

describe.each([
  [5, 'SQLite', undefined],
  [4, 'SQLite', undefined],
  [5, 'PostgreSQL', startPostgres],
  [5, 'MariaDB', startMariadb],
])('Strapi %s on %s', (version, name, startDatabase) => {
  let database, site;
  beforeAll(async () => {
    database = await startDatabase?.();
    site = await startSite({ version, files: database && databaseFiles(database) });
  }, BOOT_TIMEOUT);
  afterAll(async () => {
    await site?.stop();
    await database?.stop();
  });
  beforeEach(() => site.clear());

  describe('the audit gives the verdict of publishing on', () => verdictBehaviour(() => site));
  describe('the audit and the schema’s own constraints', () => constraintBehaviour(() => site, version));
  describe('the audit while editors save', () => editorsBehaviour(() => site, version));
  if (name === 'PostgreSQL') defaultLocaleBehaviour(() => site);
  describe('the audit in a heap of 256 MB', () => {
    weighingBehaviour(() => site);
    if (name === 'SQLite') memoryBehaviour(() => site);
    if (name === 'SQLite' && version === 5) jsonBehaviour(() => site);
    if (name === 'SQLite' && version === 5) liveWeightBehaviour(() => site);
  });
});
