import { startMariadb, startMysql } from '../support/databases';
import { describeRestart, describeStrapi } from './strapi-extras';
import { strapiHost } from './strapi-host';
import { describeLookups, failures } from './suite';

for (const [name, startServer, lenient] of [
  ['MariaDB', startMariadb, ['ABC', 'abc ', 'àbc']],
  ['MySQL', startMysql, ['ABC', 'àbc']],
]) {
  describeLookups(`Strapi 5 on ${name}`, { ...strapiHost(5, startServer), lenient }, (current) => {
    test('a character that a column cannot hold is in no record', async () => {
      const { app } = current();
      await app.server.sql('alter table purchases modify product varchar(255) character set latin1');
      await app.server.sql("insert into purchases (product) values ('?'), ('a')");
      const values = ['😀', 'я', 'a'];
      expect(await failures(app, 'POST /bought', { values })).toEqual(['values.0', 'values.1']);
    });

    describeStrapi(current);

    test('ignore_case holds in a column whose collation minds case', async () => {
      const { app } = current();
      await app.server.sql('alter table products modify sku varchar(255) collate utf8mb4_bin');
      expect(await failures(app, 'POST /exists/sku', { values: ['abc', 'ABC'] })).toEqual(['values.1']);
      expect(await failures(app, 'POST /folded', { values: ['abc', 'ABC', 'CAFÉ', 'cafe'] })).toEqual(['values.3']);
    });

    describeRestart(current);
  });
}
