import { startPostgres } from '../support/databases';
import { describeDraftIndex, describeStrapi } from './strapi-extras';
import { strapiHost } from './strapi-host';
import { describeLookups } from './suite';

describeLookups('Strapi 5.61 on PostgreSQL', strapiHost('5.61', startPostgres), (current) => {
  describeStrapi(current);
  describeDraftIndex(current);
});
