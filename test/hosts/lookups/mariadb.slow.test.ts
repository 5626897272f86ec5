import { startMariadb } from '../support/databases';
import { describeRestart, describeStrapi } from './strapi-extras';
import { strapiHost } from './strapi-host';
import { describeLookups, failures } from './suite';

describeLookups('Strapi 5 on MariaDB', { ...strapiHost(5, startMariadb), lenient: true }, (current) => {
  describeStrapi(current);

  test('ignore_case holds in a column whose collation minds case', async () => {
    const { app } = current();
    await app.server.sql('alter table products modify sku varchar(255) collate utf8mb4_bin');
    expect(await failures(app, 'POST /exists/sku', { values: ['abc', 'ABC'] })).toEqual(['values.1']);
    expect(await failures(app, 'POST /folded', { values: ['abc', 'ABC', 'CAFÉ', 'cafe'] })).toEqual(['values.3']);
  });

  describeRestart(current);
});
