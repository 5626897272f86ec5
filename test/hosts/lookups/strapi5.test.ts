import { describeDraftIndex, describeRestart, describeStrapi } from './strapi-extras';
import { strapiHost } from './strapi-host';
import { describeLookups } from './suite';

describeLookups('Strapi 5 on SQLite', strapiHost(5), (current) => {
  describeStrapi(current);
  describeDraftIndex(current);
  describeRestart(current);
});
