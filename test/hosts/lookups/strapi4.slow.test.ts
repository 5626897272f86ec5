import { describeRestart, describeStrapi } from './strapi-extras';
import { strapiHost } from './strapi-host';
import { describeLookups } from './suite';

describeLookups('Strapi 4 on SQLite', strapiHost(4), (current) => {
  describeStrapi(current);
  describeRestart(current);
});
