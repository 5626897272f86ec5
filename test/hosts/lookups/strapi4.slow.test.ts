import { writeFiles } from '../../support/project';
import { contentType, startStrapi, writeApp } from '../support/strapi';
import { documented } from './documented';
import { describeRestart, describeStrapi } from './strapi-extras';
import { strapiHost } from './strapi-host';
import { describeLookups } from './suite';

describeLookups('Strapi 4 on SQLite', strapiHost(4), (current) => {
  describeStrapi(current);
  describeRestart(current);
});

test('a change of schema drops an index that was made by hand, and keeps one that is declared as documented', async () => {
  const columns = { label: { type: 'string' }, code: { type: 'string' } };
  const declared = JSON.parse(documented('Strapi 4', 'json'));
  const dir = writeApp({ version: 4, files: contentType('seat', columns, declared) });
  async function inApp(action) {
    const app = await startStrapi({ version: 4, dir });
    return app.run(action).finally(app.stop);
  }

  await inApp((strapi) => strapi.db.connection.raw('create unique index by_hand on seats (code)').then(() => {}));
  writeFiles(dir, contentType('seat', { ...columns, hall: { type: 'string' } }, declared));
  const refused = await inApp(async (strapi) => {
    const twice = (row) => strapi.db.connection('seats').insert([row, row]);
    const outcomes = await Promise.allSettled([twice({ code: 'a' }), twice({ label: 'a' })]);
    return outcomes.map(({ status }) => status === 'rejected');
  });
  expect(refused).toEqual([false, true]);
}, 300_000);
