import { startHost } from '../business/app';
import { startMysql, startPostgres } from '../support/databases';
import { BOOT_TIMEOUT, databaseFiles, startStrapi } from '../support/strapi';
import { MAGAZINE } from './app';
import { linkedFileTests } from './linked-files';
import { linkTests } from './links';
import { raceTests } from './races';
import { readerTests } from './readers';

describe.each([
  ['5.54', 5],
  ['5.20', '5.20'],
  ['4.26', 4],
])('Strapi %s on SQLite:', (_, version) => {
  let host;
  beforeAll(async () => (host = await startHost(version, [{ files: MAGAZINE }])), BOOT_TIMEOUT);
  afterAll(() => host?.stop());

  test('nothing is warned of', () => expect(host.output()).not.toContain('[validator]'));
  describe('links:', () => linkTests(() => host, version));
  describe('files:', () => linkedFileTests(() => host, version));
  describe('who is told:', () => readerTests(() => host, version));
  describe('at once:', () => raceTests(() => host, version));
});

describe.each([
  ['5.61 on PostgreSQL', '5.61', startPostgres],
  ['5.54 on MySQL', 5, startMysql],
])('Strapi %s:', (_, version, start) => {
  let database, host, other;
  beforeAll(async () => {
    database = await start();
    host = await startHost(version, [{ files: { ...MAGAZINE, ...databaseFiles(database) } }]);
    other = await startStrapi({ version, dir: host.dir });
  }, BOOT_TIMEOUT);
  afterAll(async () => {
    await Promise.all([host?.stop(), other?.stop()]);
    await database?.stop();
  });

  describe('links:', () => linkTests(() => host, version));
  describe('files:', () => linkedFileTests(() => host, version));
  describe('at once, in two processes:', () =>
    raceTests(
      () => host,
      version,
      () => [host, other],
    ));
});
