import { describeHost } from '.';
import { strapiHost } from './hosts/strapi';

describeHost('Strapi 5', strapiHost(5));
