import { describeHost } from '.';
import { strapiHost } from './hosts/strapi';

describeHost('Strapi 4', strapiHost(4));
