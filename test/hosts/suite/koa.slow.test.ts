import { describeHost } from '.';
import { startMongo } from '../support/databases';
import { BOOT_TIMEOUT } from '../support/strapi';
import { koaHost } from './hosts/koa';

let mongo;
beforeAll(async () => (mongo = await startMongo()), BOOT_TIMEOUT);
afterAll(() => mongo?.stop());

describeHost(
  'Koa with Mongoose',
  koaHost(() => mongo.uri),
);
